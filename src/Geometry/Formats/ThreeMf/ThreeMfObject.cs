using System.Numerics;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>A mesh, or a list of other objects.</summary>
internal sealed class ThreeMfObject(string? name)
{
    public string? Name { get; } = name;

    /// <summary>False for such things as a slicer's modifiers, which are not printed.</summary>
    public bool IsPrinted { get; init; } = true;

    public List<Vector3> Vertices { get; } = [];

    public List<ThreeMfTriangle> Triangles { get; } = [];

    public List<ThreeMfPlacing> Components { get; } = [];
}

/// <param name="Vertices">Its three corners.</param>
/// <param name="Group">The properties that they choose from, if any.</param>
/// <param name="Choices">The place there of each corner's.</param>
internal readonly record struct ThreeMfTriangle(Int3 Vertices, ThreeMfGroup? Group, Int3 Choices);

/// <summary>A component, or an item of the build.</summary>
/// <param name="Part">The model that has the object; null for the one that names it.</param>
/// <param name="Id">The object's number there.</param>
/// <param name="Place">From the object's coordinates to those of what holds it.</param>
internal sealed record ThreeMfPlacing(string? Part, int Id, Affine Place);

/// <summary>What a corner looks like. Only the first corner's material counts.</summary>
internal readonly record struct ThreeMfLook(Material? Material = null, Vector4? Colour = null, Vector2? Uv = null);

/// <summary>Base materials, colours or places in a texture, which triangles choose among.</summary>
internal sealed class ThreeMfGroup : List<ThreeMfLook>;
