using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Texturing;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>Several parts as one list of triangles, in cells.</summary>
internal sealed class Patchwork
{
    private readonly int[] owners, firstTriangles;
    private readonly bool[] mirrors;

    public Patchwork(IReadOnlyList<Placed> parts)
    {
        Parts = parts;
        Positions = Join(part => part.Positions);
        mirrors = [.. parts.Select(part => part.Mirrors)];
        owners = [.. parts.SelectMany((part, index) => Enumerable.Repeat(index, part.Primitive.TriangleCount))];
        (Triangles, firstTriangles) = (new int[3 * owners.Length], new int[parts.Count]);
        for (int part = 0, corner = 0, firstVertex = 0; part < parts.Count; firstVertex += parts[part++].Positions.Length)
        {
            firstTriangles[part] = corner / 3;
            foreach (int vertex in parts[part].Primitive.Triangles)
                Triangles[corner++] = firstVertex + vertex;
        }
    }

    public IReadOnlyList<Placed> Parts { get; }

    public Vector3[] Positions { get; }

    public int[] Triangles { get; }

    public int TriangleCount => owners.Length;

    /// <summary>The index of a triangle's part.</summary>
    public int OwnerOf(int triangle) => owners[triangle];

    public int FirstTriangleOf(int part) => firstTriangles[part];

    /// <summary>A value for each vertex. Parts that give none have <paramref name="otherwise"/>.</summary>
    public T[] Join<T>(Func<Placed, T[]?> valuesOf, T otherwise = default) where T : struct =>
        [.. Parts.SelectMany(part => valuesOf(part) ?? Enumerable.Repeat(otherwise, part.Positions.Length))];

    /// <summary>The linear colour of each vertex; null if no part has any.</summary>
    public Vector4[]? Tints() => Parts.Any(part => part.Primitive[VertexAttribute.Colour] is not null)
        ? Join(part => part.Primitive[VertexAttribute.Colour]?.As<Vector4>(), Vector4.One)
        : null;

    public Vector3 At(in TexelPoint point) => point.Blend(Positions, Triangles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T A, T B, T C) CornersOf<T>(T[] values, int triangle) =>
        (values[Triangles[3 * triangle]], values[Triangles[3 * triangle + 1]], values[Triangles[3 * triangle + 2]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 At(in TexelPoint point, Vector2[] values)
    {
        (Vector2 a, Vector2 b, Vector2 c) = CornersOf(values, point.Triangle);
        return a + (b - a) * point.B + (c - a) * point.C;
    }

    public Vector4 At(in TexelPoint point, Vector4[] values)
    {
        (Vector4 a, Vector4 b, Vector4 c) = CornersOf(values, point.Triangle);
        return a + (b - a) * point.B + (c - a) * point.C;
    }

    public TangentFrame At(in TexelPoint point, TangentFrame[] values)
    {
        (TangentFrame a, TangentFrame b, TangentFrame c) = CornersOf(values, point.Triangle);
        return TangentFrame.Blend(a, b, c, point.B, point.C);
    }

    /// <summary>Outwards, and as long as twice the area; zero if a corner is no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 AreaNormal(int triangle)
    {
        Vector3 normal = Vectors.AreaNormal(Positions, Triangles, 3 * triangle);
        return !float.IsFinite(normal.LengthSquared()) ? default : mirrors[owners[triangle]] ? -normal : normal;
    }

    /// <summary>Points spread evenly over a run of triangles, two to a cell, each with the area that it stands for.</summary>
    public IEnumerable<(TexelPoint Point, float Area)> SamplesOf(int first, int end, CancellationToken cancellation) =>
        Enumerable.Range(first, end - first).SelectMany(triangle => SamplesOf(triangle, cancellation));

    private IEnumerable<(TexelPoint Point, float Area)> SamplesOf(int triangle, CancellationToken cancellation)
    {
        // Only a model that mostly lies beyond the cells has larger triangles.
        const float MostSamples = 1 << 22;
        (Vector3 a, Vector3 b, Vector3 c) = CornersOf(Positions, triangle);
        float area = AreaNormal(triangle).Length() / 2, outline = (b - a).Length() + (c - b).Length() + (a - c).Length();
        int count = area > 0 ? (int)MathF.Ceiling(Math.Min(MostSamples, Math.Max(2 * area, outline / 2))) : 0;
        for (int index = 0; index < count; index++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Steps of the plastic number's powers (Roberts, 2018) spread evenly over a square, which folds into the triangle.
            (double u, double v) = ((1.0 / 3 + index * 0.7548776662466927) % 1, (1.0 / 3 + index * 0.5698402909980532) % 1);
            (u, v) = u + v > 1 ? (1 - u, 1 - v) : (u, v);
            yield return (new TexelPoint(triangle, 0, (float)u, (float)v), area / count);
        }
    }

    /// <summary>How many texels of an image lie along a cell, as a mean over the surface.</summary>
    public float TexelsPerCell(Vector2[] uvs, int width, int height) =>
        TexelsPerCell(new CornerAttribute<Vector2>(uvs, Triangles), width, height);

    /// <inheritdoc cref="TexelsPerCell(Vector2[], int, int)"/>
    public float TexelsPerCell(CornerAttribute<Vector2> uvs, int width, int height)
    {
        (double texels, double cells) = (0, 0);
        for (int triangle = 0; triangle < TriangleCount; triangle++)
        {
            (Vector2 a, Vector2 b, Vector2 c) = (uvs[3 * triangle], uvs[3 * triangle + 1], uvs[3 * triangle + 2]);
            float covered = MathF.Abs(Vectors.Cross(b - a, c - a)), area = AreaNormal(triangle).Length();
            if (float.IsFinite(covered) && area > 0)
                (texels, cells) = (texels + (double)covered * width * height, cells + area);
        }

        return cells > 0 ? (float)Math.Sqrt(texels / cells) : 0;
    }
}
