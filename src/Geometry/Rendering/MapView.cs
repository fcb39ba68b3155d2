using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Rendering;

/// <summary>One of a material's maps, with the UVs that it follows on a mesh.</summary>
internal sealed class MapView(RgbaImage image, CornerAttribute<Vector2> uvs, (Wrap U, Wrap V) wraps, bool pixelated)
{
    /// <summary>Null if the slot is empty, or lacks pixels or UVs.</summary>
    public static MapView? Of(Mesh mesh, Material material, Slot slot) =>
        material[slot] is { } map && mesh.UvsOf(slot) is { } uvs && map.Image.Pixels is { } image
            ? new MapView(image, uvs, map.Wraps, material.Pixelated)
            : null;

    /// <summary>From the UVs of a triangle's first corner to those of its second and third.</summary>
    public (Vector2 First, Vector2 Second) EdgesOf(int triangle) =>
        (uvs[3 * triangle + 1] - uvs[3 * triangle], uvs[3 * triangle + 2] - uvs[3 * triangle]);

    /// <summary>The four channels as they are stored, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector4 At(RayHit hit)
    {
        (Vector2 first, Vector2 second) = EdgesOf(hit.Triangle);
        Vector2 uv = uvs[3 * hit.Triangle] + hit.U * first + hit.V * second;
        (int left, int right, float across) = Between(uv.X, image.Width, wraps.U);
        (int top, int bottom, float down) = Between(uv.Y, image.Height, wraps.V);
        Vector4 upper = Vector4.Lerp(Texel(left, top), Texel(right, top), across);
        Vector4 lower = Vector4.Lerp(Texel(left, bottom), Texel(right, bottom), across);
        return Vector4.Lerp(upper, lower, down) / byte.MaxValue;
    }

    // The texels on either side of a coordinate, and the weight of the later one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Before, int After, float Weight) Between(float coordinate, int size, Wrap wrap)
    {
        float share = wrap switch
        {
            Wrap.Repeat => coordinate - MathF.Floor(coordinate),
            Wrap.Mirror => MathF.Abs(coordinate - 2 * MathF.Round(coordinate / 2)),
            _ => coordinate,
        };
        float place = (share > 0 ? MathF.Min(share, 1) : 0) * size + 0.5f;
        int after = (int)place;
        float weight = pixelated ? MathF.Floor(place - after + 0.5f) : place - after;
        return wrap == Wrap.Repeat
            ? (after > 0 ? after - 1 : size - 1, after < size ? after : 0, weight)
            : (Math.Max(after - 1, 0), Math.Min(after, size - 1), weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Texel(int column, int row)
    {
        Vector128<byte> bytes = Vector128.CreateScalar(image.Words[row * image.Width + column]).AsByte();
        return Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(bytes)).AsInt32()).AsVector4();
    }
}
