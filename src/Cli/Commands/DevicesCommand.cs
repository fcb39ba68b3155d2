using System.CommandLine;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Cli.Commands;

/// <summary><c>calang devices</c>.</summary>
internal sealed class DevicesCommand : ICommand
{
    public void Define(Command command)
    {
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        int vectorBits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        List<string> lines =
        [
            $"Processor: {Environment.ProcessorCount} threads, {vectorBits}-bit vectors",
            .. Found("GPU", () => VulkanDevice.List().Select(Describe)),
            .. Found("Shader compiler", () => [ShaderCompiler.Find().Program]),
        ];
        lines.ForEach(line => terminal.Out.WriteLine(Terminal.Printable(line)));
        return ExitCode.Success;
    }

    private static string Describe(GpuInfo device, int place) =>
        $"{device.Name}, {device.Kind.ToString().ToLowerInvariant()}, {device.Memory >> 20} MB"
        + (place > 0
            ? ""
            : device.Kind == GpuKind.Software ? "; used only by --engine gpu" : "; used by --engine gpu, and by auto for long jobs");

    private static IEnumerable<string> Found(string what, Func<IEnumerable<string>> find)
    {
        try
        {
            return [.. find().Select(each => $"{what}: {each}")];
        }
        catch (InputException fault)
        {
            return [$"{what}: none. {fault.Message}"];
        }
    }
}
