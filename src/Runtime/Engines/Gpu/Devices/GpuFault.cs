namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <summary>What may get round a fault.</summary>
internal enum GpuCure { None, LessMemory, OtherCompiler }

/// <summary>Why a GPU cannot do the job. It travels inside an <see cref="InputException"/> that adds the remedy.</summary>
internal sealed class GpuFault(string cause, string remedy, GpuCure cure) : Exception(cause)
{
    public string Remedy => remedy;

    public GpuCure Cure => cure;

    public static InputException Of(string cause, string remedy, GpuCure cure = GpuCure.None) =>
        new($"{cause} {remedy}, or use --engine simd, which gives the same cells.", new GpuFault(cause, remedy, cure));

    public static InputException OutOfMemory(string cause) => Of(cause, "Lower the resolution or shrink the grid", GpuCure.LessMemory);
}
