using System.Security.Cryptography;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Cli.LanguageServer;

/// <summary>The standard library lives inside the compiler, so an editor is given read-only copies to open.</summary>
internal static class LibraryCopies
{
    private static string Folder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "calang", "library");

    public static bool Holds(string path) => path.StartsWith(Folder + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase);

    /// <summary>The copy's path. It depends on the text, so versions of CaLang never disturb each other.</summary>
    public static string Write(SourceText module)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(module.Text);
        string path = Path.GetFullPath(Path.Combine(Folder, Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 4), $"{module.Path}.ca"));
        if (File.Exists(path))
            return path;
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        OutputSet.Save((path, bytes));
        File.SetAttributes(path, FileAttributes.ReadOnly);
        return path;
    }
}
