using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>Loose triangles, as arrays of three corners, to build tidy and untidy meshes from.</summary>
internal static class Soup
{
    /// <summary>
    /// A cube's faces, anticlockwise from outside; a corner's bits are its x, y and z. The first two face ∓x, the next ∓y.
    /// </summary>
    public static int[][] CubeFaces { get; } = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

    public static Vector3 CubeCorner(int corner) => new(corner & 1, (corner >> 1) & 1, corner >> 2);

    public static Vector3[][] Quad(Vector3 a, Vector3 b, Vector3 c, Vector3 d) => [[a, b, c], [a, c, d]];

    public static Vector3[][] Box(Vector3 min, Vector3 max) =>
        [.. CubeFaces.Select(face => Array.ConvertAll(face, corner => min + (max - min) * CubeCorner(corner)))
            .SelectMany(at => Quad(at[0], at[1], at[2], at[3]))];

    public static Vector3[][] Cube(float min, float max) => Box(new Vector3(min), new Vector3(max));

    /// <summary>A unit sphere round the origin, in rings from the top.</summary>
    public static Vector3[][] Ball(int rings)
    {
        return [.. Enumerable.Range(0, 2 * rings * rings).Select(quad => Math.DivRem(quad, 2 * rings))
            .SelectMany(at => Quad(Point(at.Quotient, at.Remainder), Point(at.Quotient, at.Remainder + 1),
            Point(at.Quotient + 1, at.Remainder + 1), Point(at.Quotient + 1, at.Remainder)))];

        Vector3 Point(int ring, int step)
        {
            (float radius, float y) = float.SinCosPi((float)ring / rings);
            (float z, float x) = float.SinCosPi((float)step / rings);
            return new Vector3(radius * x, y, radius * z);
        }
    }

    public static Vector3[][] Moved(this IEnumerable<Vector3[]> soup, Func<Vector3, Vector3> move) =>
        [.. soup.Select(corners => corners.Select(move).ToArray())];

    public static Vector3[][] Tilted(this IEnumerable<Vector3[]> soup) =>
        soup.Moved(point => Vector3.Transform(point, Quaternion.CreateFromYawPitchRoll(0.5f, 0.7f, 0.3f)));

    public static Vector3[][] Flipped(this IEnumerable<Vector3[]> soup) =>
        [.. soup.Select(corners => new[] { corners[0], corners[2], corners[1] })];

    public static Model ToModel(this IEnumerable<Vector3[]> soup, Func<Vector3, Vector2>? uv = null, Func<Vector3, Vector3>? colour = null)
    {
        Vector3[] points = [.. soup.SelectMany(corners => corners)];
        return Model.FromArrays(points, [.. Enumerable.Range(0, points.Length)], uv is null ? [] : [.. points.Select(uv)],
            colour is null ? [] : [.. points.Select(colour)]);
    }

    public static Volume Voxelise(this IEnumerable<Vector3[]> soup, int resolution) =>
        soup.ToModel().ToVolume(new LoadOptions { Resolution = resolution, Margin = 6 });

    /// <summary>Every cell of space, with its centre in the model's units (y up).</summary>
    public static IEnumerable<(Int3 Cell, Vector3 Centre)> AllCells(this Volume volume)
    {
        (Int3 size, Placement place) = (volume.Grid.Size, volume.Layout.Placement);
        for (int index = 0; index < size.Product; index++)
        {
            var cell = new Int3(index % size.X, index / size.X % size.Y, index / size.X / size.Y);
            Int3 at = volume.Layout.PositionOf(cell);
            yield return (cell, new Vector3(Units(place.OriginX, at.X), Units(place.OriginY, at.Y), Units(place.OriginZ, at.Z)));
        }

        float Units(double origin, int position) => (float)(origin + (position + 0.5) * place.CellSize);
    }

    public static float DistanceAt(this Volume volume, Int3 cell) => PackedDistance.Unpack(volume.Distances[cell]);

    public static float CellSize(this Volume volume) => (float)volume.Layout.Placement.CellSize;

    /// <summary>All that a volume knows of each cell, for comparing two.</summary>
    public static List<(bool, uint, short, uint, ushort, bool)> Everything(this Volume volume) =>
        [.. volume.AllCells().Select(at => at.Cell).Select(cell =>
        (volume.On[cell], volume.On[cell] ? volume.Colours[cell] : 0, volume.Distances[cell], volume.Frames[cell],
            volume.Materials[cell], volume.SelectedRegion[cell]))];

    public static WorkContext Listening(List<string> warnings) => new() { Warning = warnings.Add };
}
