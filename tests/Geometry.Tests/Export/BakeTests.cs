using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Maps;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Export;

public class BakeTests
{
    private const uint Red = 0xFF00_00FF;

    private readonly Volume volume = Solid(32, point => point.Y - 8);
    private readonly List<string> warnings = [];

    [Fact]
    public void With_no_rules_the_model_comes_back_as_it_was()
    {
        Mesh floor = Floor();
        MeshPart part = Baked(floor, () => { });
        Assert.Equal(floor.Triangles.Select(vertex => floor.Positions[vertex]), part.Indices.Select(vertex => part.Positions[vertex]));
        Assert.Equal(floor.Triangles.Select(vertex => floor.Uvs!.Values[vertex]), part.Indices.Select(vertex => part.Uvs![vertex]));
        Assert.Equal(Floor().Materials[0].Texture!.Pixels, part.Texture!.Rgba);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(7, 0, 0)]
    [InlineData(7, -3, 0)]
    [InlineData(11, 0, 1)]
    public void Paint_lands_where_rules_put_it_and_all_other_texels_are_exact(int top, float uvShift, int warningCount)
    {
        MeshPart part = Baked(Floor(uvShift), () => PaintCorner(top));
        RgbaImage before = Floor().Materials[0].Texture!;
        foreach (Int3 at in Cells(new Int3(128, 128, 1)))
        {
            uint texel = BitConverter.ToUInt32(part.Texture!.Rgba, 4 * (at.Y * 128 + at.X));
            if (at is { X: < 62, Y: < 30 })
                Assert.Equal(Red, texel);
            else if (at is { X: >= 66 } or { Y: >= 34 })
                Assert.Equal(before.Words[at.Y * 128 + at.X], texel);
        }

        Assert.Equal(warningCount, warnings.Count(warning => warning.Contains("changed the shape", StringComparison.Ordinal)));
        Assert.Equal(warningCount, warnings.Count);
    }

    [Fact]
    public void Material_and_vertex_colours_do_not_tint_new_paint()
    {
        Mesh tinted = Floor() with
        {
            Materials = [new Material("plain") { Colour = new Vector3(0, 1, 1) }],
            Colours = [.. Enumerable.Repeat(new Vector3(0, 1, 0), 4)],
        };
        MeshPart part = Baked(tinted, () => PaintCorner(7));
        Assert.Equal((Vector3.One, null), (part.BaseColour, part.Colours));
        Assert.Equal([255, 0, 0, 255, 0, 255, 0, 255], [.. part.Texture!.Rgba[..4], .. part.Texture.Rgba[^4..]]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1e6)]
    [InlineData(0)]
    public void Uvs_that_share_texels_are_a_warning(float repeats)
    {
        Mesh floor = Floor();
        Baked(floor with { Uvs = floor.Uvs! with { Values = [.. floor.Uvs.Values.Select(uv => uv * repeats)] } }, () => PaintCorner(7));
        Assert.Contains("UVs overlap", Assert.Single(warnings));
    }

    [Fact]
    public void A_mask_shows_a_state_up_to_its_largest_value()
    {
        var options = new ExportOptions { Original = new OriginalModel(Floor(), volume) };
        foreach (Int3 cell in Cells(new Int3(16, 8, 32)))
            volume.State("rust")[cell] = cell.Z < 16 ? 5 : 1;
        using var folder = new ScratchFolder();
        new Exporter(volume, options).Save([], [ExtraOutput.Mask("rust", folder.PathOf("rust.png"))]);

        var mask = StbImageSharp.ImageResult.FromMemory(File.ReadAllBytes(folder.PathOf("rust.png")));
        Assert.Equal(
            [255, 0, 51, 0], new[] { (20, 20), (100, 20), (20, 100), (100, 100) }.Select(at => (int)mask.Data[at.Item2 * 128 + at.Item1]));
    }

    [Fact]
    public void A_model_without_uvs_cannot_have_a_mask()
    {
        using var folder = new ScratchFolder();
        var exporter = new Exporter(volume, new ExportOptions { Original = new OriginalModel(Floor() with { Uvs = null }, volume) });
        Assert.Contains(
            "has none",
            Assert.Throws<InputException>(() => exporter.Save([], [ExtraOutput.Mask("state", folder.PathOf("a.png"))])).Message);
    }

    /// <summary>The top of the test volume, under a texture of noise with four texels to a cell.</summary>
    internal static Mesh Floor(float uvShift = 0)
    {
        var texture = new RgbaImage(128, 128);
        new Random(1).NextBytes(texture.Pixels);
        foreach (ref uint texel in texture.Words)
            texel |= Texel.Opaque;
        Vector3[] corners = [new(0, 8, 0), new(0, 8, 32), new(32, 8, 32), new(32, 8, 0)];
        int[] triangles = [0, 1, 2, 0, 2, 3];
        return new Mesh
        {
            Positions = corners,
            Triangles = triangles,
            Uvs = new([.. corners.Select(corner => new Vector2(corner.X, corner.Z) / 32 + new Vector2(uvShift))], triangles),
            Materials = [new Material("floor") { Texture = texture }],
        };
    }

    private void PaintCorner(int top)
    {
        foreach (Int3 cell in Cells(new Int3(16, top + 1, 8)))
            (volume.On[cell], volume.Colours[cell]) = (true, cell.Y < top - 1 ? PackedColour.White : PackedColour.Pack(Vector3.UnitX));
    }

    private MeshPart Baked(Mesh mesh, Action rules)
    {
        var options = new ExportOptions { Bake = true, Original = new OriginalModel(mesh, volume) };
        rules();
        return Assert.Single(new Exporter(volume, options, new WorkContext { Warning = warnings.Add }).ToMeshParts());
    }
}
