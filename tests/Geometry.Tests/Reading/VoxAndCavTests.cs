using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Selecting;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class VoxAndCavTests : ReaderTest
{
    public static string VersionOne => Repository.PathOf("tests/Geometry.Tests/Reading/version1.cav");

    [Fact]
    public void Vox_is_turned_to_y_up_without_mirroring_and_its_palette_counts_from_one()
    {
        object[] palette = [unchecked((int)0xFF0000FF), unchecked((int)0xFFFF0000), .. Enumerable.Repeat<object>(0, 254)];

        Volume volume = Read("a.vox", Samples.Vox(
            Samples.VoxChunk("SIZE", 2, 3, 4), Samples.VoxChunk("XYZI", 2, 0x01000001, 0x02030200), Samples.VoxChunk("RGBA", palette)))
                .ToVolume();

        Assert.Equal(new CellBox(default, new Int3(2, 4, 3)), volume.Layout.Start);
        Assert.Equal((2, Red, Blue), (volume.CountCells(), volume.GetColour(new Int3(1, 0, 2)), volume.GetColour(new Int3(0, 3, 0))));
    }

    [Fact]
    public void A_vox_scene_places_turns_and_hides_its_models()
    {
        Volume volume = Read("a.vox", Samples.VoxScene()).ToVolume();

        Assert.Equal([new(0, 4, 0), new(0, 0, 1), new(1, 0, 1), new(2, 0, 1), new(0, 4, 1), new Int3(0, 4, 2)], volume.Cells());

        // With no palette, index 1 is white and index 216 is the reddest of a ramp.
        Assert.Equal(Vector3.One, volume.GetColour(new Int3(0, 4, 2)));
        Assert.True(Vector3.Distance(Red * 0xEE / 255, volume.GetColour(new Int3(0, 4, 0))) < 0.001f);
    }

    [Fact]
    public void A_volume_past_256_cells_comes_back_from_vox_with_its_few_colours_exact()
    {
        var volume = new Volume(new Int3(601, 258, 300));
        var random = new Random(3);
        Int3[] positions = [default, new(600, 257, 299),
            .. Enumerable.Range(0, 200).Select(_ => new Int3(random.Next(601), random.Next(258), random.Next(300)))];
        foreach (Int3 position in positions)
            volume.SetColour(position, new Vector3(random.Next(256), random.Next(256), random.Next(256)) / 255);

        Assert.Equal(volume.ComputeHash(), Saved(volume, "a.vox").ToVolume().ComputeHash());
    }

    [Fact]
    public void Many_colours_are_reduced_to_near_ones()
    {
        Volume volume = Soup.Cube(0, 1).ToModel(colour: point => point).ToVolume(new LoadOptions { Resolution = 24 }),
            back = Saved(volume, "a.vox").ToVolume();

        Assert.InRange(volume.Cells().Select(back.GetColour).Distinct().Count(), 250, 255);
        Assert.InRange(volume.Cells().Average(position => Vector3.Distance(volume.GetColour(position), back.GetColour(position))), 0, 0.07);
    }

    [Fact]
    public void A_run_split_across_a_cav_equals_the_run_in_one_go()
    {
        RuleProgram program = RuleProgram.Parse("""
            state age, wet
            tangent { Rule: selected depth < 2 # +y{off} -> +y{ state(age, 3) state(wet, random()) colour(0, 1, 0) } [0.3]; }
            """);
        Model model = Soup.Ball(10).ToModel(colour: Vector3.Abs);
        Volume whole = model.ToVolume(new LoadOptions { Resolution = 70, Up = UpAxis.Z, Skin = 7 });
        whole.MaterialNames.Add("rusty\nhull");
        whole.Materials[new Int3(30)] = 1;
        Selection.Apply([Selection.Parse("box:0,-9,-9,9,9,9")], whole);
        Run(whole);

        Volume resumed = Saved(whole, "a.cav").ToVolume();

        Assert.True(whole.Everything().SequenceEqual(resumed.Everything()));
        Assert.Equal((whole.Layout, 7, "rusty\nhull", whole.ComputeHash()),
            (resumed.Layout, resumed.KnownDepth, resumed.MaterialNames.Single(), resumed.ComputeHash()));
        string before = whole.ComputeHash();
        Assert.Equal(Run(whole), Run(resumed));
        Assert.NotEqual(before, whole.ComputeHash());

        string Run(Volume volume)
        {
            using var simulation = new Simulation(program, volume);
            simulation.Run();
            return volume.ComputeHash();
        }
    }

    [Fact]
    public void A_version_one_file_can_still_be_read()
    {
        Volume volume = Model.Read(VersionOne).ToVolume();

        Assert.Equal(new VolumeLayout(new CellBox(new Int3(-2), new Int3(12)), new CellBox(default, new Int3(8)),
            new Placement(1, 1, 1, 0.25, false)), volume.Layout);
        Assert.Equal((512, 3u, 5, "paint"), (volume.CountCells(), volume.PassesRun, volume.KnownDepth, volume.MaterialNames.Single()));
        Assert.Equal((Red, 5f, -0.25f),
            (volume.GetColour(new Int3(1, 2, 3)), volume.GetState(new Int3(1, 2, 3), "age"), volume.GetState(new Int3(7), "wet")));
        Int3 top = volume.Layout.CellAt(new Int3(4, 7, 4));
        Assert.Equal((-0.5f, Vector3.UnitY, true),
            (volume.DistanceAt(top), new PackedFrame(volume.Frames[top]).UnitNormal, volume.SelectedRegion[top]));
    }

    [Fact]
    public void A_cav_moves_into_a_programs_grid()
    {
        Model model = Model.Read(VersionOne);

        Volume moved = model.ToVolume(new LoadOptions { Grid = new Int3(20) });

        Assert.Equal((new CellBox(default, new Int3(20)), model.ToVolume().ComputeHash(), 3u),
            (moved.Space, moved.ComputeHash(), moved.PassesRun));
    }

    [Fact]
    public void A_damaged_or_newer_cav_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(VersionOne);

        Assert.EndsWith("its checksum is wrong.", Refusal("a.cav", [.. bytes[..40], (byte)~bytes[40], .. bytes[41..]]));
        Assert.EndsWith("format version 4, and this CaLang reads versions 1 to 3.", Refusal("a.cav", [.. bytes[..8], 4, .. bytes[9..]]));
    }

    private Model Saved(Volume volume, string name)
    {
        new Exporter(volume).Save(Folder.PathOf(name));
        return Model.Read(Folder.PathOf(name));
    }
}
