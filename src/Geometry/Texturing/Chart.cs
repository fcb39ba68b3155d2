using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>A connected patch of triangles that can be seen whole along one direction, and so lies flat in an atlas.</summary>
internal sealed class Chart
{
    private const int TurnsTried = 8;

    /// <summary>Turns the patch about <paramref name="facing"/> to fit the smallest rectangle, lying on its longer side.</summary>
    public Chart(Mesh mesh, int[] triangles, Vector3 facing, bool keepAxes)
    {
        (Triangles, Facing, Size) = (triangles, facing, new Vector2(1e18f));
        Origin = mesh.Positions[mesh.Triangles[triangles[0] * 3]];
        Vector3 right = keepAxes ? Vectors.Perpendicular(facing) : LongestSide(mesh), up = Vector3.Cross(facing, right);
        for (int turn = 0; turn < (keepAxes ? 1 : TurnsTried); turn++)
        {
            (float sine, float cosine) = MathF.SinCos(turn * MathF.PI / 2 / TurnsTried);
            Vector3 turned = right * cosine + up * sine;
            (Vector2 min, Vector2 size) = Bounds(mesh, turned);
            if (size.X * size.Y < Size.X * Size.Y)
                (Right, Min, Size) = (turned, min, size);
        }

        if (Size.Y > Size.X)
            (Right, Min, Size) = (Down, new Vector2(Min.Y, -Min.X - Size.X), new Vector2(Size.Y, Size.X));
    }

    public int[] Triangles { get; }

    public Vector3 Facing { get; }

    /// <summary>Its width and height, in cells.</summary>
    public Vector2 Size { get; }

    private Vector3 Origin { get; }

    private Vector3 Right { get; }

    private Vector3 Down => Vector3.Cross(Right, Facing);

    private Vector2 Min { get; }

    /// <summary>Where a point lies in the chart: in cells from its top left, as seen from outside.</summary>
    public Vector2 Flatten(Vector3 point) => new Vector2(Vector3.Dot(point - Origin, Right), Vector3.Dot(point - Origin, Down)) - Min;

    private Vector3 LongestSide(Mesh mesh)
    {
        Vector3 longest = default;
        for (int edge = Triangles[0] * 3; edge < Triangles[0] * 3 + 3; edge++)
        {
            Vector3 side = mesh.Positions[mesh.Triangles[HalfEdges.Next(edge)]] - mesh.Positions[mesh.Triangles[edge]];
            side -= Facing * Vector3.Dot(side, Facing);
            longest = side.LengthSquared() > longest.LengthSquared() ? side : longest;
        }

        return longest.UnitOr(Vectors.Perpendicular(Facing));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector2 Min, Vector2 Size) Bounds(Mesh mesh, Vector3 right)
    {
        Vector3 down = Vector3.Cross(right, Facing);
        Vector2 min = default, max = default;
        foreach (int triangle in Triangles)
        {
            for (int corner = triangle * 3; corner < triangle * 3 + 3; corner++)
            {
                Vector3 point = mesh.Positions[mesh.Triangles[corner]] - Origin;
                var flat = new Vector2(Vector3.Dot(point, right), Vector3.Dot(point, down));
                (min, max) = (Vector2.MinNative(min, flat), Vector2.MaxNative(max, flat));
            }
        }

        return (min, max - min);
    }
}
