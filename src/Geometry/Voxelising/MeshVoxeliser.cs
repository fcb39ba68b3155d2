using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>Turns a mesh, however untidy, into the solid that a person sees in it.</summary>
internal static class MeshVoxeliser
{
    private const string Stage = "Voxelising";

    /// <summary>With <paramref name="paintOutside"/>, off cells near the surface get its colour too.</summary>
    public static Volume Run(Mesh mesh, string path, VolumeLayout layout, LoadOptions options, WorkContext context,
        bool paintOutside = false)
    {
        context.Report(Stage, 0);
        (CellBox box, Vector3[] points) = MeshFit.Place(mesh, layout)
            ?? throw InputException.InFile(
                path, null, "the model is millions of cells across, or that far from the main one. Do they use the same units?");
        MemoryEstimate.Of(mesh, points, box, layout.Space.Size, options).Require(MemoryLimit.Available, layout.Start.Size.Largest, path);
        var volume = new Volume(layout) { KnownDepth = options.KnownDepth };
        var surface = new Surface(mesh, points, context.Cancellation);
        if (surface.Count == 0)
            throw InputException.InFile(path, null, "every triangle has collapsed to a line or a point.");
        context.Report(Stage, 0.1);

        var interior = new Interior(volume.Grid, box);
        int patches = Orientation.Repair(surface, context);
        if (options.Fill == Fill.Shell)
            Array.Fill(surface.IsSheet, true);
        Bounds reach = interior.CentresOf(new Int3(-TileGrid.Side), volume.Grid.Size.Largest + 2 * TileGrid.Side);
        IReadOnlyList<Material> looks = Cutouts.Apply(surface, reach, path, context);
        var holes = new HoleField(HoleCaps.Find(surface), context.Cancellation);
        if (options.Fill != Fill.Shell)
            InteriorScan.Run(surface, holes, interior, context);
        bool hasParts = options.Fill != Fill.Shell && (patches > 1 || interior.HasOverlaps);
        ExposedSurface exposed = hasParts || holes.IsOpen || surface.Remains is not null
            ? ExposedSurface.Find(surface, holes, interior, hasParts, context)
            : ExposedSurface.Whole(surface);

        var paint = new SurfacePaint(surface, looks, volume.MaterialNames);
        var source = new BandSource(surface, exposed, interior, new ThinParts(exposed.Tree, holes, interior), paint)
        {
            Frames = options.Frames ? new CornerFrames(surface, layout.Placement.ZUp) : null,
            Finish = options.Finishes && SurfaceFinish.ChannelsOf(mesh) > 0 ? new SurfaceFinish(surface, paint) : null,
            PaintsOutside = paintOutside,
        };
        WriteTiles(source, volume, context);
        return volume;
    }

    private static void WriteTiles(BandSource source, Volume volume, WorkContext context)
    {
        (Int3 first, Int3 count) = source.Interior.TilesAround(PackedDistance.Band + 1);
        int rows = count.Y * count.Z, done = 0;
        var swollen = new List<SwollenCell>[rows];
        context.For(rows, () => new BandPass(source, volume), (row, pass) =>
        {
            swollen[row] = pass.WriteRow((first + new Int3(0, row % count.Y, row / count.Y)) * TileGrid.Side, count.X);
            context.Report(Stage, 0.2 + 0.8 * Interlocked.Increment(ref done) / rows);
        });
        FinRoots.Join(swollen, source, volume, context);
    }
}
