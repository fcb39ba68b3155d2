using System.Diagnostics;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>The forms of a volume's surface, in the model's units. Each is made when it is first asked for, and kept.</summary>
internal sealed class Surfaces(Volume volume, ExportOptions options, WorkContext context)
{
    // In cells: how far a surface may stray to save triangles that the budget would allow.
    private const float Error = 0.3f;

    private readonly Stopwatch clock = new();
    private SurfaceField? surfaceField;
    private KeptSurfaces? kept;

    // In cells.
    private Mesh? full, reduced, painted;

    private Mesh? shape, coloured, textured;
    private Scene? keptScene;

    /// <summary>The time spent making surfaces so far.</summary>
    public TimeSpan Time => clock.Elapsed;

    /// <summary>The triangles of the surface; 0 if none was asked for.</summary>
    public int Triangles => keptScene is not null ? Kept.Triangles : (textured ?? painted ?? shape ?? coloured ?? full)?.TriangleCount ?? 0;

    /// <summary>Closed, with shared vertices.</summary>
    public Mesh Shape => shape ??= Timed(() => options.GivesBack ? Textured : Placed(Reduced));

    /// <summary>With a colour at each vertex.</summary>
    public Mesh Coloured => coloured ??= Timed(() =>
        options.GivesBack ? Textured with { Colours = VertexColours.Of(Textured) } : Placed(IsCubes ? ColouredCubes() : Reduce(error: 0)));

    /// <summary>With UVs, normals and materials; or with vertex colours, if no texture could hold it.</summary>
    public Mesh Textured => textured ??= Timed(() => options.GivesBack ? Kept.Flat : Placed(Painted));

    /// <summary>With nodes and all else that glTF can hold, in metres.</summary>
    public Scene Scene => options.GivesBack
        ? keptScene ??= Timed(() => Kept.Scene.Moved(CellSpace.ToMetres(volume.Layout.Unit)))
        : MeshScene.Of(Timed(() => CellSpace.ToModel(Painted, volume.Layout.InMetres(), context)), null);

    /// <summary>What a picture should show: every detail, unless the user chose a budget and so wants to see its effect.</summary>
    public Mesh ForPicture =>
        options.GivesBack ? Textured
        : IsCubes ? Coloured
        : options.Triangles is null or ExportOptions.AllTriangles ? Timed(() => Placed(Full))
        : Textured;

    private bool IsCubes => options.Surface == SurfaceStyle.Cubes;

    private KeptSurfaces Kept => kept ??= new KeptSurfaces(
        options.Original ?? throw new InputException("Keeping, baking and masks need the model that the volume was made from."),
        options.Keep && volume.CountCells() == 0 ? throw NoSurface() : volume, options, context);

    private SurfaceField Field => surfaceField ??= new SurfaceField(volume, context);

    private Mesh Full =>
        full ??= NotEmpty(IsCubes ? CubeMesher.Build(volume, byColour: false, context) : MarchingCubes.Build(Field, context));

    private Mesh Reduced => reduced ??= Reduce(options.Triangles == ExportOptions.AllTriangles ? 0 : Error);

    private Mesh Painted => painted ??= Texture();

    /// <summary>A state in the original model's UVs.</summary>
    public (int Width, int Height, byte[] Levels) Mask(StateChannel state) =>
        Timed(() => Kept.Model.Mask(state, inSourceUvs: !options.GivesBack));

    /// <summary>What a format would lose of the model and of the result, each as a few words.</summary>
    public IEnumerable<string> LossesIn(Carries format) =>
    [
        .. options.GivesBack ? Kept.LossesIn(format) : [],
        .. volume.WrittenFinishes.Where(finish => format == Carries.Colours && finish != Channel.Bare).Select(finish => finish.Word),
        .. options.Occlusion && format < Carries.Materials ? ["the baked occlusion"] : Array.Empty<string>(),
    ];

    private static InputException NoSurface() => new("No cell is on, so there is no surface to write.");

    private static Mesh NotEmpty(Mesh mesh) => mesh.TriangleCount > 0 ? mesh : throw NoSurface();

    private Mesh Placed(Mesh mesh) => CellSpace.ToModel(mesh, volume.Layout, context);

    private Mesh ColouredCubes() => WarnIfOver(NotEmpty(CubeMesher.Build(volume, byColour: true, context)));

    private Mesh Reduce(float error)
    {
        int budget = options.Triangles ?? ExportOptions.DefaultTriangles;
        if (IsCubes || (Full.TriangleCount <= budget && error == 0))
            return WarnIfOver(Full);
        MeshSize.Check(Full.TriangleCount, Simplifier.BytesPerTriangle, volume);
        return Simplifier.Simplify(Full, budget, context, error);
    }

    private Mesh WarnIfOver(Mesh mesh)
    {
        if (mesh.TriangleCount > options.Triangles)
            context.Warn(FormattableString.Invariant(
                $"Cubes are never simplified, and need {mesh.TriangleCount:N0} triangles. A lower resolution needs fewer."));
        return mesh;
    }

    private Mesh Texture()
    {
        MeshSize.Check(Reduced.TriangleCount, Atlas.BytesPerTriangle, volume);
        context.Report("Texturing", 0);
        if (Atlas.Unwrap(Reduced, IsCubes, options.TextureSize, context) is { } atlas)
        {
            Material material = IsCubes
                ? AtlasPainter.PaintCubes(atlas, volume, context)
                : AtlasPainter.PaintSmooth(atlas, Field, withNormals: !ReferenceEquals(Reduced, Full), context);
            return atlas.Mesh with { Colours = null, Materials = [options.Occlusion ? Occluded(material, atlas) : material] };
        }

        context.Warn(Atlas.TooSmall + (options.Occlusion ? " It has no baked occlusion either." : ""));
        if (IsCubes)
            return Shading.Flat(ColouredCubes());
        Mesh dense = Reduce(error: 0);
        return dense with { Normals = new(Shading.Normals(dense, dense.Triangles, dense.Positions.Length), dense.Triangles) };
    }

    private Material Occluded(Material material, Atlas atlas)
    {
        context.Report("Baking occlusion", 0);
        float reach = options.OcclusionReachIn(volume.Layout);
        return material.With(Slot.Occlusion,
            IsCubes ? SurfaceOcclusion.OfCubes(atlas, reach, context) : SurfaceOcclusion.OfSmooth(atlas, Full, Field, reach, context));
    }

    private T Timed<T>(Func<T> make)
    {
        bool outermost = !clock.IsRunning;
        clock.Start();
        try
        {
            return make();
        }
        finally
        {
            if (outermost)
                clock.Stop();
        }
    }
}
