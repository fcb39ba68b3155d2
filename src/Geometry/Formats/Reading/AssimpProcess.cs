using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Runs Assimp in a child process, so that its crashes, hangs and runaway allocations become messages.</summary>
internal static class AssimpProcess
{
    private const int MostRounds = 16;
    private const string Title = "Assimp, which reads this format,";
    private const string Advice = "Exporting the model as glTF or OBJ avoids this.";

    // A library's package does not bring a program's own configuration with it.
    private const string RuntimeConfig =
        """{"runtimeOptions":{"rollForward":"Major","framework":{"name":"Microsoft.NETCore.App","version":"10.0.0"}}}""";

    /// <summary>The scene as <see cref="AssimpHost.SceneWriter"/> writes it.</summary>
    public static byte[] Run(ModelFile file) => HelperProgram.InScratchFolder(scratch =>
    {
        string config = Path.Combine(scratch, "host.runtimeconfig.json"), result = Path.Combine(scratch, "result");
        File.WriteAllText(config, RuntimeConfig);
        var host = new HelperProgram(DotnetPath(), Title, $"It runs in a second process, which needs 'dotnet'. {Advice}", Advice);
        string[] arguments = ["exec", "--runtimeconfig", config, HostPath(), Path.GetFullPath(file.Path), result];
        int exitCode = Import();
        for (int round = 0; exitCode == AssimpHost.Program.WantsFiles; round++)
        {
            // Few models name files that Assimp opens itself. We admit those, or refuse them, and it starts again.
            arguments = [.. arguments, .. File.ReadAllText(result).Split('\0').Select(file.Admit)];
            exitCode = round < MostRounds ? Import() : throw file.Fault($"the files that it names nest more than {MostRounds} deep.");
        }

        return exitCode == 0 ? File.ReadAllBytes(result) : throw file.Fault(exitCode switch
        {
            AssimpHost.Program.Refused => $"{Title} says {TextScanner.Quote(File.ReadAllText(result).Trim())}.",
            AssimpHost.Program.Unavailable => $"{Title} cannot be loaded: it needs an x64 machine and, on Linux, libminizip1. {Advice}",
            _ => $"{Title} crashed on the file (exit code {exitCode}). {Advice}",
        });

        int Import() => host.Run(file.Path, new FileInfo(file.Path).Length, scratch, arguments, file.Context.Cancellation).ExitCode;
    });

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
        return roots.OfType<string>().Select(root => Path.GetFullPath(Path.Combine(root, name))).FirstOrDefault(File.Exists)
            ?? "dotnet";
    }
}
