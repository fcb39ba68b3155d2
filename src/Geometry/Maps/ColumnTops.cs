using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Maps;

/// <summary>
/// The highest on cell of each column of a volume's starting box, and the maps made from them: one pixel a column,
/// +x rightwards and +z downwards (Mikedakis 2017, sections 2.4.1 and 3.3).
/// </summary>
internal sealed class ColumnTops
{
    private const int Empty = -1;

    private readonly Volume volume;
    private readonly Int3 corner;
    private readonly int width, depth;
    private readonly int[] tops;

    public ColumnTops(Volume volume, WorkContext context)
    {
        this.volume = volume;
        CellBox start = volume.Layout.Start;
        (corner, width, depth) = (volume.Layout.CellAt(start.Min), start.Size.X, start.Size.Z);
        if (Math.Max(width, depth) > Limits.ImageSide)
            throw new InputException($"A map of {width} × {depth} columns is past the limit of {Limits.ImageSide} pixels a side.");

        tops = new int[width * depth];
        Array.Fill(tops, Empty);
        foreach (int tile in volume.On.UsedTiles())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            RaiseTo(tile);
        }
    }

    /// <summary>Black is the lowest top, or an empty column, and white the highest. Both heights are given in the model's units.</summary>
    public (GreyImage Image, double Black, double White) Heightmap()
    {
        (float lowest, float highest) = (float.MaxValue, 0);
        foreach ((_, Int3 cell) in Tops())
            (lowest, highest) = (MathF.Min(lowest, HeightOf(cell)), MathF.Max(highest, HeightOf(cell)));
        lowest = MathF.Min(lowest, highest);

        var image = new GreyImage(width, depth);
        foreach ((int pixel, Int3 cell) in Tops())
            image.Levels[pixel] = highest > lowest
                ? (ushort)((HeightOf(cell) - lowest) / (highest - lowest) * ushort.MaxValue + 0.5f)
                : ushort.MaxValue;
        return (image, InModel(lowest), InModel(highest));

        double InModel(float cells) =>
            volume.Layout.Placement.OriginY + ((double)cells + volume.Space.Min.Y) * volume.Layout.Placement.CellSize;
    }

    /// <summary>The state of each top cell: black for 0 or less, and white for 1 or for the map's largest value if that is more.</summary>
    public (int Width, int Height, byte[] Levels) Splatmap(StateChannel state)
    {
        float white = Tops().Select(top => state[top.Cell]).Where(float.IsFinite).Append(1).Max();
        byte[] levels = new byte[tops.Length];
        foreach ((int pixel, Int3 cell) in Tops())
            levels[pixel] = state[cell] > 0
                ? (byte)Math.Clamp(state[cell] / white * byte.MaxValue + 0.5f, 1, byte.MaxValue)
                : byte.MinValue;
        return (width, depth, levels);
    }

    /// <summary>The colour of each top cell. An empty column is transparent.</summary>
    public RgbaImage TopView()
    {
        var image = new RgbaImage(width, depth);
        foreach ((int pixel, Int3 cell) in Tops())
            image.Set(pixel % width, pixel / width, new Vector4(PackedColour.Unpack(volume.Colours[cell]), 1));
        return image;
    }

    private IEnumerable<(int Pixel, Int3 Cell)> Tops() =>
        from pixel in Enumerable.Range(0, tops.Length)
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
