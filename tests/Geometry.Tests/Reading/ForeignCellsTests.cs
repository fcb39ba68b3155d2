using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Lists of cells and patterns as other programs write them.</summary>
public sealed class ForeignCellsTests : ReaderTest
{
    [Fact]
    public void A_column_that_is_the_rules_state_but_for_its_capitals_is_a_warning()
    {
        RuleProgram rules = RuleProgram.Parse("state moss\nRule: moss # -> colour(red);");

        new Job(rules, Read("a.csv", "x,y,z,MOSS\n0,0,0,1"), Voxelising.Soup.Listening(Warnings)).CreateVolume();

        Assert.Contains("its state 'MOSS' is not the rules' 'moss'", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("# Goxel\n# X Y Z RRGGBB\n0 0 0 003300\n1 0 0 1e9999\n")]
    [InlineData("Colour,x,y,z\n#003300,0,0,0\n#1E9999,1,0,0\n")]
    [InlineData("x;y;z;hex\n0;0;0;0x003300\n1;0;0;1e9999\n")]
    public void Hex_digits_are_a_colour(string text)
    {
        Volume volume = Read("a.csv", text).ToVolume();
        Assert.True(Vector3.Distance(new Vector3(0, 0x33, 0) / 255, volume.GetColour(new Int3(0, 0, 0))) < 0.001f);
        Assert.True(Vector3.Distance(new Vector3(0x1E, 0x99, 0x99) / 255, volume.GetColour(new Int3(1, 0, 0))) < 0.001f);
        Assert.Empty(volume.StateNames.Concat(Warnings));
    }

    [Theory]
    [InlineData("x,y,z,colour\n0,0,0,12", "colour", 12, null)]
    [InlineData("x,y,z,colour\n0,0,0,404040", "colour", 404040, "could be numbers or hex colours")]
    [InlineData("x,y,z,r,g\n0,0,0,1,0", "r", 1, "only two of the columns r, g and b")]
    [InlineData("x,y,z,,wet\n0,0,0,2\" pipe,3\n1,0,0,\"two\nlines\",4", "wet", 3, null)]
    [InlineData("x\ty\tz\twet\n0\t0\t0\t2,500", "wet", 2.5f, "on line 2, wet is '2,500', which could be thousands")]
    public void A_state_keeps_its_value_and_a_doubt_is_a_warning(string text, string state, float value, string? warning)
    {
        Assert.Equal(value, Read("a.csv", text).ToVolume().GetState(default, state));
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, given => Assert.Contains(warning!, given));
    }

    [Theory]
    [InlineData("x,y,z\n0,0,0\n#REF!,1,0", "a.csv(3): x must be a number, not '#REF!'.")]
    [InlineData("x;y;z;wet\n0;0;0;4.500\n1;0;0;0,5", "a.csv(2): wet is '4.500', which could be thousands or a fraction.")]
    [InlineData("x,y,z,rrggbb\n0,0,0,3300", "a.csv(2): rrggbb must be six hex digits, not '3300'.")]
    public void A_spreadsheets_damage_is_named(string text, string message) => Assert.StartsWith(message, Refusal("a.csv", text));

    [Theory]
    [InlineData("x = 6, y = 1, rule = LifeHistory", "0 2 4")]
    [InlineData("x = 6, y = 1, rule = B36/S23Super:T20,20", "0 2 4")]
    [InlineData("#r LifeHistory\nx = 6, y = 1", "0 2 4")]
    [InlineData("x = 6, y = 1, rule = Codd", "0 1 2 3 4 5")]
    public void Only_odd_states_are_alive_in_a_rule_with_marks(string header, string columns) => Assert.Equal(
        columns, string.Join(' ', Read("a.rle", header + "\nABCDEF!").ToVolume().Cells().Select(cell => cell.X).Order()));
}
