using System.Numerics;
using CaLang.Hlsl;

namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <summary>One array of words on a device, spread over as many buffers as its limits call for.</summary>
internal sealed class DeviceHeap
{
    // With banks of at most 1 GB, which every device can allocate, this many just fill the 32-bit addresses.
    public const int MostBanks = 16;

    private const int LargestShift = 28;
    private const int Block = HeapLayout.BlockWords;
    private const int SpareWords = 1 << 20;
    private const int TransferWords = 1 << 22;

    private readonly IGpuDevice device;
    private readonly CancellationToken cancellation;
    private readonly int bankLimit;
    private readonly int largestShift;
    private readonly long mostWords;
    private int shift;

    public DeviceHeap(IGpuDevice device, CancellationToken cancellation)
    {
        (this.device, this.cancellation) = (device, cancellation);
        shift = largestShift = Math.Min(LargestShift, BitOperations.Log2((ulong)device.Info.LargestBuffer / sizeof(uint)));
        bankLimit = Math.Min(MostBanks, device.Info.MostBuffers + 1 - HeapBanks.FirstRegister);

        // The desktop needs some of the memory too.
        mostWords = Math.Min(Addressable, device.Info.Memory / sizeof(uint) * 7 / 8) / Block * Block;
    }

    public long Words { get; private set; }

    public HeapBanks Banks => new((int)((Words - 1) >> shift) + 1, shift);

    private long Addressable => (long)bankLimit << shift;

    /// <summary>Makes it at least this long, with as much room to grow as the device will give, and keeps what it holds.</summary>
    public void Reserve(long words)
    {
        if (words <= Words)
            return;
        string need = $"The job needs at least {(words >> 18) + 1} MB on {device.Info.Name}";
        if (words > mostWords)
            throw GpuFault.OutOfMemory($"{need}, which has room for {mostWords >> 18} MB.");
        if (!TryGrow(words) && !TryRebuild(words))
            throw GpuFault.OutOfMemory($"{need}, which has less than that free. Other programs may hold its memory.");
    }

    public void Write(long address, ReadOnlySpan<uint> words)
    {
        foreach ((int buffer, int start, Range part) in Split(address, words.Length))
            device.Write(buffer, start, words[part]);
    }

    public uint[] Read(long address, int length)
    {
        uint[] words = new uint[length];
        foreach ((int buffer, int start, Range part) in Split(address, length))
            device.Read(buffer, start, words.AsSpan(part));
        return words;
    }

    private bool TryGrow(long words)
    {
        if (words > Addressable)
            return false;
        for (long spare = words / 2 + SpareWords; Words < words; spare /= 4)
        {
            bool isLast = spare < Block;
            long length = (words + (isLast ? 0 : spare) + Block - 1) / Block * Block;
            if (!TryResize(Math.Min(length, Math.Min(mostWords, Addressable))) && isLast)
                return false;
        }

        return true;
    }

    private bool TryResize(long length)
    {
        try
        {
            for (long start = Words >> shift << shift; start < length; start += 1L << shift)
            {
                cancellation.ThrowIfCancellationRequested();
                int words = (int)Math.Min(1L << shift, length - start);
                device.Resize(HeapBanks.FirstRegister + (int)(start >> shift), words);
                Words = start + words;
            }

            return true;
        }
        catch (InputException fault) when (fault.InnerException is GpuFault { Cure: GpuCure.LessMemory })
        {
            return false;
        }
    }

    // A bank that grows is held twice for a moment, and free memory may lie in short stretches. So the contents wait on the host,
    // while ever smaller banks are tried.
    private bool TryRebuild(long words)
    {
        var kept = new List<uint[]>();
        for (long start = 0; start < Words; start += TransferWords)
            kept.Add(Read(start, (int)Math.Min(TransferWords, Words - start)));
        for (shift = largestShift; Addressable >= words; shift--)
        {
            device.FreeFrom(HeapBanks.FirstRegister);
            Words = 0;
            if (!TryGrow(words))
                continue;
            foreach ((int index, uint[] part) in kept.Index())
                Write((long)index * TransferWords, part);
            return true;
        }

        return false;
    }

    private IEnumerable<(int Buffer, int Start, Range Part)> Split(long address, int length)
    {
        for (int done = 0, end; done < length; done = end)
        {
            cancellation.ThrowIfCancellationRequested();
            (long bank, long start) = Math.DivRem(address + done, 1L << shift);
            end = (int)Math.Min(length, done + Math.Min(TransferWords, (1L << shift) - start));
            yield return (HeapBanks.FirstRegister + (int)bank, (int)start, done..end);
        }
    }
}
