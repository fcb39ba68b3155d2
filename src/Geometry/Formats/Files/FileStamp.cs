namespace CaLang.Geometry.Formats.Files;

/// <summary>Enough of a file to tell that it has been saved. A missing file has one too.</summary>
internal readonly record struct FileStamp(string Path, DateTime Written, long Length)
{
    public bool IsCurrent => this == Of(Path);

    public static FileStamp Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return new FileStamp(path, file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new FileStamp(path, default, -1);
        }
    }
}
