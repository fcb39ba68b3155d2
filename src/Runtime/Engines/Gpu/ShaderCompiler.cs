using System.ComponentModel;
using System.Diagnostics;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>A program on the PATH that turns HLSL into SPIR-V.</summary>
internal sealed record ShaderCompiler(string Program, string[] Options)
{
    // The output's name follows the last option.
    private static readonly (string Name, string[] Options)[] Known =
    [
        ("glslangValidator", ["-D", "-V", "-S", "comp", "-e", "main", "-o"]),
        ("glslc", ["-x", "hlsl", "-fshader-stage=comp", "-fentry-point=main", "-o"]),
        ("dxc", ["-spirv", "-T", "cs_6_0", "-E", "main", "-Fo"]),
    ];

    /// <summary>Those that are installed, the one to use first.</summary>
    public static IEnumerable<ShaderCompiler> FindAll() =>
        from known in Known
        let path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, known.Name + (OperatingSystem.IsWindows() ? ".exe" : "")))
            .FirstOrDefault(File.Exists)
        where path is not null
        select new ShaderCompiler(path, known.Options);

    public static ShaderCompiler Find() => FindAll().FirstOrDefault() ?? throw GpuFault.Of(
        "No shader compiler is on the PATH.", "Install glslangValidator (in glslang-tools or the Vulkan SDK), glslc or dxc");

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
            throw GpuFault.Of($"{Program} could not be run: {fault.Message}", "Check it and the folder for temporary files");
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
        using (cancellation.Register(process.Kill))
        {
            // A thread of its own, since the pool's may all be waiting here.
            Task<string> errors = Task.Factory.StartNew(
                process.StandardError.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            said = process.StandardOutput.ReadToEnd() + errors.Result;
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode == 0)
            return File.ReadAllBytes(Path.Combine(folder, kernel + ".spv"));
        string[] lines = said.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string reason = Array.Find(lines, line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            ?? lines.LastOrDefault($"exit code {process.ExitCode}");
        throw GpuFault.Of($"{Program} failed on {kernel} ({reason}).", "Install a recent glslangValidator");
    }
}
