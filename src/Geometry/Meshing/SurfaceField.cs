using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// A smooth field whose zero level is the surface: 0 or less exactly at the on cells, in the units of
/// <see cref="PackedDistance"/>. It is the starting distance itself wherever no cell nearby was switched.
/// </summary>
internal sealed unsafe class SurfaceField
{
    private readonly CellChannel<short> smoothed;
    private readonly bool[] isSmoothed;

    public SurfaceField(Volume volume, WorkContext context)
    {
        context.Report("Meshing", 0);
        Volume = volume;
        smoothed = new CellChannel<short>(volume.Grid, PackedDistance.Far);
        isSmoothed = new bool[volume.Grid.Count + 1];

        var started = new BitChannel(volume.Grid);
        List<int> tiles = TilesNear(FindSwitchedTiles(started, context));
        context.For(tiles.Count, () => new TileSmoother(volume, started), (index, smoother) => smoother.Smooth(tiles[index], smoothed));
    }

    public Volume Volume { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public short* Page(int tile) => (isSmoothed[tile] ? smoothed : Volume.Distances).Page(tile);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(Int3 cell) => Page(Volume.Grid.TileOf(cell))[TileGrid.IndexOf(cell)];

    /// <summary>Fills <paramref name="started"/> with the cells inside the starting surface, and lists the tiles that differ now.</summary>
    private List<int> FindSwitchedTiles(BitChannel started, WorkContext context)
    {
        var tiles = new List<int>();
        for (int tile = 0; tile < Volume.Grid.Count; tile++)
        {
            if (!Volume.On.IsBackground(tile) || !Volume.Distances.IsBackground(tile))
                tiles.Add(tile);
        }

        bool[] switched = new bool[tiles.Count];
        context.For(tiles.Count, index =>
        {
            MarkInside(tiles[index], started);
            switched[index] = !started.Read(tiles[index]).SequenceEqual(Volume.On.Read(tiles[index]));
        });
        return [.. tiles.Where((_, index) => switched[index])];
    }

    private void MarkInside(int tile, BitChannel started)
    {
        short* distances = Volume.Distances.Page(tile);
        if (Volume.Distances.IsUniform(tile))
        {
            started.Fill(tile, *distances <= 0);
            return;
        }

        started.Fill(tile, true);
        ushort* rows = (ushort*)started.WritablePage(tile);
        for (int row = 0; row < TileGrid.Side * TileGrid.Side; row++)
        {
            Vector256<short> inside = Vector256.LessThanOrEqual(Vector256.Load(distances + row * TileGrid.Side), Vector256<short>.Zero);
            rows[row] &= (ushort)inside.ExtractMostSignificantBits();
        }
    }

    private List<int> TilesNear(List<int> switched)
    {
        var near = new List<int>();
        foreach (int tile in switched)
        {
            Int3 corner = Volume.Grid.CornerOf(tile);
            for (int neighbour = 0; neighbour < 27; neighbour++)
            {
                int other = Volume.Grid.TileOf(
                    corner + new Int3(neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1) * TileGrid.Side);
                if (other == Volume.Grid.Outside || isSmoothed[other])
                    continue;
                isSmoothed[other] = true;
                near.Add(other);
            }
        }

        return near;
    }
}
