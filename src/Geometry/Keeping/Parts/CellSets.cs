using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>Arithmetic on sets of cells. Each result is a new set.</summary>
internal sealed class CellSets(WorkContext context)
{
    private delegate void TileMaker(int tile, Span<ulong> page);

    public static bool IsEmpty(BitChannel set) => set.UsedTiles().TrueForAll(tile => !set.Read(tile).ContainsAnyExcept(0UL));

    /// <summary>How much of the eight cells round a point is in a set, from 0 to 1.</summary>
    public static float ShareAt(BitChannel set, Vector3 point)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        float share = 0;
        for (int corner = 0; corner < 8; corner++)
            share += set[low + SurfaceProbe.Corner(corner)] ? SurfaceProbe.Weight(corner, fraction) : 0;
        return share;
    }

    public BitChannel Both(BitChannel a, BitChannel b) => Combine(a.UsedTiles(), a, b, (x, y) => x & y);

    public BitChannel Either(BitChannel a, BitChannel b) => Combine(TilesOfEither(a, b), a, b, (x, y) => x | y);

    public BitChannel Except(BitChannel a, BitChannel b) => Combine(a.UsedTiles(), a, b, (x, y) => x & ~y);

    /// <summary>The cells that were switched, or whose colour or finish differs.</summary>
    public BitChannel Changed(Volume start, Volume now) => Make(now.Grid, TilesOfEither(start.On, now.On), (tile, page) =>
    {
        page.Clear();
        MarkDifferences(start.Colours.Read(tile), now.Colours.Read(tile), page);
        foreach (Channel finish in now.WrittenFinishes)
        {
            // A channel that the start lacks is blank there, as every channel is beyond space.
            CellChannel<short> after = now.Numbers(finish);
            MarkDifferences(
                start.FindNumbers(finish) is { } before ? before.Read(tile) : after.Read(now.Grid.Outside), after.Read(tile), page);
        }

        ReadOnlySpan<ulong> wasOn = start.On.Read(tile), isOn = now.On.Read(tile);
        for (int word = 0; word < page.Length; word++)
            page[word] = (page[word] & isOn[word]) | (wasOn[word] ^ isOn[word]);
    });

    /// <summary>The cells of a set that lie at least so deep in a volume's starting surface.</summary>
    public BitChannel Below(BitChannel set, Volume start, float depth) => Both(set, Make(
        set.Grid, set.UsedTiles(), (tile, page) =>
            PackedDistance.MarkAtMost(start.Distances.Read(tile), PackedDistance.Pack(-depth), page)));

    /// <summary>The set and all within some steps of it, through faces alone or through edges and corners too.</summary>
    public BitChannel Around(BitChannel set, int steps = 1, bool byFaces = false) => steps == 0 ? set : Around(
        Make(set.Grid, TilesAround(set.Grid, set.UsedTiles()), (tile, page) => Spread(set, tile, byFaces, page)), steps - 1, byFaces);

    /// <summary>The set in a larger grid, one tile further along each axis.</summary>
    public BitChannel Shifted(BitChannel set, TileGrid larger)
    {
        var shifted = new BitChannel(larger);
        context.ForEach(
            set.UsedTiles(), tile => shifted.Store(larger.TileOf(set.Grid.CornerOf(tile) + new Int3(TileGrid.Side)), set.Read(tile)));
        return shifted;
    }

    private static List<int> TilesOfEither(BitChannel a, BitChannel b) => [.. a.UsedTiles().Union(b.UsedTiles())];

    /// <summary>The tiles, and those that touch them.</summary>
    private static List<int> TilesAround(TileGrid grid, IEnumerable<int> tiles) =>
    [
        .. tiles.SelectMany(tile => Enumerable.Range(0, 27).Select(step =>
                grid.TileOf(grid.CornerOf(tile) + new Int3(step % 3 - 1, step / 3 % 3 - 1, step / 9 - 1) * TileGrid.Side)))
            .Distinct().Where(tile => tile != grid.Outside),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkDifferences<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, Span<ulong> page) where T : IEquatable<T>
    {
        for (int cell = before.CommonPrefixLength(after); cell < after.Length; cell++)
            page[cell >> 6] |= (before[cell].Equals(after[cell]) ? 0UL : 1) << cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(BitChannel set, int tile, bool byFaces, Span<ulong> page)
    {
        var window = new RowWindow(set, set.Grid.CornerOf(tile));
        BitChannel.FillExtent(page, set.Grid.ExtentOf(tile));
        Span<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(page);
        for (int row = 0; row < rows.Length; row++)
        {
            (int y, int z) = (row & 15, row >> 4);
            int own = window.Bits(-1, y, z);
            int beside = window.Bits(-1, y - 1, z) | window.Bits(-1, y + 1, z) | window.Bits(-1, y, z - 1) | window.Bits(-1, y, z + 1);
            int wide = byFaces ? own : own | beside
                | window.Bits(-1, y - 1, z - 1) | window.Bits(-1, y + 1, z - 1)
                | window.Bits(-1, y - 1, z + 1) | window.Bits(-1, y + 1, z + 1);
            rows[row] &= (ushort)(wide | (wide >> 1) | (wide >> 2) | (beside >> 1));
        }
    }

    private BitChannel Combine(List<int> tiles, BitChannel a, BitChannel b, Func<ulong, ulong, ulong> combine) =>
        Make(a.Grid, tiles, (tile, page) =>
        {
            ReadOnlySpan<ulong> first = a.Read(tile), second = b.Read(tile);
            for (int word = 0; word < page.Length; word++)
                page[word] = combine(first[word], second[word]);
        });

    private BitChannel Make(TileGrid grid, List<int> tiles, TileMaker make)
    {
        var set = new BitChannel(grid);
        context.ForEach(tiles, tile =>
        {
            Span<ulong> page = stackalloc ulong[BitChannel.Words];
            make(tile, page);
            set.Store(tile, page);
        });
        return set;
    }
}
