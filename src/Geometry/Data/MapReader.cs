using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry;

/// <summary>Reads an image between its texels, as a graphics card would. Values run from 0 to 1.</summary>
internal sealed record MapReader(RgbaImage Image, (Wrap U, Wrap V) Wraps, bool Pixelated)
{
    /// <summary>For one of a material's maps; null if there is none, or it has no pixels.</summary>
    public static MapReader? Of(Material material, TextureMap? map) =>
        map?.Image.Pixels is { } image ? new MapReader(image, map.Wraps, material.IsPixelated(map)) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Place(int texel, int size, Wrap wrap)
    {
        if ((uint)texel < (uint)size)
            return texel;
        int folded = (texel % (2 * size) + 2 * size) % (2 * size);
        return wrap switch
        {
            Wrap.Clamp => Math.Clamp(texel, 0, size - 1),
            Wrap.Mirror => Math.Min(folded, 2 * size - 1 - folded),
            _ => folded % size,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Unpack(uint texel)
    {
        Vector128<byte> bytes = Vector128.CreateScalar(texel).AsByte();
        return Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(bytes)).AsInt32()).AsVector4() / 255;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 value) =>
        (Texel.Pack(value.AsVector3()) & ~Texel.Opaque) | ((uint)(float.ClampNative(value.W, 0, 1) * 255 + 0.5f) << 24);

    /// <summary>Halved until it is less than twice as fine as wanted, so that no texel is skipped.</summary>
    public MapReader Shrunk(float times)
    {
        if (times < 2 || Image.Width * Image.Height == 1)
            return this;
        var half = new RgbaImage(Math.Max(1, Image.Width / 2), Math.Max(1, Image.Height / 2));
        MapReader smooth = this with { Pixelated = false };
        var size = new Vector2(half.Width, half.Height);
        for (int texel = 0; texel < half.Width * half.Height; texel++)
            half.Words[texel] = Pack(smooth.At(new Vector2(texel % half.Width + 0.5f, texel / half.Width + 0.5f) / size));
        return (smooth with { Image = half }).Shrunk(times / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector4 At(Vector2 uv)
    {
        Vector2 at = (uv.LengthSquared() < 1e10f ? uv : default) * new Vector2(Image.Width, Image.Height);
        if (Pixelated)
            return Read(Vectors.Floor(at.X), Vectors.Floor(at.Y));
        (int x, int y) = (Vectors.Floor(at.X - 0.5f), Vectors.Floor(at.Y - 0.5f));
        float across = at.X - 0.5f - x;
        return Vector4.Lerp(
            Vector4.Lerp(Read(x, y), Read(x + 1, y), across), Vector4.Lerp(Read(x, y + 1), Read(x + 1, y + 1), across), at.Y - 0.5f - y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Read(int x, int y) =>
        Unpack(Image.Words[Place(y, Image.Height, Wraps.V) * Image.Width + Place(x, Image.Width, Wraps.U)]);
}
