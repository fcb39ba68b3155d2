namespace CaLang.Cli.Tests;

public class AccretorTableTests
{
    [Fact]
    public void A_table_written_to_a_file_grows_the_same_shape_as_its_number()
    {
        using var folder = new ScratchFolder();
        Outcome Run(string rules, string output) =>
            Tool.Run("run", folder.Write("rules.ca", $"use std.accretor\n{rules}"), "--json", "-o", folder.PathOf(output));
        Outcome Grow(string declaration, string round) =>
            Run($"{declaration} grid 32, 32, 32 accretorSeed(3); repeat 30 {{ {round} }}", "shape.cav");

        Outcome table = Run("state entries grid 9, 13, 7 accretorTable(entries, 4, 3, 0.3);", "table.csv");
        Assert.Equal(7 * 13 * 9, table.Json.GetProperty("cells").GetInt32());

        Outcome byNumber = Grow("", "accrete(4, 3, 0.3, on);");
        Assert.True(byNumber.Json.GetProperty("cells").GetInt32() > 1000);
        Assert.Equal(byNumber.Hash, Grow("table entries(7, 13, 9) = \"table.csv\"", "accreteByTable(entries, on);").Hash);
    }
}
