using CaLang.Editing;
using CaLang.Ir;

namespace CaLang.Compiler.Tests;

/// <summary>What <c>--set</c> reaches, seen in the counts of the repeats that a program ends up with.</summary>
public class StageSettingsTests
{
    private const string Stages = "stage s(n = 2 in 0..9) { repeat n {} } stage t(n = 3, m = n + 1) { repeat m {} } ";

    [Theory]
    [InlineData("s(); s(5); t(); t(n: 6); t(m: 1);", "", "2 5 4 7 1")]
    [InlineData("s(); s(5); t();", "n=7", "7 5 8")]
    [InlineData("s(); t();", "s.n=7", "7 4")]
    [InlineData("s(); s(7);", "s.n=7", "7 7")]
    [InlineData("s(); s(5);", "s.n=7", "7 7 CA0904")]
    [InlineData("s(); t();", "n=1 s.n=7", "7 2 CA0904")]
    [InlineData("param n = 1 s(); repeat n {}", "n=7", "2 7")]
    [InlineData("param n = 1 s(); repeat n {}", "rules.n=7", "2 7")]
    [InlineData("stage outer { s(); } outer();", "s.n=7", "7")]
    [InlineData("s();", "s.n=0.01*resolution", "3")]
    [InlineData("stage u(k = 1) { Rule: k > 0 # -> off; } u();", "u.k=0", "")]
    [InlineData("s(); stage unused { s(5); }", "s.n=7", "7")]
    public void A_setting_reaches_what_it_names(string calls, string settings, string expected)
    {
        Compilation compilation = Marked.Compile(Stages + calls, OptionsOf(settings));
        IEnumerable<string> counts = ((Repeat)compilation.Program!.Ir.Schedule[0]).Body.OfType<Repeat>().Select(each => $"{each.Count}");
        Assert.Equal(expected, string.Join(' ', counts.Concat(compilation.Diagnostics.Select(found => found.Code))));
    }

    [Theory]
    [InlineData("s();", "s.n=10", "'s.n' runs from 0 to 9, but this is 10.")]
    [InlineData("param p = 1 in 0..1", "p=-1", "'p' runs from 0 to 1, but this is -1.")]
    [InlineData("s();", "s.n=red", "'s.n' is a number, which 'red' is not.")]
    [InlineData("s();", "s.nn=1", "No param is called 's.nn'. Did you mean 's.n'?")]
    [InlineData("s();", "wetness=1", "No param is called 'wetness'. The params are: s.n.")]
    [InlineData("stage u(c = posY) {} u();", "u.c=1", "The default of 'u.c' is no constant, so it cannot be set.")]
    public void A_bad_setting_is_one_message(string calls, string settings, string message) =>
        Assert.Equal(message, Assert.Single(Marked.Compile(Stages + calls, OptionsOf(settings)).Diagnostics).Message);

    [Fact]
    public void Two_files_can_be_given_different_values_of_one_param()
    {
        const string Text = "param n = 2 repeat n {}";
        var compilation = new Compilation([new RuleFile("a.ca") { Text = Text }, new RuleFile("b.ca") { Text = Text }], OptionsOf("b.n=5"));
        Assert.Equal([2, 5], compilation.Program!.Ir.Schedule.Cast<Repeat>().Select(file => ((Repeat)file.Body[0]).Count));
    }

    [Fact]
    public void Only_stages_that_a_setting_would_reach_have_controls() => Assert.Equal(
        [("s.n", "2", 0f, 9f)],
        ParamControl.AllOf(Marked.Compile(Stages + "s(); stage unused { t(); }"), new Dictionary<string, string>())
            .Select(control => (control.Name, control.Value, control.Low ?? -1, control.High ?? -1)));

    [Fact]
    public void An_effect_runs_by_its_name_and_a_near_miss_is_suggested()
    {
        Assert.Contains("moss", RuleProgram.Load("moss", OptionsOf("moss.amount=0.9")).Ir.VolumeStates);
        Assert.Contains("Did you mean 'moss'?", Assert.Throws<InputException>(() => RuleProgram.Load("mos")).Message);
        EffectParam amount = Effect.Named("moss").Params[0];
        Assert.Equal(("amount", 0f, 1f, true), (amount.Name, amount.Minimum, amount.Maximum, amount.Help.Length > 0));
    }

    private static CompileOptions OptionsOf(string settings) => new()
    {
        Settings = settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]),
    };
}
