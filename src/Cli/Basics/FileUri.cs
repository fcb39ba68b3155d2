namespace CaLang.Cli;

/// <summary>Paths as URIs (RFC 8089).</summary>
internal static class FileUri
{
    /// <summary>A relative path gives a relative reference.</summary>
    public static string Of(string path)
    {
        if (!Path.IsPathRooted(path))
            return Escape(Path.GetRelativePath(".", path));
        path = Path.GetFullPath(path);
        return path switch
        {
            ['\\', '\\', ..] => $"file:{Escape(path)}",
            [not '/' and var drive, ':', ..] => $"file:///{drive}:{Escape(path[2..])}",
            _ => $"file://{Escape(path)}",
        };
    }

    private static string Escape(string path) =>
        string.Join('/', path.Split(Path.DirectorySeparatorChar, '/').Select(Uri.EscapeDataString));
}
