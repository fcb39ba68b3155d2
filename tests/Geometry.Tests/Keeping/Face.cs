using System.Numerics;
using System.Text.Json.Nodes;

namespace CaLang.Geometry.Tests.Keeping;

internal sealed record Corner(Vector3 Position, Vector2 Uv, Vector3 Tangent, Vector3 Bitangent, Vector3 Normal, Vector4 Tint);

/// <summary>A point of a surface as a viewer would shade it. Colour and light are linear.</summary>
internal sealed record Spot(Vector3 Position, float Area, Vector4 Colour, float Roughness, float Metallic, Vector3 Light, Vector3 Normal);

/// <summary>A triangle that a <see cref="GltfProbe"/> has found, anticlockwise from outside.</summary>
internal sealed record Face(GltfProbe File, string? Node, JsonNode Material, Corner A, Corner B, Corner C)
{
    public Vector3[] Points => [A.Position, B.Position, C.Position];

    public Vector3 Centre => (A.Position + B.Position + C.Position) / 3;

    public Vector3 AreaNormal => Vector3.Cross(B.Position - A.Position, C.Position - A.Position) / 2;

    /// <summary>The sum of solid angles (Van Oosterom and Strackee, 1983): 1 inside a closed surface, and 0 outside.</summary>
    public static double Winding(IEnumerable<Face> faces, Vector3 point) => faces.Sum(face =>
    {
        (Vector3 a, Vector3 b, Vector3 c) = (face.A.Position - point, face.B.Position - point, face.C.Position - point);
        (a, b, c) = (Vector3.Normalize(a), Vector3.Normalize(b), Vector3.Normalize(c));
        return Math.Atan2(Vector3.Dot(a, Vector3.Cross(b, c)), 1 + Vector3.Dot(a, b) + Vector3.Dot(b, c) + Vector3.Dot(c, a));
    }) / (2 * Math.PI);

    /// <summary>The same random points of each triangle, for any file with as many.</summary>
    public static List<Spot> Spots(IEnumerable<Face> faces, int each = 200)
    {
        var random = new Random(1);
        return [.. faces.SelectMany(face => Enumerable.Range(0, each).Select(_ =>
        {
            (float b, float c) = (random.NextSingle(), random.NextSingle());
            return b + c > 1 ? face.At(1 - b, 1 - c, each) : face.At(b, c, each);
        }))];
    }

    private static Vector4 Linear(Vector4 srgb) =>
        new([.. Enumerable.Range(0, 3)
            .Select(part => srgb[part] <= 0.04045f ? srgb[part] / 12.92f : MathF.Pow((srgb[part] + 0.055f) / 1.055f, 2.4f)), srgb.W]);

    private Spot At(float b, float c, int among)
    {
        Vector2 uv = Blend(corner => new Vector3(corner.Uv, 0)).AsVector2();
        JsonNode? surface = Material["pbrMetallicRoughness"];
        Vector4 finish = Texel(surface?["metallicRoughnessTexture"], uv) ?? Vector4.One;
        Vector3 normal = Vector3.Normalize(A.Normal == default ? AreaNormal : Blend(corner => corner.Normal));
        if (Texel(Material["normalTexture"], uv) * 2 - Vector4.One is { } local)
        {
            normal = Vector3.Normalize(normal * local.Z
                + Vector3.Normalize(Blend(corner => corner.Tangent)) * local.X
                + Vector3.Normalize(Blend(corner => corner.Bitangent)) * local.Y);
        }

        float strength = (float?)Material["extensions"]?["KHR_materials_emissive_strength"]?["emissiveStrength"] ?? 1;
        return new Spot(
            Blend(corner => corner.Position), AreaNormal.Length() / among,
            Linear(Texel(surface?["baseColorTexture"], uv) ?? Vector4.One) * GltfProbe.Numbers(surface?["baseColorFactor"], Vector4.One)
                * (A.Tint * (1 - b - c) + B.Tint * b + C.Tint * c),
            finish.Y * ((float?)surface?["roughnessFactor"] ?? 1), finish.Z * ((float?)surface?["metallicFactor"] ?? 1),
            (Linear(Texel(Material["emissiveTexture"], uv) ?? Vector4.One) * GltfProbe.Numbers(Material["emissiveFactor"], default))
                .AsVector3() * strength,
            normal);

        Vector3 Blend(Func<Corner, Vector3> valueOf) => valueOf(A) * (1 - b - c) + valueOf(B) * b + valueOf(C) * c;
    }

    private Vector4? Texel(JsonNode? info, Vector2 uv)
    {
        if (info is null)
            return null;
        StbImageSharp.ImageResult image = File.ImageOf(info);
        int at = 4 * (Place(uv.Y, image.Height) * image.Width + Place(uv.X, image.Width));
        return new Vector4(image.Data[at], image.Data[at + 1], image.Data[at + 2], image.Data[at + 3]) / 255;

        static int Place(float share, int size) => Math.Min(size - 1, (int)((share - MathF.Floor(share)) * size));
    }
}
