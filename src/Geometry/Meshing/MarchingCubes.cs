using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// The smooth surface of a volume (Lorensen and Cline, "Marching Cubes", 1987). The on bits alone decide its topology;
/// the field only slides each vertex along the edge between an on and an off cell. A first pass counts, so that the
/// second writes straight into the finished arrays.
/// </summary>
internal sealed class MarchingCubes
{
    private const int Side = TileGrid.Side;
    private const int Rows = Side * Side;
    private const int Apron = Side + 1;

    // Vertices stay this far from the ends of their edges, so that no two coincide.
    private const float EndGap = 0.02f;

    private readonly SurfaceField field;
    private readonly Volume volume;
    private readonly SurfaceBlocks blocks;
    private readonly CutRow[] cuts;
    private readonly int[] firstVertex, firstTriangle;

    private MarchingCubes(SurfaceField field)
    {
        this.field = field;
        volume = field.Volume;
        blocks = new SurfaceBlocks(volume.On);
        cuts = LargeArray.Of<CutRow>(blocks.Corners.Length * Rows);
        firstVertex = new int[blocks.Corners.Length];
        firstTriangle = new int[blocks.Corners.Length];
    }

    /// <summary>A closed, manifold mesh with vertex colours, in cells: cell (0, 0, 0) covers 0 to 1.</summary>
    public static Mesh Build(SurfaceField field, WorkContext context) => new MarchingCubes(field).Build(context);

    private Mesh Build(WorkContext context)
    {
        int count = blocks.Corners.Length;
        context.Report("Meshing", 0.2);
        context.For(count, Count);
        long vertices = SumInPlace(firstVertex), triangles = SumInPlace(firstTriangle);
        MeshSize.Check(triangles, bytesEach: 24, volume);

        var mesh = new Mesh
        {
            Positions = LargeArray.Of<Vector3>((int)vertices),
            Colours = LargeArray.Of<Vector3>((int)vertices),
            Triangles = LargeArray.Of<int>((int)triangles * 3),
        };
        context.Report("Meshing", 0.4);
        context.For(count, block =>
        {
            PlaceVertices(block, mesh);
            JoinVertices(block, mesh.Triangles);
        });
        context.Report("Meshing", 1);
        return mesh;
    }

    private static long SumInPlace(int[] counts)
    {
        long sum = 0;
        for (int index = 0; index < counts.Length; index++)
            (counts[index], sum) = ((int)sum, sum + counts[index]);
        return sum;
    }

    /// <summary>The block's 17 × 17 rows of 17 cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ReadCells(int block, Span<int> cells)
    {
        for (int step = 0; step < 8; step += 2)
        {
            ushort* own = (ushort*)volume.On.Page(volume.Grid.TileOf(blocks.Corners[block] - SurfaceBlocks.Step(step)));
            ushort* before = (ushort*)volume.On.Page(volume.Grid.TileOf(blocks.Corners[block] - SurfaceBlocks.Step(step + 1)));
            int lowY = -((step >> 1) & 1), lowZ = -(step >> 2);
            for (int z = lowZ; z < (lowZ + 1) * Side; z++)
            {
                for (int y = lowY; y < (lowY + 1) * Side; y++)
                {
                    int row = (z & 15) * Side + (y & 15);
                    cells[(z + 1) * Apron + y + 1] = (own[row] << 1) | (before[row] >> 15);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int block)
    {
        Span<int> cells = stackalloc int[Apron * Apron];
        ReadCells(block, cells);
        byte[][] cases = CubeCases.Edges;
        int vertices = 0, corners = 0;
        for (int row = 0; row < Rows; row++)
        {
            var cubes = new CubeRow(cells, row);
            CutRow cut = cuts[block * Rows + row] = cubes.Cuts(vertices);
            vertices += BitOperations.PopCount(cut.Edges);
            for (int mixed = cubes.Mixed; mixed != 0; mixed &= mixed - 1)
                corners += cases[cubes.Case(BitOperations.TrailingZeroCount(mixed))].Length;
        }

        (firstVertex[block], firstTriangle[block]) = (vertices, corners / 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceVertices(int block, Mesh mesh)
    {
        int vertex = firstVertex[block];
        for (int row = 0; row < Rows; row++)
        {
            for (ulong edges = cuts[block * Rows + row].Edges; edges != 0; edges &= edges - 1, vertex++)
            {
                int edge = BitOperations.TrailingZeroCount(edges);
                Int3 high = blocks.Corners[block] + new Int3(edge % Side, row % Side, row / Side), step = Int3.Along(edge / Side, 1);
                int atHigh = field.At(high), atLow = field.At(high - step);

                // Beyond space there is no distance, and the surface is the wall of space itself.
                float back = Math.Max(Math.Abs(atHigh), Math.Abs(atLow)) >= PackedDistance.Far
                    ? 0.5f
                    : float.ClampNative(atHigh / (float)(atHigh - atLow), EndGap, 1 - EndGap);
                mesh.Positions[vertex] = high.Centre() - step.ToVector() * back;
                mesh.Colours![vertex] = PackedColour.Unpack(volume.Colours[atHigh <= 0 ? high : high - step]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinVertices(int block, int[] triangles)
    {
        Span<int> owners = stackalloc int[8];
        for (int step = 0; step < 8; step++)
            owners[step] = blocks.PlaceOf(blocks.Corners[block] - SurfaceBlocks.Step(step));

        Span<int> cells = stackalloc int[Apron * Apron];
        ReadCells(block, cells);
        byte[][] cases = CubeCases.Edges;
        int next = firstTriangle[block] * 3;
        for (int row = 0; row < Rows; row++)
        {
            var cubes = new CubeRow(cells, row);
            for (int mixed = cubes.Mixed; mixed != 0; mixed &= mixed - 1)
            {
                int cube = BitOperations.TrailingZeroCount(mixed);
                foreach (int edge in cases[cubes.Case(cube)])
                {
                    // The edge's higher cell, which at −1 lies in the block before.
                    int x = cube - 1 + ((edge >> 2) & 1), y = (row & 15) - 1 + ((edge >> 3) & 1), z = (row >> 4) - 1 + (edge >> 4);
                    int owner = owners[(x >>> 31) | (y >>> 31 << 1) | (z >>> 31 << 2)];
                    CutRow cut = cuts[owner * Rows + (z & 15) * Side + (y & 15)];
                    triangles[next++] = firstVertex[owner] + cut.VertexOf((edge & 3) * Side + (x & 15));
                }
            }
        }
    }

    /// <summary>The cut edges that end at a row of cells: 16 bits for each axis, then the count of the block's earlier vertices.</summary>
    private readonly struct CutRow(ulong packed)
    {
        public ulong Edges => packed & 0xFFFF_FFFF_FFFF;

        public int VertexOf(int edge) => (int)(packed >> 48) + BitOperations.PopCount(packed & ((1UL << edge) - 1));
    }

    /// <summary>The 16 cubes whose highest corners are a row of cells. Bit 0 of each field is the cell before the row.</summary>
    private readonly struct CubeRow
    {
        private readonly int diagonal, behind, below, own;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public CubeRow(ReadOnlySpan<int> cells, int row)
        {
            int first = row + (row >> 4);
            (diagonal, behind, below, own) = (cells[first], cells[first + 1], cells[first + Apron], cells[first + Apron + 1]);
        }

        /// <summary>A bit for each cube with both on and off corners.</summary>
        public int Mixed
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                int any = diagonal | behind | below | own, all = diagonal & behind & below & own;
                return (any | (any >> 1)) & ~(all & (all >> 1)) & 0xFFFF;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Case(int cube) =>
            ((diagonal >> cube) & 3) | (((behind >> cube) & 3) << 2) | (((below >> cube) & 3) << 4) | (((own >> cube) & 3) << 6);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public CutRow Cuts(int earlier) => new(
            (ushort)(own ^ (own >> 1)) | ((ulong)(ushort)((own ^ below) >> 1) << 16) | ((ulong)(ushort)((own ^ behind) >> 1) << 32)
            | ((ulong)earlier << 48));
    }
}
