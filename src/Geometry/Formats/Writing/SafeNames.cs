namespace CaLang.Geometry.Formats.Writing;

/// <summary>Makes names from a model into distinct single words, fit for MTL files and for file names.</summary>
internal sealed class SafeNames
{
    public const string Unnamed = "unnamed";

    private readonly HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);

    // MTL cannot quote: a space splits a name, # starts a comment, \ joins lines and a leading - is an option.
    public static string OneWord(string name) => name.Length == 0
        ? Unnamed
        : string.Concat(name.Select((letter, at) => char.IsLetterOrDigit(letter) || (at > 0 && letter is ('-' or '.')) ? letter : '_'));

    /// <summary>The name as one word, with a number if that was taken before, in any letter case.</summary>
    public string Take(string name)
    {
        string word = OneWord(name), distinct = word;
        for (int number = 2; !used.Add(distinct); number++)
            distinct = FormattableString.Invariant($"{word}_{number}");
        return distinct;
    }
}
