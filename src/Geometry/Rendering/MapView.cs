using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Rendering;

/// <summary>One of a material's maps, with the UVs that it follows on a mesh.</summary>
internal sealed class MapView(MapReader image, CornerAttribute<Vector2> uvs)
{
    /// <summary>Null if the slot is empty, or lacks pixels or UVs.</summary>
    public static MapView? Of(Mesh mesh, Material material, Slot slot) =>
        mesh.UvsOf(slot) is { } uvs && MapReader.Of(material, material[slot]) is { } reader ? new MapView(reader, uvs) : null;

    /// <summary>From the UVs of a triangle's first corner to those of its second and third.</summary>
    public (Vector2 First, Vector2 Second) EdgesOf(int triangle) =>
        (uvs[3 * triangle + 1] - uvs[3 * triangle], uvs[3 * triangle + 2] - uvs[3 * triangle]);

    /// <summary>The four channels as they are stored, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector4 At(RayHit hit)
    {
        (Vector2 first, Vector2 second) = EdgesOf(hit.Triangle);
        return image.At(uvs[3 * hit.Triangle] + hit.U * first + hit.V * second);
    }
}
