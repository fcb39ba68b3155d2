using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Writing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using SharpGLTF.Schema2;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Export;

public sealed class MeshFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void Every_kind_of_glb_passes_the_validator()
    {
        Volume ball = RoughBall(new Placement(1e7, 0, -3, 0.1, ZUp: true));
        ExportOptions[] kinds =
        [
            new(), new() { Triangles = 3000 }, new() { Triangles = 4 }, new() { Surface = SurfaceStyle.Cubes }, new() { TextureSize = 16 },
            new() { Bake = true, Original = new OriginalModel(BakeTests.Floor() with { Offset = (1e7, 0, 0) }, ball) },
        ];
        string[] files = [.. kinds.Select((options, index) => Save(ball, $"{index}.glb", options))];
        (int exitCode, string output) = GltfValidator.Run(files);
        Assert.True(exitCode == 0, output);
    }

    [SkippableTheory]
    [InlineData(2000)]
    [InlineData(ExportOptions.AllTriangles)]
    public void An_stl_is_closed_to_admesh(int triangles)
    {
        Volume ball = RoughBall(new Placement(0, 0, 0, 2, ZUp: false));
        string report = OutsideTool.Run("admesh", Save(ball, "ball.stl", new ExportOptions { Triangles = triangles })).Output;
        string[] faults = ["Total disconnected facets", "Degenerate facets", "Edges fixed", "Backwards edges", "Facets added"];
        Assert.All(faults, fault => Assert.Equal(0, Figure(fault)));
        Assert.InRange(Figure("Volume") / (8 * ball.CountCells()), 0.97, 1.03);

        double Figure(string name) =>
            double.Parse(Regex.Match(report, name + @"\s*:\s*(\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 3)]
    [InlineData(true, 5e8)]
    public void Positions_are_in_the_models_own_units_and_axes(bool zUp, double far)
    {
        var space = new CellBox(new Int3(-4), new Int3(16));
        var volume = new Volume(new VolumeLayout(space, space, new Placement(far, 20, 30, 0.25, zUp)));
        volume.On[volume.Layout.CellAt(new Int3(1, 2, 3))] = true;
        var options = new ExportOptions { Surface = SurfaceStyle.Cubes };
        double[] least = zUp ? [far + 0.25, -31, 20.5] : [far + 0.25, 20.5, 30.75];

        double[][] obj = [.. Lines(Save(volume, "cell.obj", options), "v")
            .Select(line => Array.ConvertAll(line, word => double.Parse(word, CultureInfo.InvariantCulture)))];
        Assert.Equal(least, Enumerable.Range(0, 3).Select(axis => obj.Min(vertex => vertex[axis])));
        MeshPart part = new Exporter(volume, options).ToMeshParts()[0];
        Vector3 min = part.Positions.Aggregate(Vector3.Min);
        Assert.Equal(least, new[] { min.X + part.Offset.X, min.Y + part.Offset.Y, min.Z + part.Offset.Z });
        Assert.All(Enumerable.Range(0, 24), vertex => Assert.Equal(
            0.125, Vector3.Dot(part.Positions[vertex] - min - new Vector3(0.125f), part.Normals![vertex]), 5));
    }

    [Fact]
    public void Vertex_colours_are_linear_in_gltf_and_srgb_in_ply()
    {
        Volume grey = Noise(new Int3(8), 0.3, seed: 1).Painted(_ => new Vector3(0.6f));
        MeshPrimitive primitive =
            ModelRoot.Load(Save(grey, "grey.glb", new ExportOptions { TextureSize = 16 })).LogicalMeshes[0].Primitives[0];
        Assert.All(primitive.GetVertexAccessor("COLOR_0").AsVector3Array(), colour => Assert.Equal(0.3185, colour.X, 0.002));

        byte[] ply = File.ReadAllBytes(Save(grey, "grey.ply"));
        int body = ply.AsSpan().IndexOf("end_header\n"u8) + 11;
        int vertices = int.Parse(Lines(folder.PathOf("grey.ply"), "element").First()[1], CultureInfo.InvariantCulture);
        int faces = int.Parse(Lines(folder.PathOf("grey.ply"), "element").ElementAt(1)[1], CultureInfo.InvariantCulture);
        Assert.Equal(body + 15 * vertices + 13 * faces, ply.Length);
        Assert.All(Enumerable.Range(0, vertices), vertex => Assert.Equal([153, 153, 153], ply[(body + 15 * vertex + 12)..][..3]));
    }

    [Fact]
    public void An_obj_shares_its_vertices_and_its_texture_is_not_flipped()
    {
        string path = Save(Ball().Painted(point => point / 48), "my ball.obj", new ExportOptions { Triangles = 400 });
        Assert.Equal(Lines(path, "f").Count() / 2 + 2, Lines(path, "v").Count());
        string mtl = folder.PathOf(Assert.Single(Lines(path, "mtllib").Single()));
        var texture = StbImageSharp.ImageResult.FromMemory(File.ReadAllBytes(folder.PathOf(Lines(mtl, "map_Kd").Single()[0])));
        Assert.True(File.Exists(folder.PathOf(Lines(mtl, "norm").Single()[0])));

        float[][] positions = Numbers("v"), uvs = Numbers("vt");
        Assert.All(Lines(path, "f").Select(face => Array.ConvertAll(face[0].Split('/'), int.Parse)), corner =>
        {
            float[] uv = uvs[corner[1] - 1];
            int texel = (int)((1 - uv[1]) * texture.Height) * texture.Width + (int)(uv[0] * texture.Width);
            Assert.Equal(positions[corner[0] - 1][1] / 48, texture.Data[3 * texel + 1] / 255f, 0.04);
        });

        float[][] Numbers(string keyword) =>
            [.. Lines(path, keyword).Select(line => Array.ConvertAll(line, word => float.Parse(word, CultureInfo.InvariantCulture)))];
    }

    [Fact]
    public void Names_from_a_model_stay_single_words_and_never_name_files()
    {
        string[] names = ["../../up", "a b", "a_b", "line\nmap_Kd other.png", "", "-s # \\"];
        Mesh mesh = BakeTests.Floor() with
        {
            Triangles = [.. names.SelectMany(_ => new[] { 0, 1, 2 })],
            Uvs = new([default, default, default], [.. names.SelectMany(_ => new[] { 0, 1, 2 })]),
            Materials = [.. names.Select(name => new Material(name) { Texture = new RgbaImage(1, 1) })],
            TriangleMaterials = [.. Enumerable.Range(0, names.Length)],
        };
        string path = folder.PathOf("out.obj");
        using var files = new OutputSet();
        ObjWriter.Write(mesh, path, files, WorkContext.Default);
        files.Commit();

        string[] written = [.. Lines(folder.PathOf("out.mtl"), "newmtl").Select(Assert.Single)];
        Assert.Equal(["_._.._up", "a_b", "a_b_2", "line_map_Kd_other.png", "unnamed", "_s____"], written);
        Assert.Equal(written, Lines(path, "usemtl").Select(Assert.Single));
        Assert.Equal(8, Directory.GetFiles(folder.Root).Length);
        Assert.Subset(ObjWriter.Companions(path, names.Length).Append(path).ToHashSet(), Directory.GetFiles(folder.Root).ToHashSet());
    }

    [Fact]
    public void Files_do_not_depend_on_threads_or_culture()
    {
        Volume volume = Noise(new Int3(32), 0.4, seed: 6).Painted(point => point / 32);
        Assert.Equal(Contents(1, CultureInfo.InvariantCulture), Contents(
            3, new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } }));

        List<string> Contents(int threads, CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            new Exporter(volume, new ExportOptions { Triangles = 5000 }, new WorkContext { Threads = threads }).Save(
                folder.PathOf("a.glb"), folder.PathOf("a.obj"));
            return [.. Directory.GetFiles(folder.Root).Order()
                .Select(file => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file))))];
        }
    }

    private static Volume RoughBall(Placement placement)
    {
        Volume ball = Ball(18, placement);
        var random = new Random(1);
        foreach (Int3 cell in Cells(new Int3(48, 16, 48)).Where(cell => FromCentre(new Vector3(cell.X, cell.Y, cell.Z)) is > 17 and < 20))
            ball.On[cell] = random.Next(2) == 0;
        return ball.Painted(point => point / 48);
    }

    /// <summary>The words after the keyword, on each line that starts with it.</summary>
    private static IEnumerable<string[]> Lines(string path, string keyword) =>
        File.ReadLines(path).Select(line => line.Split(' ')).Where(words => words[0] == keyword).Select(words => words[1..]);

    private string Save(Volume volume, string name, ExportOptions? options = null)
    {
        new Exporter(volume, options).Save(folder.PathOf(name));
        return folder.PathOf(name);
    }
}
