using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using ZstdSharp;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Saves all that a run needs to go on. docs/cav-format.md describes the bytes.</summary>
internal sealed class CavWriter(Stream stream, WorkContext context) : IDisposable
{
    /// <summary>A volume is saved in the first version that can hold it, so that older releases read all that they can.</summary>
    public const uint FirstVersion = 1, VersionWithFinishes = 2, VersionWithUnit = 3;

    /// <summary>The most that a block holds before it is compressed.</summary>
    public const int BlockBytes = 1 << 20;

    private const int Level = 3;

    private readonly Compressor compressor = new(Level);
    private readonly XxHash64 checksum = new();
    private readonly byte[] block = new byte[BlockBytes], packed = new byte[Compressor.GetCompressBound(BlockBytes)];
    private int used;

    /// <summary>Like PNG's, it shows at once if a transfer has dropped the top bit or changed the line ends.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'C', (byte)'A', (byte)'V', 0x0D, 0x0A, 0x1A, 0x0A];

    public static void Write(Volume volume, Stream stream, WorkContext context)
    {
        using var writer = new CavWriter(stream, context);
        Channel[] finishes = [.. volume.StoredFinishes.Where(finish =>
            volume.Numbers(finish).IsWritten || volume.Numbers(finish).UsedTiles().Count > 0)];
        ModelUnit unit = volume.Layout.Unit;
        uint version = unit != ModelUnit.Metre ? VersionWithUnit : finishes is [] ? FirstVersion : VersionWithFinishes;
        writer.Emit([.. Signature, .. BitConverter.GetBytes(version)]);
        if (version >= VersionWithUnit)
        {
            writer.Put<double>(unit.Metres);
            writer.Put<int>(unit.IsZUp ? 1 : 0);
        }

        writer.PutVolume(volume);
        if (version >= VersionWithFinishes)
            writer.PutFinishes(volume, finishes);
        writer.EndBlock();
        stream.Write(BitConverter.GetBytes(writer.checksum.GetCurrentHashAsUInt64()));
    }

    public void Dispose() => compressor.Dispose();

    private void PutVolume(Volume volume)
    {
        (CellBox space, CellBox start, Placement placement) = volume.Layout;
        Put<Int3>(space.Min, space.Size, start.Min, start.Size);
        Put<double>(placement.OriginX, placement.OriginY, placement.OriginZ, placement.CellSize);
        Put<int>(placement.ZUp ? 1 : 0, volume.KnownDepth, (int)volume.PassesRun, volume.MaterialNames.Count);
        volume.MaterialNames.ForEach(PutText);
        PutChannel(volume.On);
        PutChannel(volume.SelectedRegion);
        PutChannel(volume.Colours);
        context.Report("Writing", 0.35);
        PutChannel(volume.Distances);
        context.Report("Writing", 0.6);
        PutChannel(volume.Frames);
        context.Report("Writing", 0.95);
        PutChannel(volume.Materials);
        Put<int>(volume.States.Count);
        foreach (StateChannel state in volume.States)
        {
            PutText(state.Name);
            Put<int>(state.Floats is null ? state.Planes.Length : StateChannel.FloatBits);
            Array.ForEach(state.Planes, PutChannel);
            if (state.Floats is not null)
                PutChannel(state.Floats);
        }
    }

    private void PutFinishes(Volume volume, Channel[] finishes)
    {
        Put<int>(finishes.Length);
        foreach (Channel finish in finishes)
        {
            PutText(finish.Name);
            Put<int>(volume.Numbers(finish).IsWritten ? 1 : 0);
            PutChannel(volume.Numbers(finish));
        }
    }

    private void PutChannel<T>(PagedChannel<T> channel) where T : unmanaged, IEquatable<T>
    {
        List<int> tiles = channel.UsedTiles();
        Put<int>(tiles.Count);
        int previous = -1;
        foreach (int tile in tiles)
        {
            ReadOnlySpan<T> values = channel.IsUniform(tile) ? channel.Read(tile)[..1] : channel.Read(tile);
            Put<int>(tile - previous, values.Length);
            Put(values);
            previous = tile;
        }
    }

    private void PutText(string text)
    {
        Put<int>(Encoding.UTF8.GetByteCount(text));
        Put<byte>(Encoding.UTF8.GetBytes(text));
    }

    private void Put<T>(params ReadOnlySpan<T> values) where T : unmanaged
    {
        for (ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values); !bytes.IsEmpty;)
        {
            if (used == block.Length)
                EndBlock();
            int length = Math.Min(bytes.Length, block.Length - used);
            bytes[..length].CopyTo(block.AsSpan(used));
            bytes = bytes[length..];
            used += length;
        }
    }

    private void EndBlock()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int length = compressor.Wrap(block.AsSpan(0, used), packed);
        Emit(BitConverter.GetBytes(length));
        Emit(packed.AsSpan(0, length));
        used = 0;
    }

    private void Emit(ReadOnlySpan<byte> bytes)
    {
        checksum.Append(bytes);
        stream.Write(bytes);
    }
}
