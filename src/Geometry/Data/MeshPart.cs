using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Export;

/// <summary>An 8-bit picture.</summary>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Rgba">Rows from the top, four bytes a pixel.</param>
public sealed record MeshTexture(int Width, int Height, byte[] Rgba);

/// <summary>Triangles of one material, as the plain arrays that an engine takes. All vertex arrays have the same length.</summary>
public sealed class MeshPart
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeshPart(Mesh mesh, Material material, List<int> triangles)
    {
        (Material, Offset) = (material, mesh.Offset);
        Indices = new int[triangles.Count * 3];
        List<int> corners = ShareVertices(mesh, triangles, Indices);
        Positions = Gather(mesh.Positions, mesh.Triangles, corners);
        Colours = mesh.Colours is null ? null : Gather(mesh.Colours, mesh.Triangles, corners);
        Uvs = mesh.Uvs is null ? null : Gather(mesh.Uvs.Values, mesh.Uvs.Indices, corners);
        Normals = mesh.Normals is null ? null : Gather(mesh.Normals.Values, mesh.Normals.Indices, corners);
        if (Normals is null)
            return;

        for (int vertex = 0; vertex < Normals.Length; vertex++)
        {
            if (!(Normals[vertex].LengthSquared() > 0.5f))
                Normals[vertex] = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, corners[vertex] / 3 * 3).UnitOr(Vector3.UnitY);
        }

        if (Uvs is not null && material[Slot.Normal] is not null)
            Tangents = Shading.Tangents(new Mesh { Positions = Positions, Triangles = Indices, Uvs = new(Uvs, Indices) }, Indices, Normals);
    }

    /// <summary>The material's name.</summary>
    public string Name => Material.Name;

    /// <summary>In the model's own units and axes, from <see cref="Offset"/>.</summary>
    public Vector3[] Positions { get; }

    /// <summary>Zero, unless the model lies so far from its origin that floats would lose its detail.</summary>
    public (double X, double Y, double Z) Offset { get; }

    /// <summary>Three vertices for each triangle, anticlockwise from outside.</summary>
    public int[] Indices { get; }

    /// <summary>Unit length. Null only for a kept or baked model that had none.</summary>
    public Vector3[]? Normals { get; }

    /// <summary>As in glTF; present with a normal map.</summary>
    public Vector4[]? Tangents { get; }

    /// <summary>(0, 0) is the top left of a texture.</summary>
    public Vector2[]? Uvs { get; }

    /// <summary>sRGB from 0 to 1, if the vertices have colours.</summary>
    public Vector3[]? Colours { get; }

    /// <summary>sRGB. It multiplies the texture and the vertex colours.</summary>
    public Vector3 BaseColour => Material.Colour;

    /// <summary>sRGB.</summary>
    public MeshTexture? Texture => Expose(Material.Texture);

    /// <summary>In tangent space, green up.</summary>
    public MeshTexture? NormalMap => Expose(Material.PixelsOf(Slot.Normal));

    /// <summary>From 0 to 1. It multiplies the green of <see cref="MetalRoughMap"/>.</summary>
    public float Roughness => Material.Roughness;

    /// <summary>From 0 to 1. It multiplies the blue of <see cref="MetalRoughMap"/>.</summary>
    public float Metallic => Material.Metallic;

    /// <summary>Roughness in green and metalness in blue, as in glTF.</summary>
    public MeshTexture? MetalRoughMap => Expose(Material.PixelsOf(Slot.MetalRough));

    /// <summary>Linear light, which may pass 1. It multiplies <see cref="EmissionMap"/>.</summary>
    public Vector3 Emission => Material.Emission;

    /// <summary>sRGB.</summary>
    public MeshTexture? EmissionMap => Expose(Material.PixelsOf(Slot.Emission));

    /// <summary>In red. Only a kept or baked model can have one.</summary>
    public MeshTexture? OcclusionMap => Expose(Material.PixelsOf(Slot.Occlusion));

    /// <summary>From 0 to 1, times the alpha of <see cref="Texture"/>; null if the material is opaque whatever that alpha is.</summary>
    public float? Opacity => Material.AlphaMode == AlphaMode.Opaque ? null : Material.Opacity;

    internal Material Material { get; }

    /// <summary>One part for each material that has triangles, or that has some of these.</summary>
    internal static MeshPart[] Split(Mesh mesh, IEnumerable<int>? triangles = null) =>
        [.. MaterialGroups.Of(mesh, triangles).Select(group => new MeshPart(mesh, group.Material, group.Triangles))];

    /// <summary>Gives corners that agree in everything one index. Returns a corner of the mesh for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> ShareVertices(Mesh mesh, List<int> triangles, int[] indices)
    {
        int[] uvs = mesh.Uvs?.Indices ?? mesh.Triangles, normals = mesh.Normals?.Indices ?? mesh.Triangles;

        // The vertices at each position form a chain, newest first.
        int[] latest = new int[mesh.Positions.Length];
        Array.Fill(latest, -1);
        List<int> corners = [], earlier = [];
        for (int index = 0; index < indices.Length; index++)
        {
            int corner = triangles[index / 3] * 3 + index % 3, position = mesh.Triangles[corner], vertex = latest[position];
            while (vertex >= 0 && (uvs[corners[vertex]] != uvs[corner] || normals[corners[vertex]] != normals[corner]))
                vertex = earlier[vertex];
            if (vertex < 0)
            {
                earlier.Add(latest[position]);
                vertex = latest[position] = corners.Count;
                corners.Add(corner);
            }

            indices[index] = vertex;
        }

        return corners;
    }

    private static T[] Gather<T>(T[] values, int[] indices, List<int> corners)
    {
        var gathered = new T[corners.Count];
        for (int vertex = 0; vertex < gathered.Length; vertex++)
            gathered[vertex] = values[indices[corners[vertex]]];
        return gathered;
    }

    private static MeshTexture? Expose(RgbaImage? image) => image is null ? null : new MeshTexture(image.Width, image.Height, image.Pixels);
}
