using System.Numerics;
using CaLang.Ir;

namespace CaLang.Runtime.Voxels;

/// <summary>
/// A named number for each cell, 0 wherever the cell is off. Whole numbers up to 255 are kept as bit planes,
/// lowest first; anything else turns the channel into floats.
/// </summary>
internal sealed class StateChannel(string name, TileGrid grid)
{
    public const int MostPlanes = StateWidths.MostPlanes;

    /// <summary>The width that stands for floats.</summary>
    public const int FloatBits = StateWidths.Float;

    public string Name { get; } = name;

    public BitChannel[] Planes { get; private set; } = [];

    public CellChannel<float>? Floats { get; private set; }

    /// <summary>The floats, or else the planes.</summary>
    public IReadOnlyList<StoredChannel> Storage => Floats is null ? Planes : new StoredChannel[] { Floats };

    /// <summary>The number of planes, or <see cref="FloatBits"/>.</summary>
    public int Width => Floats is null ? Planes.Length : FloatBits;

    /// <summary>Setting widens the storage if it must; to write from several threads, call <see cref="Widen"/> first.</summary>
    public float this[Int3 cell]
    {
        get => Get(grid.TileOf(cell), TileGrid.IndexOf(cell));
        set
        {
            value = Numerics.Tame(value);
            Widen(BitsFor(value));
            if (grid.Contains(cell))
                Set(grid.TileOf(cell), TileGrid.IndexOf(cell), value);
        }
    }

    public static int BitsFor(float value) =>
        value is >= 0 and < 1 << MostPlanes && float.IsInteger(value) ? 32 - BitOperations.LeadingZeroCount((uint)value) : FloatBits;

    public float Get(int tile, int index)
    {
        if (Floats is not null)
            return Floats.Read(tile)[index];
        int value = 0;
        for (int bit = 0; bit < Planes.Length; bit++)
            value |= Planes[bit].Get(tile, index) ? 1 << bit : 0;
        return value;
    }

    public bool IsUniform(int tile)
    {
        bool isUniform = Floats?.IsUniform(tile) ?? true;
        foreach (BitChannel plane in Planes)
            isUniform &= plane.IsUniform(tile);
        return isUniform;
    }

    /// <summary>Stores a value that fits the present width. Returns whether it changed.</summary>
    public bool Set(int tile, int index, float value)
    {
        // Adding 0 turns −0 into 0, so that equal values have equal bits.
        if (Floats is not null)
            return Floats.Set(tile, index, value + 0f);
        bool changed = false;
        for (int bit = 0; bit < Planes.Length; bit++)
            changed |= Planes[bit].Set(tile, index, (((int)value >> bit) & 1) != 0);
        return changed;
    }

    /// <summary>Makes room for values of this many bits, keeping those stored.</summary>
    public void Widen(int bits, CancellationToken cancellation = default)
    {
        if (Floats is not null || bits <= Planes.Length)
            return;
        if (bits <= MostPlanes)
        {
            Planes = [.. Planes, .. Enumerable.Range(Planes.Length, bits - Planes.Length).Select(_ => new BitChannel(grid))];
            return;
        }

        var floats = new CellChannel<float>(grid, 0);
        for (int bit = 0; bit < Planes.Length; bit++)
        {
            foreach (Int3 cell in Planes[bit].SetCells().Until(cancellation))
                floats[cell] += 1 << bit;
        }

        (Floats, Planes) = (floats, []);
    }

    /// <summary>The tiles in which some cell may be other than 0, in order.</summary>
    public List<int> UsedTiles() => Floats?.UsedTiles() ?? [.. Planes.SelectMany(plane => plane.UsedTiles()).Distinct().Order()];

    public long CountNonZero()
    {
        long count = 0;
        foreach (int tile in UsedTiles())
        {
            if (Floats is not null)
            {
                count += TileGrid.Cells - Floats.Read(tile).Count(0f);
                continue;
            }

            for (int word = 0; word < BitChannel.Words; word++)
            {
                ulong any = 0;
                foreach (BitChannel plane in Planes)
                    any |= plane.Read(tile)[word];
                count += BitOperations.PopCount(any);
            }
        }

        return count;
    }

    public void CopyFrom(StateChannel source)
    {
        Floats = source.Floats is null ? null : new CellChannel<float>(grid, 0);
        Floats?.CopyFrom(source.Floats!);
        Planes = [.. source.Planes.Select(_ => new BitChannel(grid))];
        for (int bit = 0; bit < Planes.Length; bit++)
            Planes[bit].CopyFrom(source.Planes[bit]);
    }
}
