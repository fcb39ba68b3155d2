using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Maps;

/// <summary>
/// The highest on cell of each column of a volume's starting box, from which maps are made: one point a column,
/// +x rightwards and +z downwards (Mikedakis 2017, sections 2.4.1 and 3.3).
/// </summary>
internal sealed class ColumnTops
{
    private const int Empty = -1;

    private readonly Volume volume;
    private readonly CancellationToken cancellation;
    private readonly Int3 corner;
    private readonly int width, depth;
    private readonly int[] tops;

    public ColumnTops(Volume volume, WorkContext context)
    {
        (this.volume, cancellation) = (volume, context.Cancellation);
        CellBox start = volume.Layout.Start;
        (corner, width, depth) = (volume.Layout.CellAt(start.Min), start.Size.X, start.Size.Z);
        if (Math.Max(width, depth) > Limits.ImageSide)
            throw new InputException($"A map of {width} × {depth} columns is past the limit of {Limits.ImageSide} pixels a side.");

        tops = new int[width * depth];
        Array.Fill(tops, Empty);
        foreach (int tile in volume.On.UsedTiles().Until(cancellation))
            RaiseTo(tile);
    }

    public Volume Volume => volume;

    /// <summary>A number from each top cell.</summary>
    public Raster Read(Func<Int3, float> valueOf, float whereEmpty = 0)
    {
        var raster = new Raster(width, depth);
        Array.Fill(raster.Values, whereEmpty);
        foreach ((int pixel, Int3 cell) in Tops())
            raster.Values[pixel] = valueOf(cell);
        return raster;
    }

    /// <summary>In cells. An empty column has the height of the lowest top.</summary>
    public Raster Heights()
    {
        Raster heights = Read(HeightOf, whereEmpty: float.PositiveInfinity);
        float lowest = heights.Values.Until(cancellation).Where(float.IsFinite).DefaultIfEmpty().Min();
        heights.Values.AsSpan().Replace(float.PositiveInfinity, lowest);
        return heights;
    }

    /// <summary>The colour of each top cell. An empty column is transparent.</summary>
    public RgbaImage TopView((int Width, int Height)? size, WorkContext context)
    {
        Raster cover = Read(_ => 1).Resized(size, context);
        float[][] colour = [.. Enumerable.Range(0, 3)
            .Select(part => Read(cell => PackedColour.Unpack(volume.Colours[cell])[part]).Resized(size, context).Values)];
        var image = new RgbaImage(cover.Width, cover.Height);
        foreach ((int pixel, float share) in cover.Values.Until(cancellation).Index().Where(each => each.Item > 0))
        {
            // Dividing takes out the black of empty columns, which would leave a dark fringe.
            Vector3 mean = new Vector3(colour[0][pixel], colour[1][pixel], colour[2][pixel]) / share;
            image.Set(pixel % cover.Width, pixel / cover.Width, Vector4.Min(new Vector4(mean, share), Vector4.One));
        }

        return image;
    }

    private IEnumerable<(int Pixel, Int3 Cell)> Tops() =>
        from pixel in Enumerable.Range(0, tops.Length).Until(cancellation)
        where tops[pixel] != Empty
        select (pixel, new Int3(corner.X + pixel % width, tops[pixel], corner.Z + pixel / width));

    // Where the starting surface still tops the column it is found to a fraction of a cell, so that slopes have no terraces.
    private float HeightOf(Int3 cell)
    {
        (short inside, short outside) = (volume.Distances[cell], volume.Distances[cell + new Int3(0, 1, 0)]);
        bool untouched = inside <= 0 && outside > 0 && PackedDistance.IsKnown(inside) && PackedDistance.IsKnown(outside);
        return cell.Y + (untouched ? 0.5f + (float)inside / (inside - outside) : 1);
    }

    private void RaiseTo(int tile)
    {
        ReadOnlySpan<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(volume.On.Read(tile));
        Int3 first = volume.Grid.CornerOf(tile);
        for (int z = 0; z < TileGrid.Side; z++)
        {
            for (int y = TileGrid.Side - 1, seen = 0; y >= 0 && seen != ushort.MaxValue; seen |= rows[z * TileGrid.Side + y--])
            {
                for (int bits = rows[z * TileGrid.Side + y] & ~seen; bits != 0; bits &= bits - 1)
                {
                    (int column, int row) = (first.X + BitOperations.TrailingZeroCount(bits) - corner.X, first.Z + z - corner.Z);
                    if ((uint)column < (uint)width && (uint)row < (uint)depth)
                        tops[row * width + column] = Math.Max(tops[row * width + column], first.Y + y);
                }
            }
        }
    }
}
