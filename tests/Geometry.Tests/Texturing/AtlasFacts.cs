using System.Numerics;
using CaLang.Geometry.Texturing;

namespace CaLang.Geometry.Tests.Texturing;

/// <summary>Plain, slow measurements of atlases and their images.</summary>
internal static class AtlasFacts
{
    public static Vector2 TexelOf(this Atlas atlas, int corner) => atlas.Mesh.Uvs![corner] * new Vector2(atlas.Width, atlas.Height);

    /// <summary>The share of texels inside a triangle. None may be inside two, and no triangle may leave the texture.</summary>
    public static double CheckedFill(this Atlas atlas)
    {
        bool[] covered = new bool[atlas.Width * atlas.Height];
        for (int first = 0; first < atlas.Mesh.Triangles.Length; first += 3)
        {
            Vector2 a = atlas.TexelOf(first), b = atlas.TexelOf(first + 1), c = atlas.TexelOf(first + 2);
            Vector2 min = Vector2.Min(a, Vector2.Min(b, c)), max = Vector2.Max(a, Vector2.Max(b, c));
            Assert.True(min.X > 0.49 && min.Y > 0.49 && max.X < atlas.Width - 0.49 && max.Y < atlas.Height - 0.49);
            for (int y = (int)min.Y; y < max.Y; y++)
            {
                for (int x = (int)min.X; x < max.X; x++)
                {
                    var centre = new Vector2(x + 0.5f, y + 0.5f);
                    if (!Inside(a, b, centre) || !Inside(b, c, centre) || !Inside(c, a, centre))
                        continue;
                    Assert.False(covered[y * atlas.Width + x], "Two triangles share a texel.");
                    covered[y * atlas.Width + x] = true;
                }
            }
        }

        return covered.AsSpan().Count(true) / (double)covered.Length;

        static bool Inside(Vector2 from, Vector2 to, Vector2 point) =>
            Vectors.Cross(to - from, point - from) < -1e-3 * (to - from).Length();
    }

    /// <summary>A corner, a point on a side and a point within each triangle.</summary>
    public static IEnumerable<TexelPoint> Points(this Atlas atlas) => Enumerable.Range(0, atlas.Mesh.TriangleCount).SelectMany(
        triangle => new TexelPoint[] { new(triangle, 0, 0, 0), new(triangle, 0, 0.5f, 0.5f), new(triangle, -1, 0.3319f, 0.4544f) });

    public static Vector3 PositionOf(this Atlas atlas, TexelPoint point) => point.Blend(atlas.Mesh.Positions, atlas.Mesh.Triangles);

    /// <summary>What a bilinear filter reads from an image of any mip level.</summary>
    public static Vector3 Read(this Atlas atlas, RgbaImage image, TexelPoint point)
    {
        CornerAttribute<Vector2> uvs = atlas.Mesh.Uvs!;
        int first = point.Triangle * 3;
        Vector2 uv = uvs[first] * (1 - point.B - point.C) + uvs[first + 1] * point.B + uvs[first + 2] * point.C;
        Vector2 at = uv * new Vector2(image.Width, image.Height) - new Vector2(0.5f);
        int x = (int)MathF.Floor(at.X), y = (int)MathF.Floor(at.Y);
        return Vector3.Lerp(Row(y), Row(y + 1), at.Y - y);

        Vector3 Row(int row) => Vector3.Lerp(image.At(x, row), image.At(x + 1, row), at.X - x);
    }

    /// <summary>The next mip level, by a box filter.</summary>
    public static RgbaImage Halved(this RgbaImage image)
    {
        var half = new RgbaImage(image.Width / 2, image.Height / 2);
        for (int texel = 0; texel < half.Words.Length; texel++)
        {
            int x = texel % half.Width * 2, y = texel / half.Width * 2;
            half.Words[texel] = Texel.Pack((image.At(x, y) + image.At(x + 1, y) + image.At(x, y + 1) + image.At(x + 1, y + 1)) / 4);
        }

        return half;
    }

    // The image repeats, as it does for a default sampler.
    private static Vector3 At(this RgbaImage image, int x, int y) =>
        Texel.Unpack(image.Words[(y + image.Height) % image.Height * image.Width + (x + image.Width) % image.Width]);
}
