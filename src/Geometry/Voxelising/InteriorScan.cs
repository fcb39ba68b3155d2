using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Fills an <see cref="Interior"/>: a cell is inside when its winding number does not round to 0. Rays along x count
/// signed crossings of the capped surface, a row of tiles at a time, and the <see cref="HoleField"/> is added near holes.
/// </summary>
internal sealed class InteriorScan(Surface surface, HoleField holes, Interior interior, int tilesAlong)
{
    private const int Side = TileGrid.Side, Rows = Side * Side, Block = 4;

    // For each tile that the surface crosses, how the count changes on reaching each cell.
    private readonly short[]?[] steps = new short[tilesAlong][];
    private readonly Stack<short[]> spareSteps = new();
    private readonly short[] running = new short[Rows];
    private readonly short[] windings = new short[TileGrid.Cells];
    private readonly List<int> found = [];

    public static void Run(Surface surface, HoleField holes, Interior interior, WorkContext context)
    {
        (Int3 first, Int3 count) = interior.TilesAround(0);
        context.For(count.Y * count.Z, () => new InteriorScan(surface, holes, interior, count.X),
            (row, scan) => scan.ScanRow((first + new Int3(0, row % count.Y, row / count.Y)) * Side));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanRow(Int3 corner)
    {
        Int3 origin = corner - interior.Box.Min;
        Bounds beam = Bounds.OfCentres(new Int3(-1, origin.Y, origin.Z), new Int3(interior.Box.Size.X + 2, Side, Side));
        surface.Tree.Collect(beam, found);
        foreach (int triangle in found)
        {
            if (!surface.IsSheet[triangle])
                AddCrossings(surface.Facets[triangle], origin);
        }

        holes.Caps.Collect(beam, found);
        foreach (int cap in found)
            AddCrossings(holes.Caps.Facets[cap], origin);

        Array.Clear(running);
        for (int along = 0; along < tilesAlong; along++)
        {
            surface.Cancellation.ThrowIfCancellationRequested();
            ScanTile(corner + new Int3(along * Side, 0, 0), steps[along]);
            if (steps[along] is not { } used)
                continue;
            Array.Clear(used);
            spareSteps.Push(used);
            steps[along] = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCrossings(in Facet facet, Int3 origin)
    {
        Bounds bounds = facet.Bounds;
        Int3 first = Int3.Max(Vectors.CellOf(bounds.Min + new Vector3(0.49f)) - origin, default);
        Int3 last = Int3.Min(Vectors.CellOf(bounds.Max - new Vector3(0.49f)) - origin, new Int3(Side - 1));
        for (int z = first.Z; z <= last.Z; z++)
        {
            double rayZ = origin.Z + z + 0.5 + HoleField.NudgeZ, az = facet.A.Z - rayZ, bz = facet.B.Z - rayZ, cz = facet.C.Z - rayZ;
            for (int y = first.Y; y <= last.Y; y++)
            {
                // Two triangles compute their shared edge's term from the same numbers, so a ray meets exactly one.
                double rayY = origin.Y + y + 0.5 + HoleField.NudgeY, ay = facet.A.Y - rayY, by = facet.B.Y - rayY, cy = facet.C.Y - rayY;
                double a = by * cz - bz * cy, b = cy * az - cz * ay, c = ay * bz - az * by;
                if (!(a > 0 && b > 0 && c > 0) && !(a < 0 && b < 0 && c < 0))
                    continue;
                double crossing = (a * facet.A.X + b * facet.B.X + c * facet.C.X) / (a + b + c);
                int x = Math.Max(0, (int)Math.Ceiling(crossing - 0.5 - HoleField.NudgeX) - origin.X);
                if (x / Side >= tilesAlong)
                    continue;
                short[] tile = steps[x / Side] ??= spareSteps.TryPop(out short[]? spare) ? spare : new short[TileGrid.Cells];
                tile[TileGrid.IndexOf(new Int3(x, y, z))] += (short)(a < 0 ? 1 : -1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanTile(Int3 corner, short[]? tileSteps)
    {
        int tile = interior.Grid.TileOf(corner);
        int? correction = holes.RoundedThroughout(interior.CentresOf(corner, Side));
        if (tileSteps is null && correction is int whole && !running.AsSpan().ContainsAnyExcept(running[0]))
        {
            if (running[0] + whole == 0)
                return;
            if (interior.Box.Contains(corner) && interior.Box.Contains(corner + new Int3(Side - 1)))
            {
                interior.Cells.Fill(tile, true);
                return;
            }
        }

        for (int row = 0; row < Rows; row++)
        {
            short count = running[row];
            if (tileSteps is null || Vector256.Create(tileSteps, row * Side) == Vector256<short>.Zero)
            {
                Vector256.Create(count).CopyTo(windings, row * Side);
                continue;
            }

            for (int index = row * Side; index < (row + 1) * Side; index++)
                windings[index] = count += tileSteps[index];
            running[row] = count;
        }

        if (correction is null)
            CorrectNearHoles(corner);
        if (correction is null || (holes.IsOpen && !(interior.Box.Contains(corner) && interior.Box.Contains(corner + new Int3(Side - 1)))))
            interior.TilesAtHoles.Add(tile);
        Store(tile, corner, (short)(correction ?? 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CorrectNearHoles(Int3 corner)
    {
        Span<Vector3> centres = stackalloc Vector3[Block * Block * Block];
        Span<double> field = stackalloc double[centres.Length];
        for (int block = 0; block < TileGrid.Cells / centres.Length; block++)
        {
            Int3 first = corner + Offset(block) * Block;
            if (holes.RoundedThroughout(interior.CentresOf(first, Block)) is int whole)
            {
                if (whole == 0)
                    continue;
                field.Fill(whole);
            }
            else
            {
                for (int cell = 0; cell < centres.Length; cell++)
                    centres[cell] = interior.CentreOf(first + Offset(cell));
                holes.Evaluate(centres, field);
            }

            for (int cell = 0; cell < centres.Length; cell++)
                windings[TileGrid.IndexOf(first + Offset(cell))] += (short)Math.Round(field[cell]);
        }

        static Int3 Offset(int index) => new(index & 3, (index >> 2) & 3, index >> 4);
    }

    /// <summary>Sets the bits of the cells that are inside, and within both space and the surface's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int tile, Int3 corner, short correction)
    {
        Int3 first = Int3.Max(interior.Box.Min - corner, default);
        Int3 end = Int3.Min(interior.Box.Min + interior.Box.Size - corner, interior.Grid.ExtentOf(tile));
        uint allowed = (1u << end.X) - (1u << first.X);
        Span<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(interior.Cells.Write(tile));
        Vector256<short> deepest = Vector256<short>.Zero;
        for (int z = first.Z; z < end.Z; z++)
        {
            for (int row = z * Side + first.Y; row < z * Side + end.Y; row++)
            {
                Vector256<short> winding = Vector256.Create(windings, row * Side) + Vector256.Create(correction);
                rows[row] = (ushort)(~Vector256.Equals(winding, Vector256<short>.Zero).ExtractMostSignificantBits() & allowed);
                deepest = Vector256.Max(deepest, Vector256.Abs(winding));
            }
        }

        if (Vector256.GreaterThanAny(deepest, Vector256<short>.One))
            interior.HasOverlaps = true;
        interior.Cells.Compact(tile);
    }
}
