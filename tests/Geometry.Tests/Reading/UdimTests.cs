using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>The model is three unit squares in an L, whose UVs are their positions: on the tiles 1001, 1002 and 1011.</summary>
public sealed class UdimTests : MaterialTest
{
    private static readonly Int3[] AtEdges = [new(7, 7, 0), new(8, 0, 0), new(0, 8, 0)];

    [Theory]
    [InlineData("t.<UDIM>.png", "t.1001.png t.1002.png t.1011.png")]
    [InlineData("t_<udim>.png", "t_1001.png t_1002.png t_1011.png")]
    [InlineData("t_<UVTILE>.png", "t_u1_v1.png t_u2_v1.png t_u1_v2.png")]
    [InlineData("t_u<u>_v<v>.png", "t_u0_v0.png t_u1_v0.png t_u0_v1.png")]
    [InlineData("1001/t2.1001.png", "1001/t2.1001.png 1001/t2.1002.png 1001/t2.1011.png")]
    public void Each_tile_shows_right_up_to_its_edges(string name, string files)
    {
        WriteTiles(files);

        Volume volume = At(16, ReadTiled($"map_Kd {name}"));

        Assert.Equal([Red, Green, Blue], AtEdges.Select(volume.GetColour));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Tiles_stand_upright_at_any_size_and_a_missing_one_is_named()
    {
        Folder.Write("t.1001.png", Grey(0));
        Folder.Write("t.1011.png", Quarters());

        Volume volume = At(16, ReadTiled("map_Kd t.<UDIM>.png"));

        Assert.Equal(
            [Red, Green, Blue, default, Vector3.One],
            new Int3[] { new(1, 14, 0), new(6, 14, 0), new(1, 9, 0), new(1, 1, 0), new(12, 1, 0) }.Select(volume.GetColour));
        Assert.Contains("t.1002.png", Assert.Single(Warnings));
    }

    [Fact]
    public void Every_slot_takes_tiles()
    {
        WriteTiles("t.1001.png t.1002.png t.1011.png");
        Folder.Write("e.1002.png", Png(255, 255, 255, 255));

        Volume volume = At(16, ReadTiled("Kd 0 0 0\nmap_Pr -imfchan r t.<UDIM>.png\nmap_Pm -imfchan b t.<UDIM>.png\nmap_Ke e.<UDIM>.png"));

        Assert.Equal([(1, 0, 0), (0, 0, 1), (0, 1, 0)], AtEdges.Select(cell => (
            volume.GetChannel(cell, MaterialChannel.Roughness), volume.GetChannel(cell, MaterialChannel.Metallic),
            volume.GetChannel(cell, MaterialChannel.Glow))));
    }

    [Theory]
    [InlineData("t.1001.png", "")]
    [InlineData("t.1001.png t.1002.png t.1011.png", "-s 3 3")]
    public void A_numbered_texture_that_only_repeats_is_not_tiles(string files, string options)
    {
        WriteTiles(files);

        Assert.Equal([Red, Red, Red], AtEdges.Select(At(16, ReadTiled($"map_Kd {options} t.1001.png")).GetColour));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Without_uvs_the_files_say_which_tiles_there_are()
    {
        WriteTiles("t.1002.png t.1003.png t.1012.png");
        var file = new ModelFile(Folder.PathOf("a.fbx"), Soup.Listening(Warnings));

        TextureMap map = UdimTiles.MapOf(file, Slot.Normal, "t.<UDIM>.png")!;

        Vector2[] uvs = map.Transform.Apply([new(1.5f, 0.5f), new(2.5f, 0.5f), new(1.5f, -0.5f)]);
        Assert.Equal([Red, Green, Blue], uvs.Select(uv => new MapReader(map.Image.Pixels!, default, true).At(uv).AsVector3()));
        Assert.Same(map.Image, UdimTiles.MapOf(file, Slot.Colour, "t.<UDIM>.png")!.Image);
        Assert.Null(UdimTiles.MapOf(file, Slot.Colour, "gone.<UDIM>.png"));
        Assert.Contains("gone.<UDIM>.png", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("out.glb", true)]
    [InlineData("out.obj", false)]
    public void A_model_that_is_given_back_has_its_tiles_and_the_paint_on_one(string output, bool keeps)
    {
        WriteTiles("t.1001.png t.1002.png t.1011.png");
        ReadTiled("map_Kd t.<UDIM>.png");

        new Pipeline(Soup.Listening(Warnings)).Run(new JobOptions
        {
            Rules = [new RuleFile(Folder.Write("paint.ca", "Rule: posX >= sizeX * 3 / 4 # -> colour(black);"))],
            ModelPath = Folder.PathOf("a.obj"),
            Load = new LoadOptions { Resolution = 16, Margin = 0 },
            Export = new ExportOptions { Keep = keeps, Bake = !keeps, TextureSize = 64 },
            Outputs = [Folder.PathOf(output)],
        });

        Volume back = At(16, Model.Read(Folder.PathOf(output)));
        Assert.Equal(
            [Red, Green, default, Blue], new Int3[] { new(5, 4, 0), new(9, 4, 0), new(14, 4, 0), new(5, 12, 0) }.Select(back.GetColour));
        Assert.Contains(UdimTiles.Loss, Assert.Single(Warnings));
    }

    [Fact]
    public void Damaged_tiles_masks_and_polypaint_give_a_volume_or_a_message()
    {
        WriteTiles("t.1001.png t.1002.png t.1011.png");
        Folder.Write("d.1001.png", Grey(0, 255, 0));
        ReadTiled("map_Kd -s 1 1 t.1001.png\nmap_d -clamp on -o 0 0 d.<UDIM>.png");
        string sound = File.ReadAllText(Folder.PathOf("a.obj")) + "#MRGB " + string.Concat(Enumerable.Repeat("ff80c040", 9));
        string[] insertions = ["-", "9", "99", "e9", "e-9", "e38", "nan", " ", "\n", "#"];
        var random = new Random(16);
        for (int trial = 0; trial < 60; trial++)
        {
            int at = random.Next(sound.Length);
            string damaged = trial % 5 == 0 ? sound[..at] : sound.Insert(at, random.GetItems(insertions, 1)[0]);
            Exception? failure = Record.Exception(() => Assert.InRange(At(6, Read("a.obj", damaged)).CountCells(), 0, 216));
            Assert.True(failure is null or InputException, $"Trial {trial}: {failure}");
        }
    }

    /// <summary>Red, green and blue.</summary>
    private void WriteTiles(string names)
    {
        foreach ((int index, string name) in names.Split(' ').Index())
            Folder.Write(name, Png([.. Enumerable.Range(0, 4).Select(channel => (byte)(channel == index || channel == 3 ? 255 : 0))]));
    }

    private Model ReadTiled(string statements)
    {
        Folder.Write("a.mtl", $"newmtl m\n{statements}\n");
        IEnumerable<string> vertices = Enumerable.Range(0, 9).Select(at => $"v {at % 3} {at / 3} 0\nvt {at % 3} {at / 3}\n");
        IEnumerable<string> faces = new[] { 1, 2, 4 }.Select(first =>
            "f" + string.Concat(new[] { first, first + 1, first + 4, first + 3 }.Select(at => $" {at}/{at}/1")) + "\n");
        return Read("a.obj", "mtllib a.mtl\nvn 0 0 1\nusemtl m\n" + string.Concat(vertices.Concat(faces)));
    }
}
