using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>Collects the tiles that a pass must visit. Its cost follows what is added, not the size of the grid.</summary>
internal sealed class TilesToVisit(RunState run)
{
    private readonly ulong[] words = new ulong[(run.Grid.Count + 63) / 64];

    // A bit for each word that is not 0.
    private readonly ulong[] summary = new ulong[(run.Grid.Count + 4095) / 4096];

    private readonly bool wrapsWithinTile =
        Enumerable.Range(0, 3).Any(axis => run.Wrap[axis] != 0 && run.Grid.Size[axis] % TileGrid.Side != 0);

    /// <summary>About how many tiles <see cref="AddReaders"/> adds for a whole tile.</summary>
    public static long Spread(Box reach)
    {
        long Along(int axis) => ((reach.High[axis] + TileGrid.Side - 1) >> TileGrid.Shift) - (reach.Low[axis] >> TileGrid.Shift) + 1;
        return Along(0) * Along(1) * Along(2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int tile)
    {
        words[tile >> 6] |= 1UL << tile;
        summary[tile >> 12] |= 1UL << (tile >> 6);
    }

    /// <summary>Adds the tile of every cell that finds one of a tile's <paramref name="cells"/> at an offset in the reach.</summary>
    [MethodImpl(Bits.Hot)]
    public void AddReaders(int tile, Box cells, Box reach)
    {
        (Int3 low, Int3 high, Int3 tiles) = (cells.Low - reach.High, cells.High - reach.Low, run.Grid.Tiles);
        if ((uint)(low.X | low.Y | low.Z | high.X | high.Y | high.Z) < TileGrid.Side && !wrapsWithinTile)
        {
            Add(tile);
            return;
        }

        Int3 corner = run.Grid.CornerOf(tile);
        (low, high) = (corner + low, corner + high);
        (int firstX, int countX) = TilesAlong(0, low.X, high.X);
        (int firstY, int countY) = TilesAlong(1, low.Y, high.Y);
        (int firstZ, int countZ) = TilesAlong(2, low.Z, high.Z);
        for (int z = firstZ; z < firstZ + countZ; z++)
        {
            for (int y = firstY; y < firstY + countY; y++)
            {
                int row = ((z < tiles.Z ? z : z - tiles.Z) * tiles.Y + (y < tiles.Y ? y : y - tiles.Y)) * tiles.X;
                for (int x = firstX; x < firstX + countX; x++)
                    Add(row + (x < tiles.X ? x : x - tiles.X));
            }
        }
    }

    /// <summary>Moves the tiles into a list, in order, and leaves the set empty.</summary>
    [MethodImpl(Bits.Hot)]
    public void Drain(List<int> tiles)
    {
        for (int group = 0; TryTakeWord(ref group, out int word);)
        {
            for (; words[word] != 0; words[word] &= words[word] - 1)
                tiles.Add(word * 64 + BitOperations.TrailingZeroCount(words[word]));
        }
    }

    [MethodImpl(Bits.Hot)]
    public void MoveTo(TilesToVisit other)
    {
        for (int group = 0; TryTakeWord(ref group, out int word); words[word] = 0)
        {
            other.words[word] |= words[word];
            other.summary[group] |= 1UL << word;
        }
    }

    /// <summary>Finds the first word that is not 0, in this group or a later one, and takes it out of the summary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTakeWord(ref int group, out int word)
    {
        int skipped = summary[group] != 0 ? 0 : summary.AsSpan(group).IndexOfAnyExcept(0UL);
        group += Math.Max(skipped, 0);
        word = group * 64 + BitOperations.TrailingZeroCount(summary[group]);
        summary[group] &= summary[group] - 1;
        return skipped >= 0;
    }

    // On an axis that wraps, the run of tiles may pass the last and go on from the first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Count) TilesAlong(int axis, int low, int high)
    {
        (int size, int tiles) = (run.Grid.Size[axis], run.Grid.Tiles[axis]);
        if (run.Wrap[axis] == 0 || (low >= 0 && high < size))
            return (Math.Max(low, 0) >> TileGrid.Shift,
                (Math.Min(high, size - 1) >> TileGrid.Shift) - (Math.Max(low, 0) >> TileGrid.Shift) + 1);
        if (high - low + 1 >= size)
            return (0, tiles);
        (low, high) = (run.Wrapped(low, axis), run.Wrapped(high, axis));
        return (low >> TileGrid.Shift, Math.Min(tiles, (high >> TileGrid.Shift) - (low >> TileGrid.Shift) + 1 + (high < low ? tiles : 0)));
    }
}
