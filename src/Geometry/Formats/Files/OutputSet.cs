namespace CaLang.Geometry.Formats.Files;

/// <summary>
/// Files that appear whole and together, or not at all. Each is written under a temporary name beside its place;
/// <see cref="Commit"/> moves them all in, and disposing without it leaves the folders as they were.
/// </summary>
internal sealed class OutputSet : IDisposable
{
    private readonly List<(string Path, string Draft)> files = [];

    /// <summary>Tells apart the paths that this system does.</summary>
    public static StringComparer PathComparer => OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Where the files that have been added will go.</summary>
    public IEnumerable<string> Paths => files.Select(file => file.Path);

    /// <summary>Throws unless a file of its own can be written at each path. It leaves nothing behind.</summary>
    public static void CheckWritable(params IEnumerable<string> paths)
    {
        var seen = new HashSet<string>(PathComparer);
        foreach (string path in paths)
        {
            using var trial = new OutputSet();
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

        // Writing through a link keeps the link, as other programs do.
        target = new FileInfo(target).LinkTarget is null ? target : File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
            throw InputException.InFile(path, null, "the file is read-only.");
        string draft = SpareNameBeside(target);
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        lock (files)
            files.Add((target, draft));
        write(stream);
    });

    /// <summary>Moves every file into its place. If one cannot be moved, the files that were there before come back.</summary>
    public void Commit()
    {
        if (Paths.CountBy(path => path, PathComparer).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            throw Clash(twice);
        var moves = new Stack<(string From, string To)>();
        var replaced = new List<string>();
        try
        {
            foreach ((string path, string draft) in files)
            {
                if (File.Exists(path))
                {
                    replaced.Add(SpareNameBeside(path));
                    Move(path, path, replaced[^1]);
                }

                Move(path, draft, path);
            }
        }
        catch (InputException)
        {
            foreach ((string from, string to) in moves)
                File.Move(to, from);
            throw;
        }

        files.Clear();
        replaced.ForEach(File.Delete);

        void Move(string path, string from, string to)
        {
            Explained(path, () => File.Move(from, to));
            moves.Push((from, to));
        }
    }

    public void Dispose()
    {
        foreach ((_, string draft) in files.Where(file => File.Exists(file.Draft)))
            File.Delete(draft);
        files.Clear();
    }

    private static InputException Clash(string path) => InputException.InFile(path, null, "two outputs would be written to this one file.");

    private static string SpareNameBeside(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".calang-{Guid.NewGuid():N}.tmp");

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
