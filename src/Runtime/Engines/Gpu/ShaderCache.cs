using System.Security.Cryptography;
using System.Text;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>Compiled kernels on disk, by a digest of what they were made from. A cache that cannot be used costs only time.</summary>
internal sealed class ShaderCache(string? folder)
{
    public static ShaderCache OfUser()
    {
        string? root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        return new ShaderCache(Path.IsPathFullyQualified(root) ? Path.Combine(root, "calang", "shaders") : null);
    }

    /// <summary>Comments are left out, so a rule that has only moved in its file is not compiled again.</summary>
    public static string KeyOf(string context, string kernel) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\n', kernel.Split('\n').Where(line => !line.StartsWith("//", StringComparison.Ordinal)).Prepend(context)))));

    // A driver may crash on damaged SPIR-V, so each file ends with the digest of the rest.
    public byte[]? Find(string key)
    {
        byte[] stored = [];
        Try(key, path => stored = File.Exists(path) ? File.ReadAllBytes(path) : []);
        byte[] spirv = stored[..Math.Max(0, stored.Length - SHA256.HashSizeInBytes)];
        return stored.AsSpan(spirv.Length).SequenceEqual(SHA256.HashData(spirv)) ? spirv : null;
    }

    public void Keep(string key, byte[] spirv) => Try(key, path =>
    {
        Directory.CreateDirectory(folder!);
        File.WriteAllBytes(path, [.. spirv, .. SHA256.HashData(spirv)]);
    });

    private void Try(string key, Action<string> use)
    {
        try
        {
            if (folder is not null)
                use(Path.Combine(folder, key));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The kernel is compiled again.
        }
    }
}
