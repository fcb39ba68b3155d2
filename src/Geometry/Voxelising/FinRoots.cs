using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// A cell that is on because a thin part was thickened, with the way out of that part and its distance, negative, along it.
/// </summary>
internal readonly record struct SwollenCell(Int3 Cell, Vector3 Outwards, float Distance);

/// <summary>
/// Joins thin parts to the solids that they stand on. The cells at a fin's root are nearer to the solid than to the fin,
/// so thickening by the nearest surface passes them over and would leave a slit.
/// </summary>
internal static class FinRoots
{
    public static void Join(List<SwollenCell>[] swollen, BandSource source, Volume volume, WorkContext context)
    {
        var found = new ConcurrentBag<(Int3 Cell, short Distance, Int3 From)>();
        context.For(swollen.Length, job => swollen[job].ForEach(cell => FindBeside(cell, source, volume, found)));

        // Threads found these in any order, so the least must win.
        Channel[] finishes = [.. volume.StoredFinishes];
        foreach ((Int3 cell, short distance, Int3 from) in found
            .OrderBy(root => (root.Distance, volume.Colours[root.From], root.From.Z, root.From.Y, root.From.X))
            .DistinctBy(root => root.Cell))
        {
            (volume.On[cell], volume.Distances[cell], volume.Colours[cell]) = (true, distance, volume.Colours[from]);
            foreach (Channel finish in finishes)
                volume.Numbers(finish)[cell] = volume.Numbers(finish)[from];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindBeside(SwollenCell from, BandSource source, Volume volume, ConcurrentBag<(Int3, short, Int3)> found)
    {
        float width = Vectors.CellWidth(from.Outwards);
        for (int face = 0; face < 6; face++)
        {
            Int3 step = HolePatcher.Step(face), cell = from.Cell + step;
            float distance = from.Distance + Vector3.Dot(from.Outwards, new Vector3(step.X, step.Y, step.Z));
            if (distance > 0 || distance < -width || volume.On[cell] || !volume.Grid.Contains(cell) || !source.Interior.Box.Contains(cell))
                continue;

            // The cell lies in the fin's plane. Does the fin reach it?
            Vector3 above = source.Interior.CentreOf(cell) - from.Outwards * distance;
            if (float.IsFinite(source.Exposed.Tree.AnyHit(above, -from.Outwards, width, new Parallel(from.Outwards))))
                found.Add((cell, PackedDistance.Pack(MathF.Max(distance, -width - distance)), from.Cell));
        }
    }

    private readonly struct Parallel(Vector3 normal) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet) => MathF.Abs(Vector3.Dot(Vectors.Unit(facet.AreaNormal), normal)) > 0.98f;
    }
}
