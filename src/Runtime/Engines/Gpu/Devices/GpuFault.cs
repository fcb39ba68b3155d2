namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <summary>Why a GPU cannot do the job. It travels inside an <see cref="InputException"/> that adds the remedy.</summary>
internal sealed class GpuFault(string cause) : Exception(cause)
{
    public static InputException Of(string cause, string remedy) =>
        new($"{cause} {remedy}, or use --engine simd, which gives the same cells.", new GpuFault(cause));

    public static InputException OutOfMemory(string cause) => Of(cause, "Lower the resolution or shrink the grid");
}
