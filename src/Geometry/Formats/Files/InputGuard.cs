namespace CaLang.Geometry.Formats.Files;

/// <summary>Keeps a command from overwriting a file that it reads, under whatever name.</summary>
internal static class InputGuard
{
    private const int MostLinks = 40;

    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        var read = new HashSet<string>(inputs.Select(path => RealPath(path)), OutputSet.PathComparer);
        if (outputs.FirstOrDefault(output => read.Contains(RealPath(output))) is { } clash)
            throw InputException.InOptions($"{clash}: this is one of the inputs, and an input is never overwritten. Choose another name.");
    }

    // Any folder on the way may be a link, as well as the file itself.
    private static string RealPath(string path, int links = 0)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        folder = RealPath(folder, links);
        path = Path.Combine(folder, Path.GetFileName(path));
        return links < MostLinks && new FileInfo(path).LinkTarget is { } target ? RealPath(Path.Combine(folder, target), links + 1) : path;
    }
}
