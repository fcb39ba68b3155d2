using System.Formats.Tar;

namespace CaLang.Geometry.Formats.Files;

/// <summary>Tells pipes, devices and sockets from ordinary files, without opening them: that can block, or wake a reader.</summary>
internal static class SpecialFile
{
    /// <param name="path">A full path that is not a link.</param>
    public static bool IsAt(string path)
    {
        if (OperatingSystem.IsWindows())
            return path.StartsWith(@"\\.\", StringComparison.Ordinal) && !path.Contains(':');

        // /dev/stdout leads to a name such as /proc/7/fd/pipe:[9], which is in no folder.
        if (new FileInfo(path) is not { Exists: true, Length: 0 })
            return path.StartsWith("/proc/", StringComparison.Ordinal) && path.EndsWith(']');

        // .NET tells a file's type only in the tar header that it writes for it.
        using var archive = new MemoryStream();
        try
        {
            using var writer = new TarWriter(archive, leaveOpen: true);
            writer.WriteEntry(path, "file");
        }
        catch (IOException)
        {
            // Tar has no type for a socket.
            return true;
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()?.EntryType != TarEntryType.RegularFile;
    }
}
