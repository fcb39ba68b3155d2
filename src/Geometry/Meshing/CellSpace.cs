using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>Surfaces are worked on in cells, where cell (0, 0, 0) of a volume covers 0 to 1 and y is up.</summary>
internal static class CellSpace
{
    /// <summary>The same mesh in the model's own units and axes.</summary>
    public static Mesh ToModel(Mesh mesh, VolumeLayout layout, WorkContext context)
    {
        Placement place = layout.Placement;
        var (x, y, z) = (place.OriginX, place.OriginY, place.OriginZ);
        Vector3 shift = layout.Space.Min.ToVector();

        // Near the origin floats are fine enough, and files are simpler with no offset.
        bool near = Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), Math.Abs(z))) / place.CellSize + Vector3.Abs(shift).Length() < 16_384;
        if (!near)
            (x, y, z, shift) = (x + shift.X * place.CellSize, y + shift.Y * place.CellSize, z + shift.Z * place.CellSize, default);
        Vector3 origin = near ? new Vector3((float)x, (float)y, (float)z) : default;
        return mesh with
        {
            Positions = Transform(mesh.Positions, shift, (float)place.CellSize, origin, place.ZUp, context),
            Offset = near ? default : place.ZUp ? (x, -z, y) : (x, y, z),
            Normals = place.ZUp && mesh.Normals is { } normals
                ? normals with { Values = Transform(normals.Values, default, 1, default, zUp: true, context) }
                : mesh.Normals,
        };
    }

    /// <summary>Where the positions of a mesh in the model's units lie in cells.</summary>
    public static Vector3[] FromModel(Mesh mesh, VolumeLayout layout)
    {
        Placement place = layout.Placement;
        return Array.ConvertAll(mesh.Positions, position =>
        {
            var (x, y, z) = (position.X + mesh.Offset.X, position.Y + mesh.Offset.Y, position.Z + mesh.Offset.Z);
            (y, z) = place.ZUp ? (z, -y) : (y, z);
            return new Vector3(Cells(x - place.OriginX, 0), Cells(y - place.OriginY, 1), Cells(z - place.OriginZ, 2));
        });

        float Cells(double length, int axis) => (float)(length / place.CellSize - layout.Space.Min[axis]);
    }

    private static Vector3[] Transform(Vector3[] points, Vector3 shift, float scale, Vector3 origin, bool zUp, WorkContext context)
    {
        Vector3[] moved = LargeArray.Of<Vector3>(points.Length);
        context.ForRuns(points.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            for (int index = first; index < end; index++)
            {
                Vector3 point = (points[index] + shift) * scale + origin;
                moved[index] = zUp ? new Vector3(point.X, -point.Z, point.Y) : point;
            }
        });
        return moved;
    }
}
