namespace CaLang.Geometry.Tests.Reading;

/// <summary>The layouts of downloaded packs.</summary>
public sealed class TextureSearchTests : ReaderTest
{
    [Theory]
    [InlineData("obj", "texture/wood.png")]
    [InlineData("obj", "wood.png")]
    [InlineData("obj", "gltf/Wood.PNG")]
    [InlineData("source", "Textures/2K/Oak/wood.png")]
    [InlineData("Models/OBJ format", "Art/Materials/wood.png")]
    [InlineData("Assets/Meshes/Props/Crates", "Assets/Textures/Props/wood.png")]
    public void A_texture_elsewhere_in_the_pack_is_found_and_named(string folder, string saved)
    {
        string texture = Folder.Write($"pack/{saved}", Quarters());

        AssertShowsQuarters(ReadIn($"pack/{folder}", @"D:\work\wood.png"));
        Assert.EndsWith($"a.obj: from outside its own folder, this reads {RealPath.Of(texture)}", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("a.fbm/wood.png")]
    [InlineData("extras/high/wood.png")]
    public void One_below_the_model_needs_no_warning(string saved)
    {
        Folder.Write($"pack/{saved}", Quarters());

        AssertShowsQuarters(ReadIn("pack", "wood.png"));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("packs/one/obj", "packs/two/textures/wood.png")]
    [InlineData("models/chair", "models/table/wood.png")]
    [InlineData("Downloads/chair", "Downloads/lamp/wood.png")]
    [InlineData("Downloads", "Downloads/lamp/wood.png")]
    [InlineData("pack", "pack/.trash/wood.png")]
    [InlineData("pack", "pack/textures/1/2/3/4/wood.png")]
    public void One_that_is_likely_anothers_is_left(string folder, string saved)
    {
        Folder.Write(saved, Quarters());
        Folder.Write("models/table/table.obj", Samples.SquareObj);

        Assert.Null(ReadIn(folder, "wood.png").Mesh!.Materials[0].Texture);
        Assert.EndsWith("the texture 'wood.png' was not found, so it is left out.", Assert.Single(Warnings));
    }

    [Fact]
    public void Among_several_the_written_path_decides_with_a_warning()
    {
        Folder.Write("pack/maps/ash/wood.png", "another picture");
        string oak = Folder.Write("pack/maps/oak/wood.png", Quarters());

        AssertShowsQuarters(ReadIn("pack", "D:/work/oak/wood.png"));
        Assert.EndsWith($"several images may be 'D:/work/oak/wood.png', and {oak} is taken.", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("wood.psd", "wood.png")]
    [InlineData("wood.tga", "textures/wood.tga.png")]
    [InlineData("wood", "WOOD.png")]
    public void Another_extension_stands_in_with_a_warning(string named, string saved)
    {
        Folder.Write("pack/wood.gif", "a worse picture");
        string texture = Folder.Write($"pack/{saved}", Quarters());

        AssertShowsQuarters(ReadIn("pack", named));
        Assert.EndsWith($"the texture '{named}' was not found, so {texture} stands in for it.", Assert.Single(Warnings));
    }

    [SkippableFact]
    public void Links_in_a_circle_and_to_devices_are_passed_over()
    {
        Skip.If(OperatingSystem.IsWindows());
        Directory.CreateDirectory(Folder.PathOf("pack"));
        Directory.CreateSymbolicLink(Folder.PathOf("pack/textures"), ".");
        File.CreateSymbolicLink(Folder.PathOf("pack/wood.png"), "/dev/null");
        File.CreateSymbolicLink(Folder.PathOf("pack/wood.jpg"), "wood.jpg");

        Assert.Equal(2, ReadIn("pack", "wood.png").SourceFiles.Count);
        Assert.EndsWith("was not found, so it is left out.", Assert.Single(Warnings));
    }

    private Model ReadIn(string folder, string texture)
    {
        Folder.Write($"{folder}/a.mtl", $"newmtl old paint\nmap_Kd {texture}\n");
        return Read($"{folder}/a.obj", Samples.SquareObj);
    }
}
