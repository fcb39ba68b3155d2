using System.Numerics;

namespace CaLang.Geometry;

/// <summary>A transform in the parts that glTF animates: it scales, turns and then shifts.</summary>
internal readonly record struct Pose(Vector3 Shift, Quaternion Turn, Vector3 Scale)
{
    /// <summary>Any shear is lost. Of the two quaternions for its turn it takes the one nearer <paramref name="near"/>.</summary>
    public static Pose Of(Affine transform, Quaternion near)
    {
        Matrix4x4 matrix = transform.ToMatrix();
        (Vector3 x, Vector3 y, Vector3 z) = (matrix.X.AsVector3(), matrix.Y.AsVector3(), matrix.Z.AsVector3());
        var scale = new Vector3(Vector3.Dot(Vectors.Cross(x, y), z) < 0 ? -x.Length() : x.Length(), y.Length(), z.Length());
        Quaternion turn = Quaternion.Normalize(Quaternion.CreateFromRotationMatrix(
            Matrix4x4.Create(new(x / scale.X, 0), new(y / scale.Y, 0), new(z / scale.Z, 0), Vector4.UnitW)));

        // What is scaled to nothing has no turn of its own.
        turn = float.IsFinite(turn.LengthSquared()) ? turn : near;
        return new Pose(matrix.Translation, Quaternion.Dot(turn, near) < 0 ? -turn : turn, scale);
    }
}
