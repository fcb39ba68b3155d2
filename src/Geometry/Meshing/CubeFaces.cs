using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>Coplanar cell faces, merged.</summary>
/// <param name="Side">Which way it faces: twice the axis, plus 1 if towards the axis's higher end.</param>
/// <param name="Plane">Its place along that axis.</param>
/// <param name="U">Its first place along the next axis.</param>
/// <param name="V">Its first place along the axis after that.</param>
/// <param name="Width">Its length along u.</param>
/// <param name="Height">Its length along v.</param>
/// <param name="Colour">The <see cref="PackedColour"/> of its cells, if they were merged by colour.</param>
internal readonly record struct CubeFace(int Side, int Plane, int U, int V, int Width, int Height, uint Colour)
{
    /// <summary>The point this far from its first corner.</summary>
    public Int3 Point(int u, int v) => (Side / 2) switch
    {
        0 => new Int3(Plane, U + u, V + v),
        1 => new Int3(V + v, Plane, U + u),
        _ => new Int3(U + u, V + v, Plane),
    };
}

/// <summary>Finds the faces between on and off cells, and merges them into rectangles: first along rows, then equal rows.</summary>
internal static class CubeFaces
{
    private const int PlaceBits = 21;
    private const int PlaceMask = (1 << PlaceBits) - 1;

    public static List<CubeFace> Find(Volume volume, bool byColour, WorkContext context)
    {
        IEnumerable<int> tiles = volume.On.UsedTiles().Until(context.Cancellation);
        long[] counts = new long[6];
        context.For(6, side => VisitRows(volume, tiles, side, (_, exposed) => counts[side] += BitOperations.PopCount((uint)exposed)));
        MeshSize.Check(2 * counts.Sum(), bytesEach: 80, volume);

        var sides = new List<CubeFace>[6];
        context.For(6, side =>
        {
            long[] cells = CellsWithFaces(volume, tiles, side, (int)counts[side]);
            Cancellable.Sort(cells, context.Cancellation);
            sides[side] = Merge(volume, side, cells, byColour, context.Cancellation);
        });
        return [.. sides.SelectMany(faces => faces)];
    }

    /// <summary>Gives the first cell of each row that has faces on this side, and a bit for each of those.</summary>
    private static void VisitRows(Volume volume, IEnumerable<int> tiles, int side, Action<Int3, int> visit)
    {
        Int3 step = Int3.Along(side / 2, side % 2 * 2 - 1);
        foreach (int tile in tiles)
        {
            Int3 corner = volume.Grid.CornerOf(tile);
            if (volume.On.IsFull(tile) && volume.On.IsFull(volume.Grid.TileOf(corner + step * TileGrid.Side)))
                continue;
            var window = new RowWindow(volume.On, corner);
            for (int row = 0; row < TileGrid.Side * TileGrid.Side; row++)
            {
                int y = row & 15, z = row >> 4;
                int exposed = window.Bits(0, y, z) & ~(window.Bits(-1, y + step.Y, z + step.Z) >> (1 + step.X)) & 0xFFFF;
                if (exposed != 0)
                    visit(corner + new Int3(0, y, z), exposed);
            }
        }
    }

    /// <summary>The cells with a face on this side, each as its plane, v and u in one number.</summary>
    private static long[] CellsWithFaces(Volume volume, IEnumerable<int> tiles, int side, int count)
    {
        long[] cells = new long[count];
        int axis = side / 2, next = 0;
        VisitRows(volume, tiles, side, (first, exposed) =>
        {
            for (; exposed != 0; exposed &= exposed - 1)
            {
                Int3 cell = first + new Int3(BitOperations.TrailingZeroCount(exposed), 0, 0);
                cells[next++] = ((long)cell[axis] << (2 * PlaceBits)) | ((long)cell[(axis + 2) % 3] << PlaceBits)
                    | (long)cell[(axis + 1) % 3];
            }
        });
        return cells;
    }

    private static List<CubeFace> Merge(Volume volume, int side, long[] cells, bool byColour, CancellationToken cancellation)
    {
        var faces = new List<CubeFace>();

        // The rectangles that a later row may extend, by the cell at which that row must start.
        var open = new Dictionary<long, int>();
        for (int first = 0, width; first < cells.Length; first += width)
        {
            cancellation.ThrowIfCancellationRequested();
            long cell = cells[first];
            uint colour = ColourOf(cell);
            for (width = 1; first + width < cells.Length && cells[first + width] == cell + width && ColourOf(cell + width) == colour;)
                width++;
            if (open.Remove(cell, out int index) && faces[index].Width == width && faces[index].Colour == colour)
            {
                faces[index] = faces[index] with { Height = faces[index].Height + 1 };
            }
            else
            {
                index = faces.Count;
                faces.Add(FaceAt(cell, side % 2) with { Width = width, Colour = colour });
            }

            open[cell + (1L << PlaceBits)] = index;
        }

        return faces;

        CubeFace FaceAt(long cell, int lift) =>
            new(side, (int)(cell >> (2 * PlaceBits)) + lift, (int)cell & PlaceMask, (int)(cell >> PlaceBits) & PlaceMask, 1, 1, 0);

        uint ColourOf(long cell) => byColour ? volume.Colours[FaceAt(cell, 0).Point(0, 0)] : 0;
    }
}
