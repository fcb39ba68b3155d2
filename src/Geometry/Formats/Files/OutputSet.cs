namespace CaLang.Geometry.Formats.Files;

/// <summary>
/// Files that appear whole and together, or not at all. Each is written under a temporary name beside its place;
/// <see cref="Commit"/> moves them all in, and disposing without it leaves the folders as they were.
/// </summary>
internal sealed class OutputSet : IDisposable
{
    private readonly List<(string Path, string Draft)> files = [];
    private readonly Dictionary<string, DraftFolder> folders = new(PathComparer);

    /// <summary>Tells apart the paths that this system does.</summary>
    public static StringComparer PathComparer => OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Where the files that have been added will go.</summary>
    public IEnumerable<string> Paths => files.Select(file => file.Path);

    /// <summary>Throws unless a file of its own can be written at each path. It leaves nothing behind.</summary>
    public static void CheckWritable(params IEnumerable<string> paths)
    {
        var seen = new HashSet<string>(PathComparer);
        using var trial = new OutputSet();
        foreach (string path in paths)
        {
            trial.Write(path, _ => { });
            if (!seen.Add(Path.GetFullPath(path)))
                throw Clash(path);
        }
    }

    /// <summary>Writes and commits files whose contents are at hand.</summary>
    public static void Save(params IEnumerable<(string Path, byte[] Bytes)> contents)
    {
        using var set = new OutputSet();
        foreach ((string path, byte[] bytes) in contents)
            set.Write(path, stream => stream.Write(bytes));
        set.Commit();
    }

    /// <summary>Adds a file. Several threads may do so at once.</summary>
    public void Write(string path, Action<Stream> write) => Explained(path, () =>
    {
        string target = Path.GetFullPath(path);
        if (Directory.Exists(target))
            throw InputException.InFile(path, null, "this is a folder, so no file can be written in its place.");

        // Writing through a link keeps the link, as other programs do. .NET would take its ".." from the wrong folder if that is a link
        // too, so it is left only to report a circle.
        target = RealPath.Of(target);
        target = new FileInfo(target).LinkTarget is null ? target : File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        if (SpecialFile.IsAt(target))
            throw InputException.InFile(path, null, "this is a pipe, a device or a socket, and an output must be an ordinary file.");
        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
            throw InputException.InFile(path, null, "the file is read-only.");
        string draft = SpareNameBeside(target);
        using var stream = Create(draft, replaced: target);
        lock (files)
            files.Add((target, draft));
        write(stream);
    });

    /// <summary>Moves every file into its place. If one cannot be moved, the files that were there before come back.</summary>
    public void Commit()
    {
        if (Paths.CountBy(path => path, PathComparer).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            throw Clash(twice);
        var placed = new Stack<(string Path, string? Old)>();
        try
        {
            foreach ((string path, string draft) in files)
                Explained(path, () => placed.Push((path, Place(draft, path))));
        }
        catch (InputException)
        {
            foreach ((string path, string? old) in placed)
            {
                if (old is null)
                    File.Delete(path);
                else
                    File.Move(old, path, overwrite: true);
            }

            throw;
        }

        Dispose();
    }

    public void Dispose()
    {
        foreach (DraftFolder folder in folders.Values)
            folder.Dispose();
        folders.Clear();
        files.Clear();
    }

    private static InputException Clash(string path) => InputException.InFile(path, null, "two outputs would be written to this one file.");

    // The draft of a private file is private from the start. On Windows, File.Replace carries permissions over.
    private static FileStream Create(string draft, string replaced)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (OperatingSystem.IsWindows() || !File.Exists(replaced))
            return new FileStream(draft, options);
        UnixFileMode mode = File.GetUnixFileMode(replaced) & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup);
        options.UnixCreateMode = mode;
        var stream = new FileStream(draft, options);

        // The umask may have taken bits away. A file system that has no modes gives all files the same, and is not asked.
        if (File.GetUnixFileMode(stream.SafeFileHandle) != mode)
            File.SetUnixFileMode(stream.SafeFileHandle, mode);
        return stream;
    }

    /// <summary>Gives where the old file is kept, if there was one. The path is never empty in between, so a kill loses nothing.</summary>
    private string? Place(string draft, string path)
    {
        string? old = File.Exists(path) ? SpareNameBeside(path) : null;
        if (old is null)
            File.Move(draft, path);
        else
            File.Replace(draft, path, old, ignoreMetadataErrors: true);
        return old;
    }

    private string SpareNameBeside(string path)
    {
        string folder = Path.GetDirectoryName(path)!;
        lock (folders)
            return (folders.GetValueOrDefault(folder) ?? (folders[folder] = new DraftFolder(folder))).NewName();
    }

    private static void Explained(string path, Action action)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
            throw new InputException("An output needs a file name.");
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure switch
            {
                DirectoryNotFoundException => $"the folder '{Path.GetDirectoryName(path)}' does not exist.",
                UnauthorizedAccessException => "there is no permission to write here.",
                PathTooLongException => "the name is too long.",
                _ => $"cannot be written: {failure.Message}",
            };
            throw InputException.InFile(path, null, cause, failure);
        }
    }
}
