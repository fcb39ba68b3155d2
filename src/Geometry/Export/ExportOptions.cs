using CaLang.Geometry.Rendering;

namespace CaLang.Geometry.Export;

/// <summary>How cells become a surface.</summary>
public enum SurfaceStyle
{
    /// <summary>Smooth, closed and manifold, and on the original surface wherever rules left the shape alone.</summary>
    Smooth,

    /// <summary>The cells' own faces, merged where they lie in one plane.</summary>
    Cubes,
}

/// <summary>Choices for the meshes that an <see cref="Exporter"/> makes.</summary>
public sealed record ExportOptions
{
    /// <summary>The value of <see cref="Triangles"/> that keeps every triangle.</summary>
    public const int AllTriangles = int.MaxValue;

    internal const int DefaultTriangles = 100_000;

    /// <summary>The most triangles that a smooth surface may have: at least 4, or <see cref="AllTriangles"/>. Null means 100,000.</summary>
    public int? Triangles { get; init; }

    /// <summary>The side of the textures in pixels, from 16 to 16,384. Null chooses one to suit the surface.</summary>
    public int? TextureSize { get; init; }

    /// <summary>Smooth, or cubes.</summary>
    public SurfaceStyle Surface { get; init; }

    /// <summary>Keeps the triangles and UVs of <see cref="Original"/>, and paints the result into its textures.</summary>
    public bool Bake { get; init; }

    /// <summary>The model that the volume was made from. Only <see cref="Bake"/> and masks need it.</summary>
    public OriginalModel? Original { get; init; }

    /// <summary>How a <c>.png</c> output is taken.</summary>
    public RenderOptions Picture { get; init; } = new();

    /// <summary>The most materials that a mesh can have, as far as is known yet.</summary>
    internal int MostMaterials => Bake && Original is not null ? Original.Mesh.Materials.Count + 1 : 1;

    internal void Check()
    {
        Picture.Check();
        if (Bake && (Triangles is not (null or AllTriangles) || Surface != SurfaceStyle.Smooth))
            throw InputException.InOptions(
                "--bake keeps the model's own triangles, so it cannot go with --triangles or --surface cubes.");
        if (Triangles < 4)
            throw InputException.InOptions("A closed surface needs at least 4 triangles.");
        if (TextureSize is < Limits.SmallestTexture or > Limits.ImageSide)
            throw InputException.InOptions(FormattableString.Invariant(
                $"The texture size must be from {Limits.SmallestTexture} to {Limits.ImageSide:N0} pixels."));
    }
}
