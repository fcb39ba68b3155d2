using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Colours and opacity as particular programs write them to OBJ.</summary>
public sealed class ObjColourTests : MaterialTest
{
    private const string Blender = "# Blender 3.4.1 MTL File: 'None'\n", Triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

    [Theory]
    [InlineData(Blender, 0.5f)]
    [InlineData("\n# Blender MTL File: 'a.blend'\n", 0.5f)]
    [InlineData("# 3ds Max Wavefront OBJ Exporter\n", 0.214f)]
    public void Only_blenders_colours_are_linear(string header, float grey) =>
        Assert.Equal(grey, At(4, ReadMtl("Kd 0.214 0.214 0.214", header)).GetColour(default).X, 0.001);

    [Theory]
    [InlineData(" 0.6 0.2 1", 0.6f)]
    [InlineData("", 0.9063f)]
    public void Blenders_placeholder_does_not_dim_vertex_colours(string tint, float red)
    {
        Folder.Write("a.mtl", Blender + "newmtl m\nKd 0.800000 0.800000 0.800000\n");

        Model model = Read("a.obj", $"mtllib a.mtl\n{Triangle.Replace("\n", tint + "\n")}usemtl m\nf 1 2 3");

        Assert.Equal(red, At(4, model).GetColour(default).X, 0.001);
    }

    [Theory]
    [InlineData("Kd 0.5 0.25")]
    [InlineData("Kd 0.5 O.25 1")]
    public void Half_a_colour_is_not_taken_for_a_grey(string statement)
    {
        Assert.Equal(Vector3.One, OnlyMaterial(ReadMtl(statement)).Colour);
        Assert.Contains("Kd must be followed by three numbers", Assert.Single(Warnings));
    }

    [Fact]
    public void Each_block_of_polypaint_colours_the_vertices_before_it()
    {
        Model model = Read("a.obj", Triangle + "# The MRGB block\n#MRGB ffff0000FF00FF00\n#MRGB 000000ff\n# End\nf 1 2 3\n"
            + Triangle + "#MRGB ff0000ffff0000ffff00ff00\nf 4 5 6");

        Assert.Equal([Red, Green, Blue, Blue, Blue, Green], model.Mesh!.Colours!);
        Assert.DoesNotContain(Warnings, warning => warning.Contains("MRGB", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ffff0000ffff0000", "2 colours for 3 vertices")]
    [InlineData("ffff0000ffff0000ffff0000ffff0000", "4 colours for 3 vertices")]
    [InlineData("ffff0000ffff00", "a.obj(4): #MRGB takes eight hex digits")]
    [InlineData("ffff0000ffff000g", "a.obj(4): #MRGB takes eight hex digits")]
    public void Polypaint_that_does_not_fit_is_named(string digits, string warning)
    {
        Read("a.obj", $"{Triangle}#MRGB {digits}\nf 1 2 3");

        Assert.Contains(warning, Warnings[0]);
    }

    [Theory]
    [InlineData("map_Kd a.png\nmap_d holes.png", "..##")]
    [InlineData("map_d holes.png", "..##")]
    [InlineData("map_Kd leaf.png\nmap_d leaf.png", "##..")]
    [InlineData("map_Kd leaf.png", "####")]
    [InlineData("map_Kd a.png\nmap_d -s 2 1 holes.png", ".#.#")]
    [InlineData("map_d -clamp on -s 2 1 holes.png", ".###")]
    public void A_map_of_opacity_cuts_cells_out(string statements, string expected)
    {
        Folder.Write("a.png", Quarters());
        Folder.Write("holes.png", Grey([.. Enumerable.Range(0, 32).Select(x => (byte)(x < 16 ? 0 : 255))]));
        Folder.Write("leaf.png", Png([.. Enumerable.Range(0, 32).SelectMany(x => new byte[] { 0, 255, 0, (byte)(x < 16 ? 255 : 0) })]));

        Volume volume = At(20, ReadMtl(statements));

        Assert.Equal(expected, string.Concat(Enumerable.Range(0, 4).Select(step => volume.IsOn(new Int3(5 * step + 2, 9, 0)) ? '#' : '.')));
    }
}
