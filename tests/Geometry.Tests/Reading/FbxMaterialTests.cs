using System.Numerics;
using static CaLang.Geometry.Tests.Reading.FbxEntry;

namespace CaLang.Geometry.Tests.Reading;

public sealed class FbxMaterialTests : MaterialTest
{
    [Theory]
    [InlineData("DiffuseColor")]
    [InlineData("Maya|baseColor")]
    [InlineData("Maya|TEX_color_map")]
    [InlineData("3dsMax|Parameters|base_color_map")]
    public void Each_shaders_base_colour_map_colours_the_cells(string setting) =>
        AssertShowsQuarters(Textured("DiffuseColor=0.5 0.5 0.5", setting, Quarters()));

    [Theory]
    [InlineData("Maya|use_color_map=0", "Maya|TEX_color_map")]
    [InlineData("3dsMax|Parameters|base_color_map_on=0", "3dsMax|Parameters|base_color_map")]
    [InlineData("Maya|emission=0; Maya|emissionColor=1 1 1", "Maya|emissionColor")]
    public void A_map_that_is_switched_off_is_not_used(string settings, string setting)
    {
        Material material = OnlyMaterial(Textured(settings, setting, Quarters()));

        Assert.Equal((0, Vector3.Zero), (material.Maps.Count, material.Emission));
    }

    [Theory]
    [InlineData("Maya|baseColor=0.2158605 0 1; Maya|specularRoughness=0.25; Maya|metalness=1; Maya|opacity=0.5 0.5 0.5", 0.25, 1, 0.5)]
    [InlineData("3dsMax|base_color=0.2158605 0 1 1; 3dsMax|roughness=0.3; 3dsMax|roughness_inv=1", 0.7, 0, 1)]
    [InlineData("DiffuseColor=0.502 0 1; ShininessExponent=30; TransparentColor=1 1 1; TransparencyFactor=0.25", 0.5, 0, 0.75)]
    public void Numbers_mean_what_their_shader_means(string settings, double roughness, double metallic, double opacity)
    {
        Material material = OnlyMaterial(Textured(settings, "unused", Grey(1)));

        Assert.Equal(0, Vector3.Distance(new Vector3(0.502f, 0, 1), material.Colour), 1e-3);
        Assert.Equal([roughness, metallic, opacity], new[] { material.Roughness, material.Metallic, material.Opacity }.Select(Rounded));

        static double Rounded(float number) => Math.Round(number, 4);
    }

    [Fact]
    public void A_glossiness_map_is_turned_over() =>
        Assert.Equal(55, OnlyMaterial(Textured("", "3dsMax|main|glossiness_map", Grey(200))).PixelsOf(Slot.MetalRough)!.Pixels[1]);

    [Theory]
    [InlineData("Translation=0.5 0 0", 0.75f, 0.75f)]
    [InlineData("Scaling=2 3 1", 0.5f, 0.25f)]
    [InlineData("Rotation=0 0 90", -0.25f, 0.75f)]
    [InlineData("UVSet=second", 0.5f, 0.5f)]
    public void A_map_lies_where_its_texture_says(string placing, float u, float down)
    {
        Primitive primitive = Instance.AllOf(Textured("", "DiffuseColor", Quarters(), placing).Scene!).Single().Primitive;

        // A quarter of the way along the square's diagonal.
        (Vector2[] uvs, Vector3[] points) = (primitive.UvsOf(primitive.Material![Slot.Colour])!, primitive["POSITION"]!.As<Vector3>());
        Vector2 at = Vector2.Lerp(uvs[Array.IndexOf(points, default)], uvs[Array.IndexOf(points, new Vector3(1, 1, 0))], 0.25f);
        Assert.Equal(0, Vector2.Distance(new Vector2(u, down), at), 1e-6);
    }

    [Fact]
    public void Udim_tiles_are_those_that_the_faces_lie_on()
    {
        Folder.Write("a.1001.png", Grey(9));
        Folder.Write("a.1002.png", Quarters());
        FbxEntry uvs = Layer("UV", "ByVertice", new FbxEntry("UV", (double[])[1, 0, 2, 0, 2, 1, 1, 1]));

        AssertShowsQuarters(Read("a.fbx", FbxEntry.File(
        [
            .. FbxTests.Shown([.. Square[..2], uvs]), new("Material", 3, "Material::", ""), Link(3, 1),
            new("Texture", 4, "Texture::", "", new FbxEntry("RelativeFilename", "a.1001.png")), Link(4, 3, "DiffuseColor"),
        ]).ToText()));
    }

    /// <summary>A square whose material has an embedded image on one setting, behind a node that has none.</summary>
    private Model Textured(string settings, string setting, byte[] image, string placing = "") => Read("a.fbx", FbxEntry.File(
    [
        .. FbxTests.Shown([.. Square, Layer("UV", "AllSame", new("Name", "second"), new("UV", (double[])[0.5, 0.5]))]),
        new("Material", 3, "Material::enamel", "", Settings(settings)), Link(3, 1),
        new("Texture", 4, "Texture::correction", ""), Link(4, 3, setting),
        new("Texture", 5, "Texture::", "", Settings(placing), new FbxEntry("RelativeFilename", "art\\gone.png")), Link(5, 4, "map"),
        new("Video", 6, "Video::", "Clip", new FbxEntry("RelativeFilename", "art\\gone.png"), new FbxEntry("Content", image)),
    ]).ToText());
}
