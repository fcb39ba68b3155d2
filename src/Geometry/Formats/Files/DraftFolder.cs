namespace CaLang.Geometry.Formats.Files;

/// <summary>
/// The hidden files that one writer keeps in one folder. It holds a lock beside them, which the system lets go however the process
/// ends. So the next writer in that folder can tell what a killed one left from what a running one needs, and removes it.
/// </summary>
internal sealed class DraftFolder : IDisposable
{
    private const string Prefix = ".calang-", LockExtension = ".lock";

    private static readonly EnumerationOptions Listing = new() { AttributesToSkip = 0 };

    private readonly FileStream held;
    private readonly List<string> drafts = [];

    public DraftFolder(string folder)
    {
        held = new FileStream(
            Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}{LockExtension}"),
            FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);

        // Making a file and locking it are two steps. An empty lock may be between them, so others leave it alone.
        Tidily(() => held.SetLength(1));
        Tidily(() => RemoveAbandoned(folder));
    }

    /// <summary>A path that is free. Whatever is there at the end is removed.</summary>
    public string NewName()
    {
        drafts.Add(Path.ChangeExtension(held.Name, FormattableString.Invariant($"{drafts.Count}.tmp")));
        return drafts[^1];
    }

    public void Dispose()
    {
        drafts.ForEach(draft => Tidily(() => File.Delete(draft)));
        held.Dispose();
    }

    // Failing to tidy up must not fail the work, or hide why it failed.
    private static bool Tidily(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static FileStream Take(string path) => new(path, FileMode.Open, FileAccess.Write, FileShare.None);

    private void RemoveAbandoned(string folder)
    {
        // Where the file system ignores locks, a running writer looks like a dead one.
        if (Tidily(() => Take(held.Name).Dispose()))
            return;
        FileInfo[] hidden = new DirectoryInfo(folder).GetFiles($"{Prefix}*", Listing);
        foreach (FileInfo other in hidden.Where(file => file is { Extension: LockExtension, LinkTarget: null, Exists: true, Length: 1 }))
        {
            // A lock goes last, so that whoever is stopped half way leaves the rest for the next.
            Tidily(() =>
            {
                Take(other.FullName).Dispose();
                string owner = Path.ChangeExtension(other.Name, "");
                foreach (FileInfo file in hidden.Where(file => file != other && file.Name.StartsWith(owner, StringComparison.Ordinal)))
                    file.Delete();
                other.Delete();
            });
        }
    }
}
