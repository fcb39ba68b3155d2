using System.Text;
using CaLang.Binding.Builtins;
using CaLang.Ir;

namespace CaLang.Compiler.Tests;

public sealed class FilesAndSettingsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Use_brings_definitions_but_not_rules_private_names_or_further_uses()
    {
        folder.Write("lib/deep.ca", "deep: off;");
        folder.Write("lib/lib.ca", "use \"deep.ca\" _inner: +y{deep()}; up: _inner(); Rule: # -> on;");
        Assert.Single(Compile("use \"lib/lib.ca\" Rule: up() # -> off;").Program!.Ir.Passes);
        Assert.Equal(["CA0201", "CA0201"], Codes(Compile("use \"lib\\lib.ca\" Rule: deep() _inner() # -> off;")));
    }

    [Fact]
    public void A_circle_of_uses_is_named()
    {
        folder.Write("other.ca", "use \"main.ca\"");
        Assert.Contains("main.ca → other.ca → main.ca", Assert.Single(Compile("use \"other.ca\"").Diagnostics).Message);
    }

    [Fact]
    public void Files_of_one_run_share_states_and_params()
    {
        var compilation = new Compilation(
        [
            new RuleFile(folder.Write("a.ca", "param n = 2 state moss Rule: # -> state(moss, 1);")),
            new RuleFile(folder.Write("b.ca", "param n = 3 state moss repeat n { Rule: moss # -> off; }")),
        ]);
        Assert.Equal(["CA0904"], Codes(compilation));
        Assert.Equal(["moss"], compilation.Program!.Ir.States);
        Assert.Contains("repeat 2 as step1", IrPrinter.Print(compilation.Program.Ir));
    }

    [Theory]
    [InlineData("param p = 1 Rule: # -> state(p);", "-2.5", "-2.5")]
    [InlineData("param p = red Rule: # -> colour(p);", "#0000ff", "(0, 0, 1)")]
    [InlineData("param p = \"#fff\" Rule: # -> colour(p);", "blue", "(0, 0, 1)")]
    [InlineData("param p = +x Rule: # -> p{off};", "-z", "write@(0, 0, -1)")]
    [InlineData("param p = true Rule: # -> state(if(p, 7, 8));", "0", "= 8")]
    [InlineData("param p = \"B3/S23\" life(p);", "B1/S1V", "faces")]
    public void A_setting_replaces_a_param(string text, string setting, string expected) =>
        Assert.Contains(expected, IrPrinter.Print(RuleProgram.Parse(text, Setting("p", setting)).Ir));

    [Theory]
    [InlineData("growth", "fast", "'growth' is a number, which 'fast' is not.")]
    [InlineData("growth", "0,5", "'growth' is a number, which '0,5' is not.")]
    [InlineData("growth", "posX", "'growth' is a number, which 'posX' is not.")]
    [InlineData("grwoth", "1", "No param is called 'grwoth'. Did you mean 'growth'?")]
    public void A_bad_setting_is_explained(string name, string setting, string message) =>
        Assert.Equal(message, Assert.Single(Marked.Compile("param growth = 0.4", Setting(name, setting)).Diagnostics).Message);

    [Theory]
    [InlineData("1,2.5\n3,-4\n")]
    [InlineData("1;2,5\r\n\r\n3;-4;")]
    [InlineData("sep=,\n\"1\",\"2,5\"\r3, -4")]
    [InlineData("# weights\n1\t2.5\n3\t-4")]
    public void A_table_reads_as_spreadsheets_save_it(string csv)
    {
        folder.Write("t.csv", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(csv)]);
        Assert.Equal(
            [1, 2.5f, 3, -4], Compile("table t(2, 2) = \"t.csv\" Rule: # -> state(t(posX, posY));").Program!.Ir.Tables.Single().Entries!);
    }

    [Fact]
    public void A_table_under_a_header_is_the_column_of_its_name()
    {
        const string Rules = "table t(2) = \"t.csv\" Rule: # -> state(t(posX));";
        folder.Write("t.csv", "x,t,u\n0,5,9\n\n1,6,9\n");
        Assert.Equal([5f, 6f], Compile(Rules).Program!.Ir.Tables.Single().Entries!);
        folder.Write("t.csv", "x,t,u\n0,,9\n1,6,9\n");
        Assert.Contains("t.csv(2): t is missing.", Assert.Single(Compile(Rules).Diagnostics).Message);
    }

    [Fact]
    public void A_bad_entry_of_a_table_is_found_by_its_line()
    {
        folder.Write("t.csv", "1,2\n3,four");
        Assert.Contains("t.csv(2): 'four' is not a number", Assert.Single(Compile("table t(4) = \"t.csv\"").Diagnostics).Message);
    }

    [Theory]
    [InlineData("B3/S23", true, "2,3 / 3 / 2 Moore")]
    [InlineData("b3s23", true, "2,3 / 3 / 2 Moore")]
    [InlineData("B2/S/C3", true, " / 2 / 3 Moore")]
    [InlineData("B1/S13V", true, "1,3 / 1 / 2 Faces")]
    [InlineData("23/3", true, "2,3 / 3 / 2 Moore")]
    [InlineData("23/3", false, "23 / 3 / 2 Moore")]
    [InlineData("345/2/4", true, "3,4,5 / 2 / 4 Moore")]
    [InlineData("4,7/5", false, "4,7 / 5 / 2 Moore")]
    [InlineData("24-26/13-14,17/2/M", false, "24,25,26 / 13,14,17 / 2 Moore")]
    [InlineData("0-2/1,3/2/VN", false, "0,1,2 / 1,3 / 2 Faces")]
    [InlineData("/4/2/M", false, " / 4 / 2 Moore")]
    [InlineData("3D5..7/6", false, "5,6,7 / 6 / 2 Moore")]
    [InlineData("3D4,11/5E", false, "4,11 / 5 / 2 Edges")]
    public void Life_reads_every_notation(string text, bool isFlat, string expected)
    {
        var rule = LifeNotation.Parse(text, isFlat);
        Assert.Equal(expected, $"{string.Join(',', rule.Survive)} / {string.Join(',', rule.Birth)} / {rule.States} {rule.Neighbours}");
    }

    [Theory]
    [InlineData("state(s, 1)", 1)]
    [InlineData("state(s, count(moore, on))", 5)]
    [InlineData("state(s, min(s + 1, 7))", 3)]
    [InlineData("state(s, s + 1)", StateWidths.Float)]
    [InlineData("state(s, 0.5)", StateWidths.Float)]
    public void A_state_gets_the_narrowest_storage(string modifier, int bits) =>
        Assert.Equal([bits], StateWidths.Infer(RuleProgram.Parse($"state s Rule: # -> {modifier};").Ir, [0]));

    private static CompileOptions Setting(string name, string value) =>
        new() { Settings = new Dictionary<string, string> { [name] = value } };

    private static IEnumerable<string> Codes(Compilation compilation) => compilation.Diagnostics.Select(found => found.Code);

    private Compilation Compile(string text) => new([new RuleFile(folder.Write("main.ca", text))]);
}
