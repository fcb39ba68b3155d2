using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>Numbers, shapes and colours.</summary>
public abstract partial class LanguageSuite
{
    // `two` is 2, but only the run knows, so that the engine does the work and not the compiler.
    private static readonly (string Expression, double Expected)[] Numbers =
    [
        ("two + 3 * two - 1 / two", 7.5), ("two / (two - 2)", 0), ("mod(7, two - 2)", 0), ("mod(-7, two + 1)", 2),
        ("sqrt(-two)", 0), ("sqrt(two)", Math.Sqrt(2)),
        ("1e30 * two * two", 1e30), ("1e-20 * (two * 1e-20)", 0), ("floor(-two / 4)", -1),
        ("round(two + 0.5)", 3), ("abs(-two)", 2), ("clamp(two, 3, 4)", 3),
        ("mix(10, 20, two / 8)", 12.5), ("min(two, 5, 1)", 1), ("max(two, -5)", 2),
        ("length(two, 3, 6)", 7), ("pow(two, 10)", 1024), ("pow(3, two + 3)", 243),
        ("pow(-two, two + 1)", -8), ("pow(two, 0.3)", Math.Pow(2, 0.3)), ("pow(-two, 0.5)", 0),
        ("sin(two)", Math.Sin(2)), ("cos(two * 2)", Math.Cos(4)),
        ("if(two in 1..2, 5, 6)", 5), ("t(two - 1, two)", 6), ("t(two * 9, -two)", 4),
        ("exp(two)", Math.Exp(2)), ("exp(-two * 3)", Math.Exp(-6)), ("log(two * 50)", Math.Log(100)), ("log(-two)", 0),
        ("atan2(two, 2)", Math.PI / 4), ("atan2(-1, -two)", Math.Atan2(-1, -2)), ("atan2(two * 3, -1)", Math.Atan2(6, -1)),
        ("atan2(0, -two)", Math.PI), ("atan2(two - 2, 0)", 0),
        ("smoothstep(1, 5, two)", 5.0 / 32), ("smoothstep(5, 1, two)", 27.0 / 32), ("smoothstep(2, 2, two)", 1),
        ("smoothstep(3, 4, two)", 0), ("resolution + metre + yardstick", 19), ("if(onlySelected, 1, two)", 2),
        ("hsv(two / 6, 1, 0.5).g", 0.5), ("rgb(0, two / 4, 1).h", 7.0 / 12),
    ];

    // At the centre of a full 9³ grid in which `state` is posX.
    private static readonly (string Expression, double Expected)[] Shapes =
    [
        ("count(moore, on)", 26), ("count(moore(2), on)", 124), ("count(neumann(2), on)", 24),
        ("count(ball(2), on)", 32), ("count(faces, on)", 6),
        ("count(edges, on)", 12), ("count(corners, on)", 8), ("count(above(1), on)", 9),
        ("count(below(2), on)", 50), ("count(around(1), on)", 8),
        ("count(box(-1..1, 0..0, 0..2), on)", 9), ("count(moore(5), off)", 11 * 11 * 11 - 729), ("count(moore, dy > 0 state == 5)", 3),
        ("sum(faces, state)", 24), ("sum(moore, dx * state)", 18), ("mean(box(0..9, 0, 0), state)", 6),
        ("min(moore, state)", 3), ("max(moore, state, dx < 1)", 4),
        ("max(moore, state, state > 50)", 0), ("mode(faces, state)", 4), ("mode(corners, state)", 3),
        ("mode(corners, state / 2)", 1.5), ("pick(moore, state, dx == 1)", 5),
        ("if(sphere(and, 1, state in 3..5), 1, 0)", 1), ("if(sphere(shell, 3, state == 7), 1, 0)", 1),
        ("if(cube(or, 5, state == 7), 1, 0)", 0),
        ("if(rect(or, 6, 1, 1, state == 7), 1, 0)", 1), ("if(sphere(and, 6, state < 9 state >= 0 posX >= 0), 1, 0)", 1),
        ("if(sphere(and, 6, on), 1, 0)", 0),
        ("count(moore, state > centre{state})", 9), ("+x{ sum(faces, center{state}) }", 30), ("max(faces, +x{ centre{-x{state}} })", 3),
        ("sum(box(1, 0, 0), sum(box(2, 0, 0), 100 * state + 10 * centre{state} + centre{centre{state}}))", 754),
        ("count(ball(0.2 * resolution), on)", 32), ("count(ball(0.01 * resolution), on)", 6),
        ("sum(box(-0.01 * resolution..0.01 * resolution, 0, 0), state)", 12),
    ];

    [SkippableFact]
    public void Arithmetic_has_one_result() => AssertValues(Numbers, "two: state / 2; table t(2, 3) = [1, 2, 3, 4, 5, 6]");

    [SkippableFact]
    public void Shapes_hold_the_cells_that_they_should() => AssertValues(Shapes, "");

    [SkippableFact]
    public void Modifiers_paint_as_they_should()
    {
        (string Modifiers, Vector3 Expected)[] cases =
        [
            ("colour(\"#ff8000\")", new(1, 0.502f, 0)), ("color(blue)", new(0, 0, 1)), ("colourHSV(0.5, 1, 0.5)", new(0, 0.5f, 0.5f)),
            ("colour(+, 0.5, 0.5, 0.5)", new(0.7f, 0.9f, 1)), ("colour(-, 0.3, 0.3, 0.3)", new(0, 0.1f, 0.3f)),
            ("colour(*, 2, 1, 0.5)", new(0.4f, 0.4f, 0.3f)),
            ("colour(/, 2, 2, 2)", new(0.1f, 0.2f, 0.3f)), ("colour(%, 1, 1, 1, 0.5, 0, 1)", new(0.6f, 0.4f, 1)),
            ("colourR(1)", new(1, 0.4f, 0.6f)),
            ("colourV(0.3)", new(0.1f, 0.2f, 0.3f)), ("intensity(0.2)", new(0.1f, 0.2f, 0.3f)),
            ("colour(red) colour(*, 0.5, 1, 1)", new(0.5f, 0, 0)),
            ("colourCopy(0, 1, 0)", new(1, 0, 0)), ("colourCopy(%, 0, 1, 0, 0.5, 0.5, 0.5)", new(0.6f, 0.2f, 0.3f)),
            ("colourCopy(0, -1, 0)", new(0.2f, 0.4f, 0.6f)),
            ("colour(red) colourHSV(%, 0.9, 1, 1, 0.5, 0, 0)", new(1, 0, 0.3f)),
            ("colour(mix(colour, +y{colour}, 0.25))", new(0.4f, 0.3f, 0.45f)),
        ];
        Volume volume = Run($$"""
            grid {{cases.Length}}, 2, 1
            Rule: off # -> colour(if(posY == 0, rgb(0.2, 0.4, 0.6), red));
            first { {{string.Concat(cases.Select((test, x) => $"Rule: posY == 0 posX == {x} # -> {test.Modifiers};"))}} }
            """);
        Assert.All(
            cases.Index(),
            test => Assert.InRange(Vector3.Distance(test.Item.Expected, volume.GetColour(new Int3(test.Index, 0, 0))), 0, 0.003));
    }

    [SkippableFact]
    public void Colour_tests_allow_for_rounding_wrap_the_hue_and_fail_on_off_cells()
    {
        (string Test, bool Holds)[] cases =
        [
            ("colour(0.9, 0.3, 0.33)", true), ("colourR == 0.9", true), ("colourR > 0.9", false),
            ("colour(0.8, 0.3, 0.3, 0.1, 0, 0.1)", true), ("colour(red)", false),
            ("colourH(0.02, 0.05)", true), ("colourH(0.1, 0.05)", false),
            ("colourHSV(0, 0.7, 0.9, 0.02, 0.1, 0)", true), ("intensity(0.51)", true),
            ("+y{colourR < 2}", false), ("+y{colour(black)}", false),
            ("colourDiff(0, 1, 0, 1, 1, 1)", false), ("colourDiff(0, 0, 0, 0, 0, 0)", true),
        ];
        Volume volume = Run($$"""
            grid {{cases.Length}}, 1, 1
            Rule: off # -> colour(0.9, 0.3, 0.33);
            first { {{string.Concat(cases.Select((test, x) => $"Rule: posX == {x} # {test.Test} -> state(1);"))}} }
            """);
        Assert.All(cases.Index(), test => Assert.Equal(test.Item.Holds, volume.GetState(new Int3(test.Index, 0, 0), "state") == 1));
    }

    [SkippableFact]
    public void A_newborn_takes_its_writers_colour_or_white()
    {
        Volume volume = Run(
            "grid 4, 1, 1 Rule: off posX(0) | posX(3) # -> colour(red); Rule: posX(0) # -> +x{on}; "
            + "Rule: posX(3) # -> off; Rule: off posX(3) # -> on;");
        Assert.Equal([new(1, 0, 0), new(1, 0, 0), Vector3.Zero, Vector3.One], Runs.Box(volume.Space.Size).Select(volume.GetColour));
    }

    [SkippableFact]
    public void Storage_is_invisible()
    {
        Volume volume = Run("""
            grid 1, 1, 1
            state age: int, wet: bool, kind: {soil, moss}, tiny
            Rule: off # -> state(kind, moss);
            repeat 300 { Rule: kind == moss # -> state(age, age + 1.9) state(wet, !wet) state(tiny, -0.25); }
            """);
        Assert.Equal([300, 0, 1, -0.25f], ((string[])["age", "wet", "kind", "tiny"]).Select(state => volume.GetState(default, state)));
    }

    private void AssertValues((string Expression, double Expected)[] cases, string declarations)
    {
        Volume volume = Run($$"""
            grid 9, 9, 9
            {{declarations}}
            state {{string.Join(", ", cases.Select((_, i) => $"v{i}"))}}
            Rule: off # -> state(posX);
            Rule: posX(4) posY(4) posZ(4) # -> {{string.Concat(cases.Select((test, i) => $" state(v{i}, {test.Expression})"))}};
            """);
        Assert.All(cases.Index(), test =>
            Assert.Equal(
                test.Item.Expected, volume.GetState(new Int3(4), $"v{test.Index}"), tolerance: Math.Abs(test.Item.Expected) * 2e-6));
    }
}
