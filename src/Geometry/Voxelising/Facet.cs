using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>A triangle measured in cells, anticlockwise from outside.</summary>
internal readonly record struct Facet(Vector3 A, Vector3 B, Vector3 C)
{
    public Bounds Bounds => new(Vector3.Min(A, Vector3.Min(B, C)), Vector3.Max(A, Vector3.Max(B, C)));

    public Vector3 Centre => (A + B + C) * (1f / 3);

    /// <summary>Outwards, and as long as twice the area. In doubles, because a sliver's would cancel away in floats.</summary>
    public Vector3 AreaNormal
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double ux = (double)B.X - A.X, uy = (double)B.Y - A.Y, uz = (double)B.Z - A.Z;
            double vx = (double)C.X - A.X, vy = (double)C.Y - A.Y, vz = (double)C.Z - A.Z;
            return new Vector3((float)(uy * vz - uz * vy), (float)(uz * vx - ux * vz), (float)(ux * vy - uy * vx));
        }
    }

    public float Area => AreaNormal.Length() / 2;

    public Vector3 this[int corner] => corner == 0 ? A : corner == 1 ? B : C;

    /// <summary>The point that is <c>at.X</c> of the way to B and <c>at.Y</c> of the way to C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 At(Vector2 at) => A + (B - A) * at.X + (C - A) * at.Y;

    /// <summary>Whether its plane passes within <paramref name="reach"/> of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool PlaneIsNear(Bounds box, float reach)
    {
        Vector3 normal = AreaNormal;
        float beyondBox = MathF.Abs(Vector3.Dot(normal, box.Centre - A)) - Vector3.Dot(Vector3.Abs(normal), box.Size) / 2;
        return beyondBox <= (reach + 0.01f) * normal.Length();
    }
}

/// <summary>A box along the axes.</summary>
internal readonly record struct Bounds(Vector3 Min, Vector3 Max)
{
    public static Bounds Empty => new(new Vector3(float.PositiveInfinity), new Vector3(float.NegativeInfinity));

    public Vector3 Size => Max - Min;

    public Vector3 Centre => (Min + Max) * 0.5f;

    /// <summary>The box around the centres of a block of cells.</summary>
    public static Bounds OfCentres(Int3 first, Int3 count) => new(first.Centre(), (first + count - new Int3(1)).Centre());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(Vector3 point) => new(Vector3.MinNative(Min, point), Vector3.MaxNative(Max, point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(Bounds other) => new(Vector3.MinNative(Min, other.Min), Vector3.MaxNative(Max, other.Max));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SquaredGap(Bounds other) =>
        Vector3.MaxNative(Vector3.MaxNative(Min - other.Max, other.Min - Max), Vector3.Zero).LengthSquared();
}
