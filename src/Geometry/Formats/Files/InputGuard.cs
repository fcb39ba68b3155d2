namespace CaLang.Geometry.Formats.Files;

/// <summary>Watches over the files that a command reads, under whatever name: none is overwritten, and none is read unnoticed.</summary>
internal static class InputGuard
{
    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        var read = new HashSet<string>(inputs.Select(RealPath.Of), OutputSet.PathComparer);
        if (outputs.FirstOrDefault(output => read.Contains(RealPath.Of(output))) is { } clash)
            throw InputException.InOptions($"{clash}: this is one of the inputs, and an input is never overwritten. Choose another name.");
    }

    /// <summary>Names, in one warning, the files that rules have read from outside their folders, unless the user gave them.</summary>
    public static void WarnOfOutsiders(IReadOnlyList<RuleFile> rules, CompileOptions options, IEnumerable<string> read, Action<string> warn)
    {
        // An effect has no folder.
        string[] homes = [.. rules.Where(file => file.Text is not null || File.Exists(file.Path)).Select(file => file.Path)];
        if (homes.Length > 0)
            WarnOfOutsiders(homes, read.Except(options.Inputs.Values), warn);
    }

    /// <summary>The same, for the files that some others, the <paramref name="homes"/>, have named.</summary>
    public static void WarnOfOutsiders(string[] homes, IEnumerable<string> read, Action<string> warn)
    {
        string[] given = Array.ConvertAll(homes, Path.GetFullPath);
        string[] outsiders = [.. read.Where(File.Exists).Select(Path.GetFullPath).Except(given)
            .Where(file => !given.Any(home => RealPath.IsInside(file, Path.GetDirectoryName(home)!))).Select(RealPath.Of).Distinct()];
        if (outsiders.Length > 0)
            warn($"{string.Join(", ", homes.Distinct())}: from outside its own folder, this reads {string.Join(", ", outsiders)}");
    }
}
