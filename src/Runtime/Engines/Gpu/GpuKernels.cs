using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>
/// A program's kernels on a device. They come from the first compiler that works: it runs, the driver takes what it makes, and the
/// two together pass the <see cref="SelfTest"/>.
/// </summary>
internal sealed class GpuKernels(IGpuDevice device, IEnumerable<ShaderCompiler> compilers, WorkContext context)
{
    private readonly Queue<ShaderCompiler> untried = new(compilers);
    private readonly List<GpuFault> faults = [];
    private Dictionary<string, int> numbers = [];
    private HeapBanks? loadedFor;

    public int Of(Stage stage, Pass pass) => numbers[stage.Kernel ?? HlslProgram.KernelOf(pass)];

    /// <summary>Gives the first compiler with which the device passes the self-test.</summary>
    public ShaderCompiler Vet() => WithFirstThatWorks(compiler => compiler);

    /// <summary>Kernels are compiled for the heap's banks. This does nothing if those are as they were.</summary>
    public void Load(HlslProgram shaders, HeapBanks banks)
    {
        if (banks != loadedFor)
            (numbers, loadedFor) = (LoadAnew(shaders.MeteredKernels(), shaders.Includes(banks)), banks);
    }

    private Dictionary<string, int> LoadAnew(Dictionary<string, string> kernels, Dictionary<string, string> includes) =>
        WithFirstThatWorks(compiler =>
        {
            Dictionary<string, byte[]> compiled = compiler.Compile(kernels, includes, ShaderCache.OfUser(), context);
            Dictionary<byte[], int> loaded =
                compiled.Values.Distinct().Until(context.Cancellation).ToDictionary(spirv => spirv, device.Load);
            return compiled.ToDictionary(kernel => kernel.Key, kernel => loaded[kernel.Value]);
        });

    private T WithFirstThatWorks<T>(Func<ShaderCompiler, T> use)
    {
        for (; untried.TryPeek(out ShaderCompiler? compiler); untried.Dequeue())
        {
            try
            {
                SelfTest.Require(device, compiler, context);
                return use(compiler);
            }
            catch (InputException fault) when (fault.InnerException is GpuFault { Cure: GpuCure.OtherCompiler } cause)
            {
                faults.Add(cause);
            }
        }

        throw GpuFault.Of(string.Join(' ', faults.Select(fault => fault.Message).Distinct()), faults[0].Remedy);
    }
}
