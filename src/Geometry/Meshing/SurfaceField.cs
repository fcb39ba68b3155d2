using System.Runtime.CompilerServices;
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
        List<int> tiles = TilesNear(FindSwitchedTiles(started, context).Until(context.Cancellation));
        context.For(tiles.Count, () => new TileSmoother(volume, started), (index, smoother) => smoother.Smooth(tiles[index], smoothed));
    }

    public Volume Volume { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public short* Page(int tile) => (isSmoothed[tile] ? smoothed : Volume.Distances).Page(tile);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(Int3 cell) => Page(Volume.Grid.TileOf(cell))[TileGrid.IndexOf(cell)];

    /// <summary>
    /// Lists the tiles whose cells are not those inside the starting surface. If there are any, <paramref name="started"/> gets
    /// the cells inside.
    /// </summary>
    private List<int> FindSwitchedTiles(BitChannel started, WorkContext context)
    {
        List<int> tiles = Volume.On.UsedTiles();
        tiles.AddRange(Volume.Distances.UsedTiles().FindAll(Volume.On.IsBackground));
        bool[] isSwitched = new bool[Volume.Grid.Count];
        context.ForEach(tiles, tile => isSwitched[tile] = NoteIfSwitched(tile, started));
        List<int> switched = tiles.FindAll(tile => isSwitched[tile]);
        if (switched.Count > 0)
            context.ForEach(tiles.FindAll(tile => !isSwitched[tile]), tile => started.CopyFrom(Volume.On, tile));
        return switched;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool NoteIfSwitched(int tile, BitChannel started)
    {
        ReadOnlySpan<short> distances = Volume.Distances.Read(tile);
        if (Volume.Distances.IsUniform(tile) && distances[0] <= 0 && Volume.On.IsFull(tile))
            return false;
        Span<ulong> inside = stackalloc ulong[BitChannel.Words];
        Volume.MarkInside(tile, inside);
        if (inside.SequenceEqual(Volume.On.Read(tile)))
            return false;
        started.Store(tile, inside);
        return true;
    }

    private List<int> TilesNear(IEnumerable<int> switched)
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
