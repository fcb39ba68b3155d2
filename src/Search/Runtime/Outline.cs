using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Discovery;

/// <summary>
/// How far a shape reaches from its centre of mass in each of 216 directions, the squares on the faces of a cube. A ball reaches
/// equally far in all by Euclid's distance, and an octahedron by the Manhattan distance, however porous or hollow they are.
/// </summary>
internal sealed class Outline
{
    private const int Squares = 6;
    private const int Directions = 6 * Squares * Squares;

    private readonly float[] squaredEuclid = new float[Directions];
    private readonly float[] manhattan = new float[Directions];
    private readonly Vector3[] tips = new Vector3[Directions];

    public Outline(BitChannel on)
    {
        (Cells, Bounds, Vector3 centre) = Weigh(on);
        Array.Fill(tips, centre);
        foreach (int tile in on.UsedTiles())
            Reach(MemoryMarshal.Cast<ulong, ushort>(on.Read(tile)), on.Grid.CornerOf(tile), centre);
        int[] open = DirectionsIn(on.Grid.Size);
        Sphere = Evenness(Array.ConvertAll(open, direction => Math.Sqrt(squaredEuclid[direction])));
        Octahedron = Evenness(Array.ConvertAll(open, direction => (double)manhattan[direction]));
    }

    public long Cells { get; }

    /// <summary>The box round the on cells, counted from the corner of space.</summary>
    public CellBox Bounds { get; }

    public double Sphere { get; }

    public double Octahedron { get; }

    /// <summary>The farthest cell in each direction.</summary>
    public IReadOnlyList<Vector3> Tips => tips;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Cells, CellBox Bounds, Vector3 Centre) Weigh(BitChannel on)
    {
        long cells = 0, sumX = 0, sumY = 0, sumZ = 0;
        (Int3 min, Int3 max) = (on.Grid.Size, default);
        foreach (int tile in on.UsedTiles())
        {
            Int3 corner = on.Grid.CornerOf(tile);
            ReadOnlySpan<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(on.Read(tile));
            for (int row = 0; row < rows.Length; row++)
            {
                uint bits = rows[row];
                if (bits == 0)
                    continue;
                Int3 start = corner + TileGrid.OffsetOf(row * TileGrid.Side);
                long count = BitOperations.PopCount(bits);
                (cells, sumX, sumY, sumZ) = (cells + count, sumX + count * start.X, sumY + count * start.Y, sumZ + count * start.Z);
                min = Int3.Min(min, start + Int3.Along(0, BitOperations.TrailingZeroCount(bits)));
                max = Int3.Max(max, start + Int3.Along(0, BitOperations.Log2(bits)));
                for (; bits != 0; bits &= bits - 1)
                    sumX += BitOperations.TrailingZeroCount(bits);
            }
        }

        return cells == 0 ? default : (cells, new CellBox(min, max - min + new Int3(1)), new Vector3(sumX, sumY, sumZ) / cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reach(ReadOnlySpan<ushort> rows, Int3 corner, Vector3 centre)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            for (uint bits = rows[row]; bits != 0; bits &= bits - 1)
            {
                Int3 cell = corner + TileGrid.OffsetOf(row * TileGrid.Side + BitOperations.TrailingZeroCount(bits));
                (float x, float y, float z) = (cell.X - centre.X, cell.Y - centre.Y, cell.Z - centre.Z);
                int direction = DirectionOf(x, y, z);
                (float squared, float walked) = (x * x + y * y + z * z, MathF.Abs(x) + MathF.Abs(y) + MathF.Abs(z));
                if (walked > manhattan[direction])
                    manhattan[direction] = walked;
                if (squared > squaredEuclid[direction])
                    (squaredEuclid[direction], tips[direction]) = (squared, new Vector3(cell.X, cell.Y, cell.Z));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DirectionOf(float x, float y, float z)
    {
        (int axis, float along, float u, float v) = MathF.Abs(x) >= MathF.Abs(y) ? (0, x, y, z) : (1, y, x, z);
        if (MathF.Abs(z) > MathF.Abs(along))
            (axis, along, u, v) = (2, z, x, y);
        float scale = Squares / 2 / (MathF.Abs(along) + 0.5f);
        int column = Math.Min((int)(u * scale + Squares / 2), Squares - 1), row = Math.Min((int)(v * scale + Squares / 2), Squares - 1);
        return ((2 * axis + (along < 0 ? 1 : 0)) * Squares + column) * Squares + row;
    }

    // In a flat space most directions can hold nothing, and must not count against the shape.
    private static int[] DirectionsIn(Int3 size)
    {
        IEnumerable<int> Along(int side) => side > 1 ? Enumerable.Range(-Squares, 2 * Squares + 1) : [0];
        return size is { X: > 1, Y: > 1, Z: > 1 }
            ? [.. Enumerable.Range(0, Directions)]
            : [.. (from x in Along(size.X) from y in Along(size.Y) from z in Along(size.Z) select DirectionOf(x, y, z)).Distinct()];
    }

    /// <summary>1, less the mean distance from the median as a share of the median.</summary>
    private static double Evenness(double[] reaches)
    {
        Array.Sort(reaches);
        double median = reaches[reaches.Length / 2];
        return median > 0 ? Math.Max(0, 1 - reaches.Average(reach => Math.Abs(reach - median)) / median) : 0;
    }
}
