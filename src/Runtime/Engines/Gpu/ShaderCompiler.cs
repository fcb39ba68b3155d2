using System.ComponentModel;
using System.Diagnostics;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>A program that turns HLSL into SPIR-V.</summary>
internal sealed record ShaderCompiler(string Program, string[] Options)
{
    private const uint SpirvMagic = 0x07230203;

    // The output's name follows the last option. Of one compiler's names, the first found is taken.
    private static readonly (string[] Names, string[] Options)[] Known =
    [
        (["glslangValidator", "glslang"], ["-D", "-V", "-S", "comp", "-e", "main", "-o"]),
        (["glslc"], ["-x", "hlsl", "-fshader-stage=comp", "-fentry-point=main", "-o"]),
        (["dxc"], ["-spirv", "-T", "cs_6_0", "-E", "main", "-Fo"]),
    ];

    private static string HowToInstall =>
        OperatingSystem.IsWindows() ? "Install the Vulkan SDK (winget install KhronosGroup.VulkanSDK)"
        : OperatingSystem.IsMacOS() ? "Install glslang (brew install glslang)"
        : "Install glslangValidator (on Debian and Ubuntu, glslang-tools)";

    /// <summary>Those on the PATH or in the Vulkan SDK, in the order to try them. It fails if there are none.</summary>
    public static List<ShaderCompiler> FindAll()
    {
        string[] folders =
        [
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
            Path.Combine(Environment.GetEnvironmentVariable("VULKAN_SDK") ?? "", "bin"),
        ];
        List<ShaderCompiler> found =
        [
            .. from known in Known
               let path = known.Names.SelectMany(name => folders.Where(Path.IsPathFullyQualified)
                   .Select(folder => Path.Combine(folder, name + (OperatingSystem.IsWindows() ? ".exe" : "")))).FirstOrDefault(File.Exists)
               where path is not null
               select new ShaderCompiler(path, known.Options),
        ];
        return found.Count > 0 ? found : throw GpuFault.Of("No shader compiler is on the PATH.", HowToInstall);
    }

    /// <summary>The SPIR-V of each kernel, by file name. Only those that the cache lacks are compiled.</summary>
    public Dictionary<string, byte[]> Compile(
        Dictionary<string, string> kernels, Dictionary<string, string> includes, ShaderCache cache, WorkContext context)
    {
        // A compiler that is updated in place has a new time.
        var tool = new FileInfo(Program);
        long version = (tool.ResolveLinkTarget(returnFinalTarget: true) ?? tool).LastWriteTimeUtc.Ticks;
        string shared = string.Join('\n', [$"{Program} {version}", .. Options, .. includes.Values]);
        IGrouping<string, string>[] alike = [.. kernels.GroupBy(kernel => ShaderCache.KeyOf(shared, kernel.Value), kernel => kernel.Key)];
        byte[]?[] compiled = Array.ConvertAll(alike, names => cache.Find(names.Key));
        int[] missing = [.. Enumerable.Range(0, alike.Length).Where(i => compiled[i] is null)];
        if (missing.Length > 0)
        {
            InScratchFolder(includes.Concat(kernels), folder => context.For(missing.Length, i =>
                cache.Keep(alike[missing[i]].Key,
                    compiled[missing[i]] = Compile(folder, alike[missing[i]].First(), context.Cancellation))));
        }

        return alike.Zip(compiled).SelectMany(each => each.First.Select(name => (name, each.Second!))).ToDictionary();
    }

    private void InScratchFolder(IEnumerable<KeyValuePair<string, string>> files, Action<string> work)
    {
        try
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("calang-shaders-");
            try
            {
                foreach ((string name, string text) in files)
                    File.WriteAllText(Path.Combine(folder.FullName, name), text);
                work(folder.FullName);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or Win32Exception)
        {
            throw GpuFault.Of(
                $"{Program} could not be run ({fault.Message}).", "Check it and the folder for temporary files", GpuCure.OtherCompiler);
        }
    }

    private byte[] Compile(string folder, string kernel, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(Program, [.. Options, kernel + ".spv", kernel])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        string said;
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            // A thread of its own, since the pool's may all be waiting here.
            Task<string> errors = Task.Factory.StartNew(
                process.StandardError.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            said = process.StandardOutput.ReadToEnd() + errors.Result;
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();

        // A driver may crash on anything but SPIR-V.
        string output = Path.Combine(folder, kernel + ".spv");
        byte[] spirv = process.ExitCode == 0 && File.Exists(output) ? File.ReadAllBytes(output) : [];
        if (spirv.Length > 0 && spirv.Length % sizeof(uint) == 0 && BitConverter.ToUInt32(spirv) == SpirvMagic)
            return spirv;
        string[] lines = said.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string reason = Array.Find(lines, line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            ?? lines.LastOrDefault(process.ExitCode == 0 ? "it made no SPIR-V" : $"exit code {process.ExitCode}");
        throw GpuFault.Of($"{Program} failed on {kernel} ({reason}).", HowToInstall, GpuCure.OtherCompiler);
    }
}
