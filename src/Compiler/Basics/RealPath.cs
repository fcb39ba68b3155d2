using System.Text;

namespace CaLang;

/// <summary>Where a path really leads, and so whether it lies in a folder. Any folder on the way may be a link, as may the file.</summary>
internal static class RealPath
{
    // More than any system follows.
    private const int MostLinks = 64;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    private static StringComparison Comparison => OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    private static int LongestPath => OperatingSystem.IsWindows() ? int.MaxValue : OperatingSystem.IsLinux() ? 4095 : 1023;

    /// <summary>The full path, with no links in it if they can be followed. The file need not exist.</summary>
    public static string Of(string path) => Resolve(path) ?? Path.GetFullPath(path);

    /// <summary>False too if we cannot tell where the path leads.</summary>
    public static bool IsInside(string path, string folder) =>
        Resolve(path) is { } real && WithSeparator(real).StartsWith(WithSeparator(Of(folder)), Comparison);

    /// <summary>Whether a file may be read under <c>--confine</c>. A null folder allows all.</summary>
    public static bool IsAllowed(string path, string? confinedTo) =>
        confinedTo is null || (Directory.Exists(confinedTo)
            ? path is "" || path.Contains('\0') || IsInside(path, confinedTo)
            : throw InputException.InOptions($"--confine takes a folder, and there is none at '{confinedTo}'."));

    /// <summary>Gives the path back if it <see cref="IsAllowed"/>, and otherwise refuses it.</summary>
    public static string Confined(string path, string? confinedTo)
    {
        if (IsAllowed(path, confinedTo))
            return path;
        string how = Resolve(path) == Path.GetFullPath(path) ? "lies" : "leads by a link";
        throw InputException.InFile(path, null, $"this {how} outside '{confinedTo}', so --confine refuses it.");
    }

    private static string WithSeparator(string path) => Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;

    // .NET tidies a path's own ".." away before it opens the file. One in a link's target is followed from where links have led.
    private static string? Resolve(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path), ref links);
    }

    private static string? Follow(string reached, string route, ref int links)
    {
        string root = Path.GetPathRoot(route) ?? "";
        if (root != "")
            reached = reached == "" ? root : Path.GetFullPath(root, reached);
        foreach (string step in route[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            // The system can follow links that we cannot ask about: under a very long path, or with a name that is not UTF-8.
            string next = Path.GetFullPath(Path.Join(reached, step));
            if (Encoding.UTF8.GetByteCount(next) > LongestPath)
                return null;
            if (TargetOf(next) is not { } target)
                reached = next;
            else if (++links <= MostLinks && !target.Contains('\uFFFD') && Follow(reached, target, ref links) is { } followed)
                reached = followed;
            else
                return null;
        }

        return reached;
    }

    private static string? TargetOf(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // What cannot be looked at cannot be opened either.
            return null;
        }
    }
}
