using System.Numerics;
using CaLang.Geometry.Images;

namespace CaLang.Geometry.Formats.Starts;

/// <summary>Turns a heightmap into a closed block of land. A pixel is one unit wide, and the image's top edge is at z = 0.</summary>
internal static class Terrain
{
    /// <summary>How far white stands above black, as a share of the image's longer side.</summary>
    public const double DefaultHeight = 0.25;

    // The ground under black, as a share of the longer side: something for rules to erode.
    private const float Bedrock = 1f / 32;

    /// <summary>The top has a vertex over each of the <paramref name="resolution"/> columns of cells along the longer side.</summary>
    public static Mesh ToMesh(GreyImage image, int resolution, double height)
    {
        int side = Math.Max(image.Width, image.Height);
        float cell = (float)side / resolution, floor = -MathF.Ceiling(Bedrock * resolution) * cell, rise = (float)height * side / ushort.MaxValue;
        float[] xs = LinesAcross(image.Width, cell), zs = LinesAcross(image.Height, cell);

        var positions = new List<Vector3>(xs.Length * zs.Length + 2 * (xs.Length + zs.Length));
        foreach (float z in zs)
            positions.AddRange(xs.Select(x => new Vector3(x, rise * LevelAt(image, x, z, cell), z)));

        var triangles = new List<int>(6 * positions.Capacity + 6 * (xs.Length + zs.Length));
        for (int row = 0; row < zs.Length - 1; row++)
        {
            for (int at = row * xs.Length; at < (row + 1) * xs.Length - 1; at++)
                triangles.AddRange([at, at + xs.Length, at + 1, at + 1, at + xs.Length, at + xs.Length + 1]);
        }

        AddWallsAndFloor(positions, triangles, Rim(xs.Length, zs.Length), new Vector3(image.Width / 2f, floor, image.Height / 2f));
        return new Mesh { Positions = [.. positions], Triangles = [.. triangles] };
    }

    // Both edges, and the centres of the cells between them.
    private static float[] LinesAcross(int pixels, float cell) =>
        [0, .. Enumerable.Range(0, (int)(pixels / cell) + 1).Select(index => (index + 0.5f) * cell).Where(centre => centre < pixels - cell / 8), pixels];

    // The mean over a square of one cell, or of one pixel if that is larger, which then is bilinear interpolation.
    private static float LevelAt(GreyImage image, float x, float z, float cell)
    {
        float reach = MathF.Max(cell, 1) / 2;
        double sum = 0, area = 0;
        for (int row = Math.Max(0, (int)(z - reach)); row < Math.Min(image.Height, z + reach); row++)
        {
            for (int column = Math.Max(0, (int)(x - reach)); column < Math.Min(image.Width, x + reach); column++)
            {
                double weight = Overlap(row, z) * Overlap(column, x);
                (sum, area) = (sum + weight * image.Levels[row * image.Width + column], area + weight);
            }
        }

        return (float)(sum / area);

        float Overlap(int pixel, float centre) => MathF.Min(pixel + 1, centre + reach) - MathF.Max(pixel, centre - reach);
    }

    // The vertices round the top, clockwise from above.
    private static int[] Rim(int columns, int rows) =>
    [
        .. Enumerable.Range(0, columns - 1),
        .. Enumerable.Range(1, rows - 1).Select(row => row * columns - 1),
        .. Enumerable.Range(1, columns - 1).Select(column => rows * columns - column),
        .. Enumerable.Range(1, rows - 1).Select(row => (rows - row) * columns),
    ];

    private static void AddWallsAndFloor(List<Vector3> positions, List<int> triangles, int[] rim, Vector3 middleOfFloor)
    {
        int first = positions.Count, middle = first + rim.Length;
        for (int index = 0; index < rim.Length; index++)
        {
            int next = (index + 1) % rim.Length;
            positions.Add(positions[rim[index]] with { Y = middleOfFloor.Y });
            triangles.AddRange([rim[index], rim[next], first + next, rim[index], first + next, first + index, first + index, first + next, middle]);
        }

        positions.Add(middleOfFloor);
    }
}
