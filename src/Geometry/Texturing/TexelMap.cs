using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>The point of a mesh that a texel shows.</summary>
/// <param name="Triangle">The triangle that it lies on.</param>
/// <param name="Distance">Texels from the texel's centre to the triangle: negative inside, and infinite if there is none.</param>
/// <param name="B">The weight of the triangle's second corner.</param>
/// <param name="C">The weight of its third.</param>
internal readonly record struct TexelPoint(int Triangle, float Distance, float B, float C)
{
    public bool Exists => Distance < float.PositiveInfinity;

    /// <summary>The value here, from the values at the triangle's corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Blend(Vector3[] values, int[] indices)
    {
        Vector3 a = values[indices[Triangle * 3]];
        return a + (values[indices[Triangle * 3 + 1]] - a) * B + (values[indices[Triangle * 3 + 2]] - a) * C;
    }
}

/// <summary>
/// Draws triangles into a picture of <see cref="TexelPoint"/>s. A texel just outside them all gets the nearest point of one.
/// </summary>
internal sealed class TexelMap
{
    private TexelPoint[] points = [];
    private int width, height;

    /// <summary>How many times a texel lay well inside a second triangle.</summary>
    public long Overlaps { get; private set; }

    public ref readonly TexelPoint this[int texel] => ref points[texel];

    public void Reset(int width, int height)
    {
        (this.width, this.height, Overlaps) = (width, height, 0);
        if (points.Length < width * height)
            points = LargeArray.Of<TexelPoint>(width * height);
        points.AsSpan(0, width * height).Fill(new TexelPoint(0, float.PositiveInfinity, 0, 0));
    }

    /// <summary>Draws a triangle given in texels, and those within <paramref name="margin"/> of it. The picture repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int triangle, Vector2 a, Vector2 b, Vector2 c, float margin)
    {
        // Of a triangle larger than the picture, one picture's worth round its middle is enough.
        Vector2 middle = (a + b + c) / 3, half = new(0.5f), size = new(width, height);
        Vector2 min = Vector2.MaxNative(Vector2.MinNative(a, Vector2.MinNative(b, c)) - new Vector2(margin), middle - size) - half;
        Vector2 max = Vector2.MinNative(Vector2.MaxNative(a, Vector2.MaxNative(b, c)) + new Vector2(margin), middle + size) - half;

        // Lane i is the side that faces corner i: the distance outside it is slopeX·x + slopeY·y + offset, measured from a.
        float area = Vectors.Cross(b - a, c - a), turn = area < 0 ? -1 : 1;
        var lengths = Vector3.MaxNative(new Vector3((c - b).Length(), (a - c).Length(), (b - a).Length()), new Vector3(1e-12f));
        Vector3 slopeX = new Vector3(c.Y - b.Y, a.Y - c.Y, b.Y - a.Y) * turn / lengths;
        Vector3 slopeY = new Vector3(b.X - c.X, c.X - a.X, a.X - b.X) * turn / lengths;
        var offset = new Vector3(-MathF.Abs(area) / lengths.X, 0, 0);
        Vector3 toWeights = -lengths / MathF.Max(MathF.Abs(area), 1e-12f);

        for (int y = (int)MathF.Ceiling(min.Y); y <= max.Y; y++)
        {
            Vector3 atRow = slopeY * (y + 0.5f - a.Y) + offset;
            (float left, float right) = Narrow(min.X, max.X, (new Vector3(margin) - atRow) / slopeX + new Vector3(a.X - 0.5f), slopeX);
            int row = Wrap(y, height) * width;
            for (int x = (int)MathF.Ceiling(left); x <= right; x++)
            {
                ref TexelPoint known = ref points[row + Wrap(x, width)];
                Vector3 outside = atRow + slopeX * (x + 0.5f - a.X);
                float distance = float.MaxNative(outside.X, float.MaxNative(outside.Y, outside.Z));
                if (known.Distance <= 0)
                {
                    Overlaps += float.MaxNative(distance, known.Distance) < -0.05f ? 1 : 0;
                }
                else if (distance < 0)
                {
                    known = new TexelPoint(triangle, distance, outside.Y * toWeights.Y, outside.Z * toWeights.Z);
                }
                else if (distance < known.Distance)
                {
                    TexelPoint near = OnSide(
                        triangle, distance == outside.X ? 0 : distance == outside.Y ? 1 : 2, a, b, c, new Vector2(x, y) + half);
                    known = near.Distance <= margin && near.Distance < known.Distance ? near : known;
                }
            }
        }
    }

    /// <summary>Cuts a span down to where it is within the margin of all three sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Left, float Right) Narrow(float left, float right, Vector3 crossings, Vector3 slopes)
    {
        Vector3 lefts = Vector3.ConditionalSelect(Vector3.LessThan(slopes, new Vector3(-1e-4f)), crossings, new Vector3(left));
        Vector3 rights = Vector3.ConditionalSelect(Vector3.GreaterThan(slopes, new Vector3(1e-4f)), crossings, new Vector3(right));
        return (float.MaxNative(float.MaxNative(left, lefts.X), float.MaxNative(lefts.Y, lefts.Z)),
            float.MinNative(float.MinNative(right, rights.X), float.MinNative(rights.Y, rights.Z)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TexelPoint OnSide(int triangle, int side, Vector2 a, Vector2 b, Vector2 c, Vector2 point)
    {
        Vector2 from = side == 0 ? b : a, along = (side == 2 ? b : c) - from;
        float share = float.ClampNative(Vector2.Dot(point - from, along) / (along.LengthSquared() + 1e-20f), 0, 1);
        return new TexelPoint(
            triangle, Vector2.Distance(point, from + along * share), side == 0 ? 1 - share : side == 2 ? share : 0, side == 2 ? 0 : share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wrap(int place, int size) => (uint)place < (uint)size ? place : (place % size + size) % size;
}
