using CaLang.Geometry.Export;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>The material channels in files of cells.</summary>
public sealed class FinishFileTests : ReaderTest
{
    private const string Rules =
        "grid 20, 2, 1 Rule: off posY == 0 # -> roughness(posX / 32) glow(2) bump(-0.5) coat(red, 0.25); Rule: metallic # -> off;";

    public static string VersionTwo => Repository.PathOf("tests/Geometry.Tests/Reading/version2.cav");

    [Fact]
    public void A_version_two_file_can_still_be_read()
    {
        Volume volume = Model.Read(VersionTwo).ToVolume();

        Assert.Equal([0.25f, 0.75f, 2, -0.5f, 0.25f], ChannelsAt(volume, new Int3(1, 2, 3)));
        Assert.Equal([0.5f, 0.75f, 0, 0, 0], ChannelsAt(volume, new Int3(7)));
        Assert.Equal([Channel.Roughness, Channel.Glow, Channel.Bump, Channel.Bare], volume.WrittenFinishes);
        Assert.Equal(-0.75f, Channel.Bare.Format.Unpack(volume.FinishAt(Channel.Bare, volume.Layout.CellAt(new Int3(1, 2, 3)))));
        Assert.Equal("f47cb78962f6a91a", volume.ComputeHash());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(20)]
    public void A_cav_keeps_the_channels_and_which_were_set(int? grid)
    {
        Volume volume = Model.Read(VersionTwo).ToVolume();

        Volume back = Model.Read(Save(volume, "a.cav")).ToVolume(new LoadOptions { Grid = grid is { } side ? new Int3(side) : null });

        Assert.Equal(volume.ComputeHash(), back.ComputeHash());
        Assert.Equal(volume.WrittenFinishes, back.WrittenFinishes);
        Assert.All(volume.Cells(), position => Assert.Equal(ChannelsAt(volume, position), ChannelsAt(back, position)));
    }

    [Fact]
    public void A_volume_with_only_blank_channels_is_saved_as_the_first_version_saved_it()
    {
        Volume volume = Model.Read(VoxAndCavTests.VersionOne).ToVolume();
        _ = volume.Numbers(Channel.Glow);

        Assert.Equal(File.ReadAllBytes(VoxAndCavTests.VersionOne), File.ReadAllBytes(Save(volume, "a.cav")));
    }

    [Fact]
    public void A_csv_has_a_column_for_each_channel_and_gives_them_back()
    {
        Volume volume = new Job(RuleProgram.Parse(Rules)).Run();

        string path = Save(volume, "a.csv");

        Assert.Equal(
            ["x,y,z,r,g,b,roughness,metallic,glow,bump,coat", "0,0,0,1,0.7498,0.7498,0,0,2,-0.5,0.25"], File.ReadLines(path).Take(2));
        Assert.Equal(volume.ComputeHash(), Model.Read(path).ToVolume().ComputeHash());
    }

    [Fact]
    public void A_column_is_a_state_if_the_rules_have_one_of_its_name_or_the_channel_cannot_hold_it()
    {
        Model table = Read("a.csv", "x,y,z,glow,metallic,roughness,bump,coat\n0,0,0,3,0.5,7,0,0\n");

        Volume volume = new Job(RuleProgram.Parse("state glow Rule: glow > 5 # -> off;"), table).Run();

        Assert.Equal(["glow", "roughness"], volume.StateNames);
        Assert.Equal((3f, 7f), (volume.GetState(default, "glow"), volume.GetState(default, "roughness")));
        Assert.Equal([Channel.Metallic], volume.WrittenFinishes);
        Assert.Equal(0.5f, volume.GetChannel(default, MaterialChannel.Metallic));
    }

    [Fact]
    public void Columns_are_states_unless_all_five_are_there() =>
        Assert.Equal(["glow", "roughness"], Read("a.csv", "x,y,z,glow,roughness\n0,0,0,3,0.5\n").ToVolume().StateNames);

    [Fact]
    public void A_state_takes_the_column_of_its_name_with_a_warning()
    {
        var volume = new Volume(new Int3(1));
        volume.SetState(default, "glow", 3);
        volume.SetChannel(default, MaterialChannel.Glow, 5);

        Assert.Matches(
            @"^x,y,z,r,g,b,glow,roughness,metallic,bump,coat\n0,0,0,1,1,1,3,0\.8\d+,0,0,0\n$", File.ReadAllText(Save(volume, "a.csv")));
        Assert.Contains("'glow' holds the state", Assert.Single(Warnings));
    }

    [Fact]
    public void A_vox_names_the_channels_that_it_loses_in_one_warning()
    {
        Save(Model.Read(VoxAndCavTests.VersionOne).ToVolume(), "plain.vox");
        Save(Model.Read(VersionTwo).ToVolume(), "a.vox");

        Assert.EndsWith(": roughness, glow, bump, coat.", Assert.Single(Warnings));
    }

    private static float[] ChannelsAt(Volume volume, Int3 position) =>
        [.. Enum.GetValues<MaterialChannel>().Select(channel => volume.GetChannel(position, channel))];

    private string Save(Volume volume, string name)
    {
        new Exporter(volume, context: Soup.Listening(Warnings)).Save(Folder.PathOf(name));
        return Folder.PathOf(name);
    }
}
