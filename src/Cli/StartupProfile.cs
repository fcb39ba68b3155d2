using System.Runtime;

namespace CaLang.Cli;

/// <summary>
/// Has .NET compile, on another core and ahead of need, the methods that the same command used last time. For a short
/// command that is most of its work. The list is only a cache: any failure here just leaves things slower.
/// </summary>
internal sealed class StartupProfile(string shared, string own) : IDisposable
{
    public static StartupProfile? Start(string[] arguments)
    {
        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        if (arguments is not ["run" or "convert" or "check" or "fmt", ..] || home == "")
            return null;
        try
        {
            // .NET rewrites the file in place and trusts what it reads, so each process works on a copy of its own.
            string folder = Directory.CreateDirectory(Path.Combine(home, "calang", "startup")).FullName;
            string shared = Path.Combine(folder, arguments[0]);
            string own = $"{shared}.{Path.GetRandomFileName()}";
            if (File.Exists(shared))
                File.Copy(shared, own);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(own));
            File.Delete(own);
            return new StartupProfile(shared, own);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        try
        {
            if (File.Exists(own))
                File.Move(own, shared, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The next run will try again.
        }
    }
}
