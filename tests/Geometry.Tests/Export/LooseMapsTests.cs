using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Writing;
using CaLang.Geometry.Tests.Reading;
using CaLang.Geometry.Tests.Voxelising;

namespace CaLang.Geometry.Tests.Export;

public sealed class LooseMapsTests : MaterialTest
{
    private static readonly byte[] NormalFile = Png(150, 100, 250, 255);

    private static readonly Material Wall = new Material("wall") { Roughness = 0.5f, Metallic = 1, OcclusionStrength = 0.4f }
        .With(Slot.MetalRough, Row(0, 200, 30, 255, 0, 40, 60, 255)).With(Slot.Occlusion, Row(5, 0, 0, 255))
        .With(new TextureMap(Slot.Normal, new TextureImage(Row(150, 100, 250, 255)) { Bytes = NormalFile }));

    [Fact]
    public void For_gltf_the_maps_stay_as_they_are()
    {
        Assert.Equal(
            ["a_wall_map_Ks.png", "a_wall_metal-rough.png", "a_wall_normal.png", "a_wall_occlusion.png"],
            Write(MapLayout.Gltf, "a", Wall.With(new Slot("map_Ks"), Row(1, 2, 3, 4))));
        Assert.Equal([0, 200, 30, 255, 0, 40, 60, 255], TexelsOf("new/maps/a_wall_metal-rough.png"));
        Assert.Equal(NormalFile, BytesOf("new/maps/a_wall_normal.png"));
    }

    [Theory]
    [InlineData("Unity", "mask", new byte[] { 30, 155, 255, 155, 60, 155, 255, 235 }, 100)]
    [InlineData("Unreal", "orm", new byte[] { 155, 100, 30, 255, 155, 20, 60, 255 }, 155)]
    [InlineData("Godot", "orm", new byte[] { 155, 100, 30, 255, 155, 20, 60, 255 }, 100)]
    public void An_engine_gets_its_own_packing_and_green(string engine, string role, byte[] packed, byte green)
    {
        Assert.Equal(2, Write(Enum.Parse<MapLayout>(engine), "", Wall).Length);
        Assert.Equal(packed, TexelsOf($"new/maps/wall_{role}.png"));
        Assert.Equal([150, green, 250, 255], TexelsOf("new/maps/wall_normal.png"));
    }

    [Fact]
    public void A_smaller_map_is_stretched_smoothly_and_a_missing_one_is_its_factor()
    {
        Material small = Wall.With(Slot.Occlusion, new RgbaImage(4, 1));

        Write(MapLayout.Godot, "", small, small.Without(Slot.MetalRough) with { Name = "shade" });

        Assert.Equal([100, 80, 40, 20], TexelsOf("new/maps/wall_orm.png").Chunk(4).Select(texel => (int)texel[1]));
        Assert.Equal([153, 128, 255, 255], TexelsOf("new/maps/shade_orm.png")[..4]);
    }

    [Fact]
    public void Occlusion_on_other_uvs_keeps_a_file_of_its_own()
    {
        Write(MapLayout.Unreal, "", Wall.With(Wall[Slot.Occlusion]! with { UvSet = 1 }));

        Assert.Equal((255, 155), (TexelsOf("new/maps/wall_orm.png")[0], TexelsOf("new/maps/wall_occlusion.png")[0]));
    }

    [Fact]
    public void An_engine_gets_the_other_factors_too()
    {
        Material lamp = Wall.With(Slot.Colour, Row(90, 90, 90, 200)).With(Slot.Emission, Row(255, 255, 255, 255)) with
        {
            Colour = Vector3.UnitX,
            Opacity = 0.5f,
            AlphaMode = AlphaMode.Blend,
            Emission = new Vector3(3, 1.5f, 0),
            NormalScale = 0,
        };

        Write(MapLayout.Unity, "", lamp);

        Assert.Equal([90, 0, 0, 100], TexelsOf("new/maps/wall_colour.png"));
        Assert.Equal([255, 188, 0, 255], TexelsOf("new/maps/wall_emission.png"));
        Assert.Equal([128, 128, 255, 255], TexelsOf("new/maps/wall_normal.png"));
        Assert.Contains("'wall' an emission strength of 3,", Assert.Single(Warnings));
    }

    [Fact]
    public void Names_are_distinct_and_stay_in_the_folder()
    {
        string[] names = ["../../up", "A b", "a_b", "", new('木', 300)];

        string[] files = Write(MapLayout.Gltf, "../x", [.. names.Select(name => new Material(name) { Texture = Row(1, 2, 3, 4) })]);

        Assert.Equal(["A_b", "_._.._up", "a_b_2", "unnamed", new('木', 25)],
            files.Select(file => file["_._x_".Length..^"_colour.png".Length]));
    }

    [Fact]
    public void No_maps_is_a_warning_and_a_file_in_the_way_an_error()
    {
        Assert.Empty(Write(MapLayout.Unity, "", new Material("bare")));
        Assert.Contains("no material has a texture", Assert.Single(Warnings));

        Directory.Delete(Folder.PathOf("new/maps"));
        Folder.Write("new/maps", "text");
        Assert.Contains("maps need a folder", Assert.Throws<InputException>(() => Write(MapLayout.Unity, "", Wall)).Message);
    }

    /// <summary>Gives the names of the files in the folder.</summary>
    private string[] Write(MapLayout layout, string prefix, params Material[] materials)
    {
        string folder = Folder.PathOf("new/maps");
        using var files = new OutputSet();
        LooseMaps.Write(materials, folder, prefix, layout, files, Soup.Listening(Warnings));
        files.Commit();
        Assert.Equal(LooseMaps.FilesOf(materials, folder, prefix, layout).Order(), Directory.GetFiles(folder).Order());
        return [.. Directory.GetFiles(folder).Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal)];
    }
}
