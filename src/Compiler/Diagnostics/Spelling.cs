namespace CaLang.Diagnostics;

/// <summary>Finds the name that was meant.</summary>
internal static class Spelling
{
    /// <summary>A sentence to append to a message, or nothing if no name is close. Earlier names win ties.</summary>
    public static string Suggest(string written, IEnumerable<string> names) =>
        Closest(written, names) is { } meant ? $" Did you mean '{meant}'?" : "";

    /// <summary>The same, but if no name is close it lists them all, after <paramref name="opening"/>.</summary>
    public static string SuggestOrList(string written, IReadOnlyCollection<string> names, string opening) =>
        Suggest(written, names) is { Length: > 0 } meant ? meant : names.Count > 0 ? $" {opening}: {string.Join(", ", names)}." : "";

    public static string? Closest(string written, IEnumerable<string> names)
    {
        string? closest = null;
        int fewest = Math.Min(3, (written.Length + 1) / 3) + 1;
        foreach (string name in names)
        {
            if (name == written || Math.Abs(name.Length - written.Length) >= fewest || name.Length > 100)
                continue;
            int edits = Edits(written.ToUpperInvariant(), name.ToUpperInvariant());
            if (edits < fewest)
                (closest, fewest) = (name, edits);
        }

        return closest;
    }

    // Levenshtein distance, with a swap of neighbours counted as one edit.
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                edits[i, j] = Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
