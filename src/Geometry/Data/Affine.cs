using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry;

/// <summary>A transform in doubles, so that a model far from its scene's origin keeps its detail.</summary>
internal sealed class Affine
{
    // Where x, y and z go, and then the shift.
    private readonly double[] rows;

    public Affine(Matrix4x4 matrix) : this([.. Enumerable.Range(0, 12).Select(entry => (double)matrix[entry / 3, entry % 3])]) { }

    /// <summary>From its <see cref="Rows"/>.</summary>
    public Affine(double[] rows) => this.rows = rows;

    public static Affine Identity { get; } = new(Matrix4x4.Identity);

    public bool IsIdentity => rows.AsSpan().SequenceEqual(Identity.rows);

    /// <summary>Where x, y and z go, and then the shift: three numbers each.</summary>
    public IReadOnlyList<double> Rows => rows;

    /// <summary>Without the shift.</summary>
    public Affine Linear => new([.. rows[..9], 0, 0, 0]);

    public bool Mirrors => Vector3.Dot(Vectors.Cross(Axis(0), Axis(1)), Axis(2)) < 0;

    public static Affine Shift((double X, double Y, double Z) by) => new([1, 0, 0, 0, 1, 0, 0, 0, 1, by.X, by.Y, by.Z]);

    public static Affine Scale(double by) => Scale((by, by, by));

    public static Affine Scale((double X, double Y, double Z) by) => new([by.X, 0, 0, 0, by.Y, 0, 0, 0, by.Z, 0, 0, 0]);

    /// <summary>Anticlockwise about x, y or z. Quarter turns are exact, and no mathematics library has a say.</summary>
    public static Affine Rotation(int axis, double degrees)
    {
        (double sine, double cosine) = double.SinCosPi(degrees / 180);
        (double[] rows, int first, int second) = (new double[12], (axis + 1) % 3, (axis + 2) % 3);
        (rows[4 * axis], rows[4 * first], rows[4 * second]) = (1, cosine, cosine);
        (rows[3 * first + second], rows[3 * second + first]) = (sine, -sine);
        return new Affine(rows);
    }

    /// <summary>A sum of transforms, over the sum of their weights.</summary>
    public static Affine Blend(IEnumerable<(Affine Transform, float Weight)> parts)
    {
        (double[] sum, double total) = (new double[12], 0);
        foreach ((Affine transform, float weight) in parts)
        {
            total += weight;
            for (int entry = 0; entry < sum.Length; entry++)
                sum[entry] += transform.rows[entry] * weight;
        }

        return new Affine(Array.ConvertAll(sum, entry => entry / total));
    }

    /// <summary>What it does to directions, but for their length.</summary>
    public Matrix4x4 Turn() => Matrix4x4.Create(new(Axis(0), 0), new(Axis(1), 0), new(Axis(2), 0), Vector4.UnitW);

    /// <summary>Null if it flattens space.</summary>
    public Affine? Inverse()
    {
        double determinant = rows[0] * Cofactor(0, 0) + rows[1] * Cofactor(0, 1) + rows[2] * Cofactor(0, 2);
        double[] inverse = new double[12];
        for (int entry = 0; entry < 9; entry++)
        {
            inverse[entry] = Cofactor(entry % 3, entry / 3) / determinant;
            inverse[9 + entry % 3] -= rows[9 + entry / 3] * inverse[entry];
        }

        return Array.TrueForAll(inverse, double.IsFinite) ? new Affine(inverse) : null;

        double Cofactor(int row, int column) =>
            At(row + 1, column + 1) * At(row + 2, column + 2) - At(row + 1, column + 2) * At(row + 2, column + 1);

        double At(int row, int column) => rows[row % 3 * 3 + column % 3];
    }

    public Matrix4x4 ToMatrix()
    {
        Matrix4x4 matrix = Matrix4x4.Identity;
        for (int entry = 0; entry < rows.Length; entry++)
            matrix[entry / 3, entry % 3] = (float)rows[entry];
        return matrix;
    }

    /// <summary>This transform, and then another.</summary>
    public Affine Then(Affine next)
    {
        double[] product = new double[12];
        for (int entry = 0; entry < product.Length; entry++)
        {
            for (int axis = 0; axis < 3; axis++)
                product[entry] += rows[entry / 3 * 3 + axis] * next.rows[3 * axis + entry % 3];
            product[entry] += entry >= 9 ? next.rows[entry] : 0;
        }

        return new Affine(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y, double Z) Point(Vector3 point) => (Coordinate(point, 0), Coordinate(point, 1), Coordinate(point, 2));

    /// <summary>Where points go, rounded to floats.</summary>
    public Vector3[] Points(params Vector3[] points) => Array.ConvertAll(
        points, point => new Vector3((float)Coordinate(point, 0), (float)Coordinate(point, 1), (float)Coordinate(point, 2)));

    /// <summary>Where normals go, but for their length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3[] Normals(params Vector3[] normals)
    {
        (Vector3 x, Vector3 y, Vector3 z) =
            (Vectors.Cross(Axis(1), Axis(2)), Vectors.Cross(Axis(2), Axis(0)), Vectors.Cross(Axis(0), Axis(1)));
        float sign = Mirrors ? -1 : 1;
        return Array.ConvertAll(normals, normal => (x * normal.X + y * normal.Y + z * normal.Z) * sign);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Coordinate(Vector3 point, int axis) =>
        point.X * rows[axis] + point.Y * rows[3 + axis] + point.Z * rows[6 + axis] + rows[9 + axis];

    private Vector3 Axis(int axis)
    {
        double largest = rows[..9].Max(Math.Abs);
        return new Vector3((float)(rows[3 * axis] / largest), (float)(rows[3 * axis + 1] / largest), (float)(rows[3 * axis + 2] / largest));
    }
}
