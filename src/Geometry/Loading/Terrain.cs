using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>
/// A heightmap as a closed block of land. A pixel is one unit wide, black is at height 0, and the image's top edge is at z
/// = 0.
/// </summary>
internal sealed class Terrain(GreyImage image, string path) : IModelContent
{
    // The ground under black, as a share of the longer side: something for rules to erode.
    public const float Bedrock = 1f / 32;

    private static readonly Material Rock = new("terrain") { Colour = new Vector3(0.6f, 0.56f, 0.5f) };

    public static IReadOnlyList<string> Extensions { get; } =
        [".png", ".jpg", ".jpeg", ".tga", ".bmp", ".tif", ".tiff", ".webp", .. RawHeights.Extensions];

    private int Side => Math.Max(image.Width, image.Height);

    public static Terrain Read(ModelFile file)
    {
        var heights = DataImage.Read(file.Path, file.Context, inColour: false);
        file.Sources.AddRange(heights.OtherFiles);
        return new Terrain(heights.Image.ToGrey(), file.Path);
    }

    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context) =>
        Land(options, like).ToVolume(options, like, context);

    public VolumeLayout LayoutFor(LoadOptions options, WorkContext context) => Land(options, null).LayoutFor(options, context);

    /// <summary>The top has a vertex over each pixel, or over each column of cells if those are wider.</summary>
    public Mesh ToMesh(float cellSize, double height)
    {
        float floor = -MathF.Max(Bedrock * Side, cellSize), rise = (float)height * Side / ushort.MaxValue, spacing = MathF.Max(1, cellSize);
        float[] xs = LinesAcross(image.Width, spacing), zs = LinesAcross(image.Height, spacing);

        var positions = new List<Vector3>(xs.Length * zs.Length + 2 * (xs.Length + zs.Length));
        foreach (float z in zs)
            positions.AddRange(xs.Select(x => new Vector3(x, rise * MeanLevel(x, z, spacing / 2), z)));

        var triangles = new List<int>(6 * positions.Capacity + 6 * (xs.Length + zs.Length));
        for (int row = 0; row < zs.Length - 1; row++)
        {
            for (int at = row * xs.Length; at < (row + 1) * xs.Length - 1; at++)
                triangles.AddRange([at, at + xs.Length, at + 1, at + 1, at + xs.Length, at + xs.Length + 1]);
        }

        AddWallsAndFloor(positions, triangles, Rim(xs.Length, zs.Length), new Vector3(image.Width / 2f, floor, image.Height / 2f));
        return new Mesh { Positions = [.. positions], Triangles = [.. triangles], Materials = [Rock] };
    }

    private MeshContent Land(LoadOptions options, VolumeLayout? like)
    {
        double resolution = (like?.Placement.CellSize ?? options.CellSize) is { } cellSize
            ? Math.Clamp(Side / cellSize, 1, Limits.Resolution)
            : options.Resolution;
        Mesh mesh = ToMesh((float)(Side / resolution), options.TerrainHeight);

        // An image has no axes of its own, so the land lies level whichever way is up.
        if (like?.Placement.ZUp ?? options.Up == UpAxis.Z)
            mesh = mesh with { Positions = Array.ConvertAll(mesh.Positions, point => new Vector3(point.X, -point.Z, point.Y)) };
        return new MeshContent(mesh, path);
    }

    // Both edges, and the centres of the steps between them.
    private static float[] LinesAcross(int pixels, float step)
    {
        IEnumerable<float> centres = Enumerable.Range(0, (int)(pixels / step) + 1).Select(index => (index + 0.5f) * step);
        return [0, .. centres.Where(centre => centre < pixels - step / 8), pixels];
    }

    private float MeanLevel(float x, float z, float reach)
    {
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
    public static int[] Rim(int columns, int rows) =>
    [
        .. Enumerable.Range(0, columns - 1),
        .. Enumerable.Range(1, rows - 1).Select(row => row * columns - 1),
        .. Enumerable.Range(1, columns - 1).Select(column => rows * columns - column),
        .. Enumerable.Range(1, rows - 1).Select(row => (rows - row) * columns),
    ];

    public static void AddWallsAndFloor(List<Vector3> positions, List<int> triangles, int[] rim, Vector3 middleOfFloor)
    {
        int first = positions.Count, middle = first + rim.Length;
        for (int index = 0; index < rim.Length; index++)
        {
            int next = (index + 1) % rim.Length;
            positions.Add(positions[rim[index]] with { Y = middleOfFloor.Y });
            triangles.AddRange(
                [rim[index], rim[next], first + next, rim[index], first + next, first + index, first + index, first + next, middle]);
        }

        positions.Add(middleOfFloor);
    }
}
