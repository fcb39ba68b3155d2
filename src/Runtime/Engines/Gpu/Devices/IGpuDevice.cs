namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <param name="Kernel">What <see cref="IGpuDevice.Load"/> gave.</param>
/// <param name="ConstantsOffset">Where its constants start in buffer 0, in bytes: a multiple of 256.</param>
/// <param name="Groups">How many groups to run along x and y, unless it is indirect.</param>
/// <param name="ArgumentsOffset">Where buffer 1 holds the counts of groups, in bytes, if it is indirect.</param>
internal readonly record struct Dispatch(int Kernel, int ConstantsOffset, (int X, int Y) Groups, int? ArgumentsOffset);

/// <summary>
/// All that the engine asks of a graphics API. Buffers hold 32-bit words, and go by the number of their HLSL register.
/// Each call has finished when it returns, and fails with a <see cref="GpuFault"/>.
/// </summary>
internal interface IGpuDevice : IDisposable
{
    GpuInfo Info { get; }

    /// <summary>Makes a buffer at least this long, and keeps what it held. If memory is short, it stays as it was.</summary>
    void Resize(int buffer, int words);

    /// <summary>Frees a buffer, and all that have higher numbers.</summary>
    void FreeFrom(int buffer);

    void Write(int buffer, int start, ReadOnlySpan<uint> words);

    void Read(int buffer, int start, Span<uint> words);

    /// <summary>Returns the kernel's number.</summary>
    int Load(byte[] spirv);

    /// <summary>Runs them in order, each seeing all that those before it wrote.</summary>
    void Run(IReadOnlyList<Dispatch> dispatches, int constantWords);
}
