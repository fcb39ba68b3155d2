using CaLang.Geometry.Tiling;

namespace CaLang.Geometry.Tests.Tiling;

public sealed class QuadAutomatonTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    // Tables 1 to 3 of Sinvhal's thesis.
    [Theory]
    [InlineData("life", "23", "3")]
    [InlineData("coagulations", "235678", "378")]
    [InlineData("amoeba", "1358", "357")]
    public void The_bundled_rules_match_a_plain_loop_on_a_torus(string name, string survive, string birth)
    {
        const int Columns = 37, Rows = 22;
        var options = new TilingOptions { Density = 0.3, Seed = 5 };
        int[] cells = States(Columns, Rows, options);
        for (int generation = 0; generation < 10; generation++)
            cells = [.. cells.Select((state, at) => (state == 1 ? survive : birth).Contains((char)('0' + Neighbours(at))) ? 1 : 0)];

        RuleProgram rules = TiledTerrain.Compile([new RuleFile(Repository.PathOf($"examples/tiles/{name}.ca"))]).Program!;
        Assert.Contains(1, cells);
        Assert.Equal(cells, States(Columns, Rows, options with { Rules = rules }));

        int Neighbours(int at) => Enumerable.Range(0, 9).Where(near => near != 4)
            .Sum(near => cells[(at / Columns + near / 3 - 1 + Rows) % Rows * Columns + (at + near % 3 - 1 + Columns) % Columns]);
    }

    [Theory]
    [InlineData("start.rle", "x = 4, y = 3\nbo$$2bo!", 1)]
    [InlineData("start.rle", "x = 4, y = 3\n.A$$2.C!", 3)]
    [InlineData("start.csv", "column,row\n1,0\n2,2\n", 1)]
    [InlineData("start.csv", "Row;Column;State\n0;1;1\n1;1;0\n2;2;3\n", 3)]
    [InlineData("start.csv", "x,y,z,state\n1,0,0,0\n2,0,2,2\n", 2)]
    [InlineData("start.csv", "x,y,z\n1,2,0\n2,0,0\n", 1)]
    public void A_population_lies_north_up(string name, string text, int state) =>
        Assert.Equal([0, 1, 0, 0, 0, 0, 0, 0, 0, 0, state, 0], States(4, 3, new() { Population = shop.Write(name, text) }));

    [Theory]
    [InlineData("start.csv", "column,row\n1,0\n4,2\n", "start.csv(3): column 4, row 2 lies outside the terrain of 4 × 3 tiles.")]
    [InlineData("start.csv", "x,y,z\n9,0,0\n", "start.csv(2): the cell at")]
    [InlineData("start.csv", "x,y,z,state\n1,0,2,0.5\n", "column 1, row 2 has state 0.5")]
    [InlineData("start.csv", "column,row,state\n1,0,7\n", "no tile is for state 7")]
    [InlineData("start.rle", "5o!", "the grid has room for 4 × 3")]
    [InlineData("start.txt", "1", "an .rle or a .csv")]
    public void A_population_that_cannot_be_used_is_explained(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => States(4, 3, new() { Population = shop.Write(name, text) })).Message);

    [Fact]
    public void A_saved_placement_is_a_population()
    {
        TiledTerrain first = TiledTerrain.Create(shop.Map(9, 7), shop.StateSet, new() { Density = 0.5, Seed = 3 });
        Assert.Equal(
            Workshop.Names(first), States(9, 7, new() { Population = shop.Save(first, "saved.csv") }).Select(state => $"s{state}"));
    }

    [Fact]
    public void Rules_with_a_grid_set_the_size_and_start_empty()
    {
        var options = new TilingOptions { Rules = RuleProgram.Parse("grid 3, 2, 1\nRule: off posY == 1 posX == 0 # -> state(2);") };
        Assert.Equal([2, 0, 0, 0, 0, 0], States(8, 8, options));
        Assert.Contains("grid of 3 × 2", Assert.Throws<InputException>(() => States(8, 8, options with { Columns = 4 })).Message);
        options = options with { Rules = RuleProgram.Parse("grid 3, 3, 3") };
        Assert.Contains("needs a flat one", Assert.Throws<InputException>(() => States(8, 8, options)).Message);
    }

    private int[] States(int width, int height, TilingOptions options)
    {
        TiledTerrain terrain = TiledTerrain.Create(shop.Map(width, height), shop.StateSet, options);
        return [.. Workshop.Quads(terrain).Select(quad => terrain.StateAt(quad.Column, quad.Row)!.Value)];
    }
}
