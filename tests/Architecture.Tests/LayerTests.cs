namespace CaLang.Architecture.Tests;

public sealed class LayerTests
{
    private static readonly List<string> Layers = Manual.NamesUnder("The folders in order");

    [Fact]
    public void Every_folder_of_code_has_one_place_in_the_order() =>
        Assert.Equal(SourceUses.Files.Keys.Select(FolderOf).Distinct().Order(), Layers.Order());

    [Fact]
    public void No_folder_uses_a_later_one()
    {
        List<Use> upward = [.. UpwardIn(SourceUses.OfProduct, Layers)];
        Assert.True(upward.Count == 0, $"These use a folder that is later in docs/architecture.md:\n{string.Join('\n', upward)}");
    }

    [Theory]
    [InlineData("High field;")]
    [InlineData("int Constant => High.Limit;")]
    [InlineData("int Extension => 2.Doubled();")]
    [InlineData("System.Func<int, int> Lambda => number => number.Doubled();")]
    public void An_upward_use_is_found_within_one_namespace(string member)
    {
        List<Use> uses = SourceUses.In(new()
        {
            ["Low/Low.cs"] = $"class Low {{ {member} }}",
            ["High/High.cs"] = "class High { public const int Limit = 1; }",
            ["High/More.cs"] = "static class More { public static int Doubled(this int number) => 2 * number; }",
        });
        Assert.NotEmpty(UpwardIn(uses, ["Low", "High"]));
        Assert.Empty(UpwardIn(uses, ["High", "Low"]));
    }

    private static IEnumerable<Use> UpwardIn(List<Use> uses, List<string> layers) =>
        uses.Where(use => layers.IndexOf(FolderOf(use.DeclaredIn)) > layers.IndexOf(FolderOf(use.File)));

    private static string FolderOf(string file) => file[..file.LastIndexOf('/')];
}
