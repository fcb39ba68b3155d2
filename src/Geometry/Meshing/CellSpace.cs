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

    /// <summary>From the model's own units and axes to cells.</summary>
    public static Affine FromModel(VolumeLayout layout)
    {
        (Placement place, Int3 first) = (layout.Placement, layout.Space.Min);
        Affine upright = place.ZUp ? new(Matrix4x4.Create(Vector4.UnitX, -Vector4.UnitZ, Vector4.UnitY, Vector4.UnitW)) : Affine.Identity;
        return upright.Then(Affine.Shift((-place.OriginX, -place.OriginY, -place.OriginZ))).Then(Affine.Scale(1 / place.CellSize))
            .Then(Affine.Shift((-first.X, -first.Y, -first.Z)));
    }

    /// <summary>From the units and axes that a file declares to glTF's.</summary>
    public static Affine ToMetres(ModelUnit unit) => Affine.Rotation(0, unit.IsZUp ? -90 : 0).Then(Affine.Scale(unit.Metres));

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
