using System.Numerics;

namespace CaLang.Geometry.Tests.Reading;

public sealed class ObjSceneTests : MaterialTest
{
    [Fact]
    public void Groups_hang_from_their_objects()
    {
        Model model = Read("my room.obj", Samples.CubeVertices
            + "f 1 2 3\ng default\ng lone lamp\nf 1 2 4\n"
            + "o chair\ng leg\nf 1 2 5\ng seat\nf 1 2 6\ng leg\nf 1 2 7\no rug\ng rug\nf 1 3 8\no empty");

        Scene scene = model.Scene!;
        Assert.Equal(["my room", "lone lamp", "chair", "rug"], scene.Roots.Select(node => scene.Nodes[node].Name));
        Assert.Equal([("chair / leg", 2), ("chair / seat", 1)], scene.Nodes[scene.Roots[2]].Children.Select(child => scene.Nodes[child])
            .Select(node => (node.Name, node.Mesh!.Primitives.Single().TriangleCount)));
        Assert.Equal([("lone lamp", 1), ("chair / leg", 2), ("chair / seat", 3), ("chair / leg", 4), ("rug", 5)], model.Mesh!.Objects);
    }

    [Fact]
    public void A_group_far_from_the_origin_is_moved_there_once()
    {
        Scene scene = Read("a.obj", "v 9000000 0 0\nv 9000001 0 0\nv 9000000 1 0\no a\nf 1 2 3\ng b\nf 1 2 3").Scene!;

        Assert.Equal([(9e6, 0.0, 0.0), (9e6, 0.0, 0.0)], Instance.AllOf(scene).Select(shown => shown.Place.Point(shown.Posed()[0])));
    }

    [Fact]
    public void What_cannot_be_carried_is_named_without_a_warning()
    {
        Folder.Write("a.mtl", "newmtl old paint\nKa spectral sky.rfl\n");

        Scene scene = Read("a.obj", Samples.SquareObj + "l 1 2\np 3\ncstype bezier\ncurv 0 1 1 2 3 4\nend\n").Scene!;

        Assert.Equal(["the MTL statement 'ka'", "the curves and curved surfaces", "the lines", "the points"], scene.Losses);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("d 0.25\nTr 0.5\nNs 250\nPm 0,5", 0.25f, 0.5f, 0.5f)]
    [InlineData("Tr 0.25\nPr 0.125\nNs 250", 0.75f, 0.125f, 0)]
    [InlineData("Tr 1\nNS 5000\npm 7", 1, 0, 1)]
    public void Numbers_become_factors(string statements, float opacity, float roughness, float metallic)
    {
        Material material = OnlyMaterial(ReadMtl(statements + "\nKe 2 0.5 0"));

        Assert.Equal(
            (opacity, opacity < 1 ? AlphaMode.Blend : AlphaMode.Opaque, roughness, metallic, new Vector3(2, 0.5f, 0)),
            (material.Opacity, material.AlphaMode, material.Roughness, material.Metallic, material.Emission));
    }

    [Theory]
    [InlineData("# Blender 3.4.1 MTL File\n", 0.75f)]
    [InlineData("", 0)]
    public void Only_blender_writes_metalness_as_the_ambient_colour(string header, float metallic) =>
        Assert.Equal(metallic, OnlyMaterial(ReadMtl("Ka 0.75 0.75 0.75\nillum 3", header)).Metallic);

    [Theory]
    [InlineData("", "map_Pr rough.png\nmap_Pm metal.png", 10, 20, 200)]
    [InlineData("# Blender 3.4.1 MTL File\n", "map_Ns rough.png\nmap_refl metal.png", 10, 20, 200)]
    [InlineData("", "map_Pr both.png\nmap_Pm both.png", 2, 6, 3)]
    [InlineData("", "map_Pr -imfchan r both.png\nmap_Pm -mm 0.2 0.5 metal.png", 1, 5, 151)]
    public void Roughness_and_metalness_are_packed(string header, string statements, byte left, byte right, byte metal)
    {
        Folder.Write("rough.png", Grey(10, 20));
        Folder.Write("metal.png", Grey(200));
        Folder.Write("both.png", Png(1, 2, 3, 255, 5, 6, 3, 255));

        Material material = OnlyMaterial(ReadMtl("Pr 0.5\nPm 0\n" + statements, header));

        Assert.Equal([255, left, metal, 255, 255, right, metal, 255], Assert.Single(material.Maps).Image.Pixels!.Pixels);
        Assert.Equal((Slot.MetalRough, 1, 1), (material.Maps[0].Slot, material.Roughness, material.Metallic));
    }

    [Theory]
    [InlineData("map_Bump", 128, 128, 255, true)]
    [InlineData("bump", 180, 100, 240, true)]
    [InlineData("map_bump", 201, 201, 201, false)]
    [InlineData("bump", 160, 90, 40, false)]
    public void A_bump_map_is_told_by_its_texels(string word, byte red, byte green, byte blue, bool holdsNormals)
    {
        Folder.Write("b.png", Png(red, green, blue, 255, 0, 0, 0, 255, 0, 0, 0, 255));

        Material material = OnlyMaterial(ReadMtl($"{word} -bm 0.5 b.png"));

        Assert.Equal(holdsNormals ? (Slot.Normal, 0.5f) : (new Slot("bump"), 1), (Assert.Single(material.Maps).Slot, material.NormalScale));
    }

    [Fact]
    public void Opacity_goes_into_the_colours_alpha_and_glass_keeps_its_cells()
    {
        Folder.Write("a.png", Quarters());
        Folder.Write("holes.png", Grey(40));

        Model model = ReadMtl("map_Kd a.png\nmap_d holes.png");

        Assert.Equal([255, 0, 0, 40], OnlyMaterial(model).Texture!.Pixels[..4]);
        Assert.Equal(AlphaMode.Blend, OnlyMaterial(model).AlphaMode);
        AssertShowsQuarters(model);
    }

    [Fact]
    public void Each_map_is_placed_once_in_the_scene_and_in_the_mesh()
    {
        Folder.Write("a.png", Quarters());

        Model model = ReadMtl("map_Kd -s 2 3 -o 0.5 0.25 a.png\nmap_Ke -clamp on -s 4 4 a.png");

        // The third corner is at (1, 1), with v running up.
        Assert.All([model.Mesh!, Flatten(model.Scene!)], mesh =>
            Assert.Equal((new Vector2(2.5f, 1 - 3.25f), new Vector2(4, 1 - 4)), (mesh.Uvs![2], mesh.UvsOf(Slot.Emission)![2])));
        Assert.Equal(((Wrap.Clamp, Wrap.Clamp), Vector3.One), (OnlyMaterial(model)[Slot.Emission]!.Wraps, OnlyMaterial(model).Emission));
    }

    [Fact]
    public void Other_maps_are_decoded_only_when_wanted()
    {
        Folder.Write("cut.png", Quarters()[..^20]);

        Material material = OnlyMaterial(ReadMtl("map_Ks cut.png\nmap_Pr cut.png\nnorm cut.png\nmap_Bump cut.png\nmap_d cut.png"));

        Assert.Empty(Warnings);
        Assert.Null(material.PixelsOf(new Slot("map_Ks")));
        Assert.Contains("cut.png", Assert.Single(Warnings));
    }
}
