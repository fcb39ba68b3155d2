using CaLang.Geometry.Formats.Files;

namespace CaLang.Cli.Commands;

/// <summary>Writes out files that come with the tool, and never over a copy that the user has changed.</summary>
internal static class BundledFiles
{
    public static void Write(List<(string Path, byte[] Bytes)> files, string owner)
    {
        foreach ((string path, _) in files.Where(
            file => File.Exists(file.Path) && !File.ReadAllBytes(file.Path).AsSpan().SequenceEqual(file.Bytes)))
            throw InputException.InFile(
                path, null, $"this file is already here and differs from the {owner}'s. Move it, or choose another folder with -o.");

        files.ForEach(file => Directory.CreateDirectory(Path.GetDirectoryName(file.Path)!));
        OutputSet.Save(files);
    }
}
