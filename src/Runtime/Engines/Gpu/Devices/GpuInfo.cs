namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <summary>From the most welcome to the least.</summary>
internal enum GpuKind { Discrete, Integrated, Virtual, Software }

/// <param name="Name">As its driver gives it.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Memory">In bytes.</param>
/// <param name="LargestBuffer">In bytes.</param>
/// <param name="MostBuffers">How many buffers a kernel can write.</param>
internal sealed record GpuInfo(string Name, GpuKind Kind, long Memory, long LargestBuffer, int MostBuffers);
