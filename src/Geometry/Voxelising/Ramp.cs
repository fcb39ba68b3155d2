using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Voxelising;

/// <summary>A value that varies evenly over a facet, given at its corners.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Ramp(Vector3 a, Vector3 b, Vector3 c)
{
    private readonly Vector4 start = a.AsVector4(), toB = (b - a).AsVector4(), toC = (c - a).AsVector4();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 At(Vector2 at) => At(at.X, at.Y).AsVector3();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v) => start.AsVector128() + toB.AsVector128() * u + toC.AsVector128() * v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide At(Vector256<float> u, Vector256<float> v) => new(
        Vector256.Create(start.X) + u * toB.X + v * toC.X,
        Vector256.Create(start.Y) + u * toB.Y + v * toC.Y,
        Vector256.Create(start.Z) + u * toB.Z + v * toC.Z);

    /// <summary>The part of a triangle's ramp that a piece of it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ramp Over(in Piece piece) => new(At(piece.A), At(piece.B), At(piece.C));
}
