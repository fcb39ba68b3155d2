using System.Numerics;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>The material channels.</summary>
public abstract partial class LanguageSuite
{
    // Roughness, metallic, glow, bump and bare.
    private static readonly float[] BlankFinishes = [0.85f, 0, 0, 0, 1];

    [SkippableFact]
    public void Modifiers_set_the_material_channels_as_they_should()
    {
        (string Modifiers, float[] Expected)[] cases =
        [
            ("roughness(0.25) metallic(1)", [0.25f, 1, 2, -1, 1]), ("glow(*, 3) bump(-, 0.5)", [0.5f, 0.5f, 6, -1.5f, 1]),
            ("roughness(+, 4) roughness(-, 0.25)", [0.75f, 0.5f, 2, -1, 1]), ("metallic(%, 1, 0.5) glow(/, 4)", [0.5f, 0.75f, 0.5f, -1, 1]),
            ("glow(*, 99) bump(bump * 99)", [0.5f, 0.5f, 63, -15, 1]), ("bump(glow + +y{glow} + -y{roughness})", [0.5f, 0.5f, 2, 4, 1]),
            ("glow(5) off", BlankFinishes), ("off on", BlankFinishes), ("off roughness(+, 0.1)", [0.95f, 0, 0, 0, 1]),
        ];
        Volume volume = Run($$"""
            grid {{cases.Length}}, 2, 1
            Rule: off # -> roughness(0.5) metallic(0.5) glow(2) bump(-1);
            {{OneCaseToACell(cases.Select(test => test.Modifiers))}}
            """);
        Assert.All(cases.Index(), test => AssertFinishes(test.Item.Expected, volume, test.Index));
    }

    [SkippableFact]
    public void Coats_and_paint_compose_in_order()
    {
        // Each cell starts black, under a black coat of a half. The row above is off.
        (string Modifiers, Vector3 Colour, float Bare)[] cases =
        [
            ("coat(white, 0.5)", new(0.5f), 0.25f), ("coat(1, 0, 0, 0.5) coat(blue, 0.5)", new(0.25f, 0, 0.5f), 0.125f),
            ("coat(white, 7)", new(1), 0), ("coat(white, -1)", new(0), 0.5f), ("colour(red)", new(1, 0, 0), -0.5f),
            ("colour(red) coat(blue, 0.25)", new(0.75f, 0, 0.25f), -0.375f), ("coat(blue, 0.25) colourR(1)", new(1, 0, 0.25f), -0.375f),
            ("colourCopy(0, 1, 0)", new(0), 0.5f), ("colourCopy(-1, 0, 0)", new(0), -0.5f), ("state(1)", new(0), 0.5f),
            ("colour(red) off coat(white, 0.25)", new(0.25f), 0.75f), ("off colour(red)", new(1, 0, 0), -1),
            ("colourG(coat)", new(0, 0.5f, 0), -0.5f),
        ];
        var volume = new Volume(new Int3(cases.Length, 2, 1));
        for (int x = 0; x < cases.Length; x++)
            volume.SetColour(new Int3(x, 0, 0), Vector3.Zero);
        Run($"Rule: # -> coat(black, 0.5); {OneCaseToACell(cases.Select(test => test.Modifiers))}", volume);
        Assert.All(cases.Index(), test =>
        {
            Assert.InRange(Vector3.Distance(test.Item.Colour, volume.GetColour(new Int3(test.Index, 0, 0))), 0, 0.003);
            AssertFinishes([.. BlankFinishes[..^1], test.Item.Bare], volume, test.Index);
        });
    }

    [SkippableFact]
    public void Tests_of_the_material_channels_allow_for_rounding_and_fail_on_off_cells()
    {
        (string Test, bool Holds)[] cases =
        [
            ("roughness == 0.3", true), ("roughness > 0.3", false), ("glow(1.7)", true), ("bump(0, 0.2)", true), ("metallic", false),
            ("coat == 0.4", true), ("+y{roughness < 2}", false), ("+y{roughness} + 1 == 1", true), ("mean(faces, glow) > 1.6", true),
        ];
        Volume volume = Run($$"""
            grid {{cases.Length}}, 1, 1
            Rule: off # -> colour(red) roughness(0.3) glow(1.7) bump(-0.1) coat(white, 0.4);
            first { {{string.Concat(cases.Select((test, x) => $"Rule: posX == {x} # {test.Test} -> state(1);"))}} }
            """);
        Assert.All(cases.Index(), test => Assert.Equal(test.Item.Holds, volume.GetState(new Int3(test.Index, 0, 0), "state") == 1));
    }

    [SkippableFact]
    public void A_newborn_has_blank_material_channels_unless_its_rule_sets_them()
    {
        Volume volume = Run(
            "grid 3, 1, 1 Rule: off # -> metallic(1) glow(3); Rule: posX != 1 # -> off; Rule: # -> -x{on} +x{glow(+, 1)};");
        Assert.Equal(3, volume.CountCells());
        AssertFinishes(BlankFinishes, volume, 0);
        AssertFinishes([0.85f, 1, 3, 0, 1], volume, 1);
        AssertFinishes([0.85f, 0, 1, 0, 1], volume, 2);
    }

    [SkippableFact]
    public void Rules_that_name_no_material_channel_keep_up_those_that_earlier_rules_set()
    {
        Volume volume = Run("grid 2, 1, 1 Rule: off # -> glow(3) coat(red, 0.5);");
        Run("first { Rule: posX == 0 # -> off on; Rule: # -> colour(blue); }", volume);
        AssertFinishes(BlankFinishes, volume, 0);
        AssertFinishes([0.85f, 0, 3, 0, -0.5f], volume, 1);
    }

    private static string OneCaseToACell(IEnumerable<string> modifiers) =>
        $"first {{ {string.Concat(modifiers.Select((each, x) => $"Rule: posY == 0 posX == {x} # -> {each};"))} }}";

    private static void AssertFinishes(float[] expected, Volume volume, int x) => Assert.Equal(
        expected, Channel.Finishes.Select(finish => finish.Format.Unpack(volume.Numbers(finish)[new Int3(x, 0, 0)])),
        (wanted, found) => MathF.Abs(wanted - found) < 0.002f);
}
