using System.ComponentModel;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Runs Assimp in a child process, so that its crashes, hangs and runaway allocations become messages.</summary>
internal static class AssimpProcess
{
    private const string Advice = "Exporting the model as glTF or OBJ avoids this.";

    // A library's package does not bring a program's own configuration with it.
    private const string RuntimeConfig =
        """{"runtimeOptions":{"rollForward":"Major","framework":{"name":"Microsoft.NETCore.App","version":"10.0.0"}}}""";

    /// <summary>The scene as <see cref="AssimpHost.SceneWriter"/> writes it.</summary>
    public static byte[] Run(ModelFile file)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("calang-");
        try
        {
            string config = Path.Combine(scratch.FullName, "host.runtimeconfig.json"), result = Path.Combine(scratch.FullName, "result");
            File.WriteAllText(config, RuntimeConfig);
            int exitCode =
                Supervise(file, scratch.FullName, ["exec", "--runtimeconfig", config, HostPath(), Path.GetFullPath(file.Path), result]);
            return exitCode == 0 ? File.ReadAllBytes(result) : throw file.Fault(exitCode switch
            {
                AssimpHost.Program.Refused =>
                    $"Assimp, which reads this format, says {TextScanner.Quote(File.ReadAllText(result).Trim())}.",
                AssimpHost.Program.Unavailable =>
                    $"Assimp, which reads this format, cannot be loaded: it needs an x64 machine and, on Linux, libminizip1. {Advice}",
                _ => $"Assimp, which reads this format, crashed on the file (exit code {exitCode}). {Advice}",
            });
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static int Supervise(ModelFile file, string folder, string[] arguments)
    {
        double megabytes = new FileInfo(file.Path).Length / 1e6;
        double mostBytes = Math.Min(1e9 + 300e6 * megabytes, MemoryLimit.Available / 2.0), mostSeconds = 20 + 10 * megabytes;
        using Process child = Start(file, new ProcessStartInfo(DotnetPath(), arguments)
        {
            WorkingDirectory = folder,
            CreateNoWindow = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        try
        {
            child.BeginOutputReadLine();
            child.BeginErrorReadLine();
            for (var clock = Stopwatch.StartNew(); !child.WaitForExit(50);)
            {
                file.Context.Cancellation.ThrowIfCancellationRequested();
                if (clock.Elapsed.TotalSeconds > mostSeconds || MemoryOf(child) > mostBytes)
                    throw file.Fault($"Assimp, which reads this format, took far too much time or memory, and was stopped. {Advice}");
            }

            // Ctrl+C reaches the child too, and must not look like a crash.
            file.Context.Cancellation.ThrowIfCancellationRequested();
            return child.ExitCode;
        }
        finally
        {
            child.Kill();
            child.WaitForExit();
        }
    }

    private static Process Start(ModelFile file, ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw file.Fault($"this format is read in a second process, and 'dotnet' could not be started for it. {Advice}", failure);
        }
    }

    private static long MemoryOf(Process child)
    {
        try
        {
            child.Refresh();
            return child.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "A native program has the host in its own folder.")]
    private static string HostPath() => Path.Combine(
        Path.GetDirectoryName(typeof(AssimpProcess).Assembly.Location) is { Length: > 0 } folder ? folder : AppContext.BaseDirectory,
        "CaLang.AssimpHost.dll");

    /// <summary>The dotnet that runs this process, or else the one in DOTNET_ROOT. Neither need be on the PATH.</summary>
    private static string DotnetPath()
    {
        string name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        string?[] roots =
            [Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."), Environment.GetEnvironmentVariable("DOTNET_ROOT")];
        return roots.OfType<string>().Select(root => Path.GetFullPath(Path.Combine(root, name))).FirstOrDefault(File.Exists) ?? name;
    }
}
