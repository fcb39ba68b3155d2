using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>Eight vectors, one to a lane. There are eight on every processor, so that results are the same on all.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Vector3Wide(Floats x, Floats y, Floats z)
{
    public readonly Floats X = x, Y = y, Z = z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide(in Vector3 all) : this(Vector256.Create(all.X), Vector256.Create(all.Y), Vector256.Create(all.Z)) { }

    public Vector3 this[int lane] => new(X[lane], Y[lane], Z[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide operator -(in Vector3Wide a, in Vector3Wide b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide operator *(in Vector3Wide a, Floats factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Dot(in Vector3Wide a, in Vector3Wide b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide Cross(in Vector3Wide a, in Vector3Wide b) =>
        new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide Select(Floats condition, in Vector3Wide yes, in Vector3Wide no) => new(
        Vector256.ConditionalSelect(condition, yes.X, no.X),
        Vector256.ConditionalSelect(condition, yes.Y, no.Y),
        Vector256.ConditionalSelect(condition, yes.Z, no.Z));
}
