using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>A triangle in a plane, ready to be cut into rows. It may have no area.</summary>
internal readonly struct FlatTriangle
{
    // From the top down.
    private readonly Vector2 a, b, c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FlatTriangle(Vector2 a, Vector2 b, Vector2 c)
    {
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
        (b, this.c) = b.Y <= c.Y ? (b, c) : (c, b);
        (this.a, this.b) = a.Y <= b.Y ? (a, b) : (b, a);
    }

    public float Top => a.Y;

    public float Bottom => c.Y;

    /// <summary>How far it reaches to each side between two heights, which should take in some of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Left, float Right) Between(float top, float bottom)
    {
        float upper = top <= a.Y ? a.X : At(a, c, top), lower = bottom >= c.Y ? c.X : At(a, c, bottom);
        float bentUpper = top <= a.Y ? a.X : top <= b.Y ? At(a, b, top) : At(b, c, top);
        float bentLower = bottom >= c.Y ? c.X : bottom >= b.Y ? At(b, c, bottom) : At(a, b, bottom);
        float bend = top <= b.Y && b.Y <= bottom ? b.X : upper;
        return (float.MinNative(float.MinNative(float.MinNative(upper, lower), float.MinNative(bentUpper, bentLower)), bend),
            float.MaxNative(float.MaxNative(float.MaxNative(upper, lower), float.MaxNative(bentUpper, bentLower)), bend));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float At(Vector2 from, Vector2 to, float y) =>
        from.X + (to.X - from.X) * float.ClampNative((y - from.Y) / (to.Y - from.Y + 1e-20f), 0, 1);
}
