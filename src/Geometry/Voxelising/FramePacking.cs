using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Voxelising;

/// <summary>Makes <see cref="Runtime.Voxels.PackedFrame"/>s from rough directions, fast enough to do for every cell.</summary>
internal static class FramePacking
{
    /// <summary>
    /// The frame with this normal whose tangent is nearest the one given. Neither need be of unit length. With no
    /// tangent it is the world frame, tipped the shortest way: a field that is smooth everywhere but straight down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector3 normal, Vector3 tangent)
    {
        Vector3 n = Vectors.Unit(normal), b = Vectors.Cross(tangent, n);
        float squared = b.LengthSquared();
        if (squared < 1e-6f)
            return Pack(n.Y > -0.99999f ? Vector128.Create(n.Z, 0, -n.X, 1 + n.Y) : Vector128.Create(1f, 0, 0, 0));
        b *= 1 / MathF.Sqrt(squared);
        Vector3 t = Vectors.Cross(n, b);

        // Each of these is the quaternion times one of its own parts; take one whose part is not small (Shepperd, 1978).
        return Pack(b.Z < 0
            ? t.X > n.Y
                ? Vector128.Create(1 + t.X - n.Y - b.Z, t.Y + n.X, b.X + t.Z, n.Z - b.Y)
                : Vector128.Create(t.Y + n.X, 1 - t.X + n.Y - b.Z, n.Z + b.Y, b.X - t.Z)
            : t.X < -n.Y
                ? Vector128.Create(b.X + t.Z, n.Z + b.Y, 1 - t.X - n.Y + b.Z, t.Y - n.X)
                : Vector128.Create(n.Z - b.Y, b.X - t.Z, t.Y - n.X, 1 + t.X + n.Y + b.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Pack(Vector128<float> rotation)
    {
        Vector128<float> largest = Vector128.Abs(rotation);
        largest = Vector128.MaxNative(largest, Vector128.Shuffle(largest, Vector128.Create(2, 3, 0, 1)));
        largest = Vector128.MaxNative(largest, Vector128.Shuffle(largest, Vector128.Create(1, 0, 3, 2)));
        Vector128<int> parts = Vector128.ConvertToInt32Native(Vector128.Round(rotation * 127 / largest));
        return Vector128.Shuffle(parts.AsByte(), Vector128.Create(0x0C080400).AsByte()).AsUInt32().ToScalar();
    }
}
