using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using ZstdSharp;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>The blocks of a .cav file, still compressed, and the version that says what they hold.</summary>
internal sealed record CavBlocks(uint Version, ArraySegment<byte> Bytes);

/// <summary>Unpacks the blocks of a .cav file. Another program may have written them, so all that engines rely on is checked.</summary>
internal sealed class CavReader(CavBlocks saved, string path, WorkContext context) : IDisposable
{
    private const int HeaderBytes = 12, ChecksumBytes = 8;

    private readonly ArraySegment<byte> blocks = saved.Bytes;
    private readonly Decompressor decompressor = new();
    private readonly byte[] block = new byte[CavWriter.BlockBytes];
    private ArraySegment<byte> unread = [];
    private int position;
    private long pageBytes;

    /// <summary>The blocks of a file, once its version and checksum are found to be right.</summary>
    public static CavBlocks ReadBlocks(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        if (!bytes.AsSpan().StartsWith(CavWriter.Signature))
            throw file.Fault("this is not a CaLang volume, or it was copied as if it were text.");
        uint version = bytes.Length < HeaderBytes ? CavWriter.FirstVersion : BitConverter.ToUInt32(bytes, CavWriter.Signature.Length);
        if (version is < CavWriter.FirstVersion or > CavWriter.VersionWithUnit)
            throw file.Fault(
                $"the volume has format version {version}, and this CaLang reads versions 1 to {CavWriter.VersionWithUnit}.");
        if (bytes.Length < HeaderBytes + ChecksumBytes
            || XxHash64.HashToUInt64(bytes.AsSpan(..^ChecksumBytes)) != BitConverter.ToUInt64(bytes.AsSpan(^ChecksumBytes..)))
            throw file.Fault("the file is cut short or damaged: its checksum is wrong.");
        return new CavBlocks(version, new ArraySegment<byte>(bytes)[HeaderBytes..^ChecksumBytes]);
    }

    public void Dispose() => decompressor.Dispose();

    public Volume ReadVolume()
    {
        ModelUnit unit = saved.Version < CavWriter.VersionWithUnit ? ModelUnit.Metre : new(Finite(), Number(1) == 1);
        var layout = new VolumeLayout(Box(), Box(), new Placement(Finite(), Finite(), Finite(), Finite(), Number(1) == 1)) { Unit = unit };
        Require(unit.Metres > 0, "its unit has no length");
        Require(layout.Placement.CellSize > 0 && Int3.Max(layout.Space.Size, new Int3(TileGrid.Side)).Product <= Limits.SpaceCells,
            "its layout is impossible");
        var volume = new Volume(layout) { KnownDepth = Number(Limits.SkinDepth), PassesRun = Take<uint>() };
        for (int count = Number(ushort.MaxValue); count > 0; count--)
            volume.MaterialNames.Add(Text());
        ReadBits(volume.On, null);
        ReadBits(volume.SelectedRegion, null);
        ReadCells(volume.Colours, (_, values) => !values.ContainsAnyExceptInRange(0u, PackedColour.White));
        ReadCells(volume.Distances, (_, values) => !values.ContainsAnyExceptInRange((short)-PackedDistance.Far, PackedDistance.Far));
        ReadCells(volume.Frames, (_, _) => true);
        ReadCells(volume.Materials, (_, values) => !values.ContainsAnyExceptInRange((ushort)0, (ushort)volume.MaterialNames.Count));

        // Several runs, each within the limit, can leave more states than one run may have.
        for (int count = Number(16 * Limits.States); count > 0; count--)
            ReadState(volume);
        for (int count = saved.Version < CavWriter.VersionWithFinishes ? 0 : Number(Channel.Finishes.Count); count > 0; count--)
            ReadFinish(volume);
        Require(unread.Count == 0 && position == blocks.Count, "there is more after its end");
        return volume;
    }

    private void ReadState(Volume volume)
    {
        string name = Text();
        int bits = Number(StateChannel.FloatBits);
        Require(CellList.IsStateName(name) && volume.FindState(name) is null, "a state's name is unusable or repeated");
        Require(bits is <= StateChannel.MostPlanes or StateChannel.FloatBits, "a state has an unknown width");

        // Each plane has a table of tiles, of which only the parts in use are given memory.
        pageBytes += (long)volume.Grid.Count * Math.Min(bits, StateChannel.MostPlanes);
        MemoryLimit.Require(pageBytes, path);
        StateChannel state = volume.State(name);
        state.Widen(bits);
        foreach (BitChannel plane in state.Planes)
            ReadBits(plane, volume.On);
        if (state.Floats is not null)
            ReadCells(state.Floats, (tile, values) => ZeroWhereOff(volume.On, tile, values));
    }

    private void ReadFinish(Volume volume)
    {
        string name = Text();
        Channel finish = Channel.Finishes.Except(volume.StoredFinishes).FirstOrDefault(each => each.Name == name)
            ?? throw Damaged("a material channel's name is unknown or repeated");
        CellChannel<short> numbers = volume.Numbers(finish);
        numbers.IsWritten = Number(1) == 1;
        (short low, short high) = (finish.Format.Pack(finish.Format.Low), finish.Format.Pack(finish.Format.High));
        ReadCells(numbers, (_, values) => !values.ContainsAnyExceptInRange(low, high));
    }

    private static bool ZeroWhereOff(BitChannel on, int tile, ReadOnlySpan<float> values)
    {
        if (values.Length == 1)
            return values[0] == 0 || on.IsFull(tile) || !on.Read(tile).ContainsAnyExcept(ulong.MaxValue);
        for (int index = 0; index < values.Length; index++)
        {
            if (values[index] != 0 && !on.Get(tile, index))
                return false;
        }

        return true;
    }

    private void ReadBits(BitChannel channel, BitChannel? within)
    {
        ulong[] inSpace = new ulong[BitChannel.Words];
        ReadChannel(channel, BitChannel.Words, (tile, value) => channel.Fill(tile, value != 0), (tile, words) =>
        {
            if (within is null)
                BitChannel.FillExtent(inSpace, channel.Grid.ExtentOf(tile));
            ReadOnlySpan<ulong> allowed = within is null ? inSpace : within.Read(tile);
            ulong stray = 0;
            for (int word = 0; word < allowed.Length; word++)
                stray |= words[Math.Min(word, words.Length - 1)] & ~allowed[word];
            return stray == 0 && words is not [not (0 or ulong.MaxValue)];
        });
    }

    private void ReadCells<T>(CellChannel<T> channel, Func<int, ReadOnlySpan<T>, bool> isValid) where T : unmanaged, IEquatable<T> =>
        ReadChannel(channel, TileGrid.Cells, channel.Fill, isValid);

    private void ReadChannel<T>(PagedChannel<T> channel, int pageLength, Action<int, T> fill, Func<int, ReadOnlySpan<T>, bool> isValid)
        where T : unmanaged, IEquatable<T>
    {
        var uniformValues = new HashSet<T>();
        Span<T> one = stackalloc T[1];
        for (int count = Number(channel.Grid.Count), tile = -1; count > 0; count--)
        {
            int step = Number(channel.Grid.Count - 1 - tile), length = Number(pageLength);
            Require(step > 0 && (length == 1 || length == pageLength), "a tile is repeated or of the wrong length");
            tile += step;
            Span<T> values = length == 1 ? one : channel.Write(tile);
            Take(MemoryMarshal.AsBytes(values));
            Require(isValid(tile, values), "a tile holds an impossible value");
            if (length == 1)
                fill(tile, one[0]);
            if (length > 1 || uniformValues.Add(one[0]))
                pageBytes += pageLength * MemoryMarshal.AsBytes(one).Length;
            if (count % 1024 == 0)
                MemoryLimit.Require(pageBytes, path);
        }
    }

    private CellBox Box()
    {
        var box = new CellBox(Take<Int3>(), new Int3(Number(Limits.SpaceSide), Number(Limits.SpaceSide), Number(Limits.SpaceSide)));
        const int Limit = CellList.Farthest + Limits.SpaceSide;
        Require(box.Size.Product > 0 && new CellBox(new Int3(-Limit), new Int3(2 * Limit)).Contains(box.Min), "its layout is impossible");
        return box;
    }

    private string Text()
    {
        byte[] bytes = new byte[Number(Limits.SourceBytes)];
        Take(bytes);
        pageBytes += 2 * bytes.Length;
        MemoryLimit.Require(pageBytes, path);
        return Encoding.UTF8.GetString(bytes);
    }

    private double Finite() => Take<double>() is var value && Math.Abs(value) < 1e300 ? value : throw Damaged("its layout is impossible");

    private int Number(int most) => Take<int>() is >= 0 and int value && value <= most ? value : throw Damaged("a count is out of range");

    private T Take<T>() where T : unmanaged
    {
        T value = default;
        Take(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    private void Take(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (unread.Count == 0)
                NextBlock();
            int length = Math.Min(bytes.Length, unread.Count);
            unread.AsSpan(0, length).CopyTo(bytes);
            bytes = bytes[length..];
            unread = unread[length..];
        }
    }

    private void NextBlock()
    {
        context.Report("Unpacking", (double)position / Math.Max(1, blocks.Count));
        ReadOnlySpan<byte> rest = blocks.AsSpan(position);
        Require(rest.Length >= sizeof(int) && BitConverter.ToUInt32(rest) <= rest.Length - sizeof(int), "it ends too soon");
        rest = rest.Slice(sizeof(int), BitConverter.ToInt32(rest));
        position += sizeof(int) + rest.Length;
        try
        {
            unread = new ArraySegment<byte>(block, 0, decompressor.Unwrap(rest, block));
        }
        catch (ZstdException)
        {
            throw Damaged("a block cannot be unpacked");
        }
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw Damaged(otherwise);
    }

    private InputException Damaged(string cause) => InputException.InFile(path, null, $"the volume is damaged: {cause}.");
}
