using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>Makes <see cref="Runtime.Voxels.PackedFrame"/>s from rough directions, eight at a time.</summary>
internal static class FramePacking
{
    /// <summary>
    /// The frames with these normals whose tangents are nearest those given. Neither need be of unit length. With no
    /// tangent it is the world frame, tipped the shortest way: a field that is smooth everywhere but straight down.
    /// With no normal it is the world frame.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector256<uint> Pack(in Vector3Wide normal, in Vector3Wide tangent)
    {
        Floats one = Floats.One, small = Vector256.Create(1e-6f), normalSquared = Vector3Wide.Dot(normal, normal);
        Vector3Wide n = normal * (one / Vector256.Sqrt(normalSquared)), b = Vector3Wide.Cross(tangent, n);
        Floats squared = Vector3Wide.Dot(b, b);
        b *= one / Vector256.Sqrt(squared);
        Vector3Wide t = Vector3Wide.Cross(n, b);

        // Each row is the quaternion times one of its own parts; take one whose part is not small (Shepperd, 1978).
        Floats xy = t.Y + n.X, xz = b.X + t.Z, yz = n.Z + b.Y, xw = n.Z - b.Y, yw = b.X - t.Z, zw = t.Y - n.X;
        Floats back = Vector256.LessThan(b.Z, Floats.Zero), byX = Vector256.GreaterThan(t.X, n.Y), byZ = Vector256.LessThan(t.X, -n.Y);
        Floats x = Pick(back, Pick(byX, one + t.X - n.Y - b.Z, xy), Pick(byZ, xz, xw));
        Floats y = Pick(back, Pick(byX, xy, one - t.X + n.Y - b.Z), Pick(byZ, yz, yw));
        Floats z = Pick(back, Pick(byX, xz, yz), Pick(byZ, one - t.X - n.Y + b.Z, zw));
        Floats w = Pick(back, Pick(byX, xw, yw), Pick(byZ, zw, one + t.X + n.Y + b.Z));

        Floats guided = Vector256.GreaterThan(squared, small), down = Vector256.LessThan(n.Y, Vector256.Create(-0.99999f));
        (x, y) = (Pick(guided, x, Pick(down, one, n.Z)), y & guided);
        (z, w) = (Pick(guided, z, Vector256.AndNot(-n.X, down)), Pick(guided, w, one + n.Y));

        Floats largest = Vector256.MaxNative(Vector256.MaxNative(Vector256.Abs(x), Vector256.Abs(y)),
            Vector256.MaxNative(Vector256.Abs(z), Vector256.Abs(w)));
        Floats scale = Vector256.Create(127f) / largest;
        return (Byte(x * scale) | (Byte(y * scale) << 8) | (Byte(z * scale) << 16) | (Byte(w * scale) << 24))
            & Vector256.GreaterThan(normalSquared, small).AsUInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Pick(Floats condition, Floats yes, Floats no) => Vector256.ConditionalSelect(condition, yes, no);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Byte(Floats part) =>
        Vector256.ConvertToInt32Native(Vector256.Round(part)).AsUInt32() & Vector256.Create(255u);
}
