using System.Numerics;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>The directions of a normal map's red, green and blue.</summary>
internal readonly record struct TangentFrame(Vector3 Tangent, Vector3 Bitangent, Vector3 Normal)
{
    /// <summary>As glTF stores it, with the bitangent as a sign.</summary>
    public Vector4 SignedTangent => new(Tangent, Vector3.Dot(Vector3.Cross(Normal, Tangent), Bitangent) < 0 ? -1 : 1);

    public static TangentFrame Of(Vector3 normal, Vector4 tangent) =>
        new(tangent.AsVector3(), Vector3.Cross(normal, tangent.AsVector3()) * (tangent.W < 0 ? -1 : 1), normal);

    /// <summary>The frame at a point of a triangle, of which <paramref name="b"/> and <paramref name="c"/> weigh two corners.</summary>
    public static TangentFrame Blend(in TangentFrame first, in TangentFrame second, in TangentFrame third, float b, float c)
    {
        float a = 1 - b - c;
        return Squared(
            first.Tangent * a + second.Tangent * b + third.Tangent * c, first.Bitangent * a + second.Bitangent * b + third.Bitangent * c,
            first.Normal * a + second.Normal * b + third.Normal * c);
    }

    /// <summary>The frame on a surface that has been turned, stretched or mirrored.</summary>
    public TangentFrame Turned(in Matrix4x4 turn)
    {
        (Vector3 x, Vector3 y, Vector3 z) = (turn.X.AsVector3(), turn.Y.AsVector3(), turn.Z.AsVector3());
        Vector3 normal = Vector3.Cross(y, z) * Normal.X + Vector3.Cross(z, x) * Normal.Y + Vector3.Cross(x, y) * Normal.Z;
        return Squared(
            Vector3.TransformNormal(Tangent, turn), Vector3.TransformNormal(Bitangent, turn),
            Vector3.Dot(Vector3.Cross(x, y), z) < 0 ? -normal : normal);
    }

    public Vector3 ToSpace(Vector3 local) => Tangent * local.X + Bitangent * local.Y + Normal * local.Z;

    public Vector3 ToLocal(Vector3 way) => new(Vector3.Dot(way, Tangent), Vector3.Dot(way, Bitangent), Vector3.Dot(way, Normal));

    private static TangentFrame Squared(Vector3 tangent, Vector3 bitangent, Vector3 normal)
    {
        normal = normal.UnitOr(Vector3.UnitY);
        tangent = Shading.Along(tangent.UnitOr(default), normal);
        tangent = tangent.LengthSquared() > 1e-6f ? Vector3.Normalize(tangent) : Vectors.Perpendicular(normal);
        Vector3 across = Vector3.Cross(normal, tangent);
        return new TangentFrame(tangent, Vector3.Dot(across, bitangent) < 0 ? -across : across, normal);
    }
}
