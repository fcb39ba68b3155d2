using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Loading;
using CaLang.Geometry.Rendering;
using CaLang.Geometry.Tests.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Starts;

public sealed class RleTests
{
    private const string Glider = "#N Glider\n#C A comment! With 3o$ in it.\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n";

    [Theory]
    [InlineData(7, 5, 1)]
    [InlineData(7, 1, 5)]
    [InlineData(1, 5, 7)]
    public void A_pattern_is_centred_and_reads_the_right_way_up(int x, int y, int z) =>
        Assert.Equal("......./...#.../....#../..###../.......", Seen(Load(Glider, new Int3(x, y, z))));

    [Fact]
    public void In_a_solid_grid_a_pattern_stands_in_the_middle_slice() =>
        Assert.Equal(
            [new(1, 1, 4), new(2, 1, 4), new(3, 1, 4), new(3, 2, 4), new Int3(2, 3, 4)], Load(Glider, new Int3(5, 5, 9)).On.SetCells());

    [Fact]
    public void With_no_grid_the_space_is_flat_with_a_margin()
    {
        Volume volume = Load(Glider, null);

        Assert.Equal(new CellBox(new Int3(-1, -1, 0), new Int3(5, 5, 1)), volume.Space);
        Assert.Equal("...../..#../...#./.###./.....", Seen(volume));
        Assert.Empty(volume.StateNames);
    }

    [Theory]
    [InlineData("bo$2bo$3o!")]
    [InlineData("X=3,Y=3\n\n b o $ 2\nbo$\n#C between\n3o! and then words")]
    [InlineData("x = 0, y = 0, rule = 23/3\nbx$2by$3x!")]
    [InlineData("x = 3, y = 3, rule = 23/3/2\n.A$2.A$3A!")]
    public void Other_spellings_give_the_same_cells(string text)
    {
        Volume volume = Load(text, new Int3(3, 3, 1));

        Assert.Equal(".#./..#/###", Seen(volume));
        Assert.Equal(0, volume.CountCells("state"));
    }

    [Theory]
    [InlineData("345/2/4", "ABC.o", new[] { 3, 2, 1, 0, 3 })]
    [InlineData("B2/S/C3:T5,1", "2A.BA", new[] { 2, 2, 0, 1, 2 })]
    [InlineData("R2,C5,M1,S2..3,B3..3,NM", "A3.D", new[] { 4, 0, 0, 0, 1 })]
    [InlineData("WireWorld", "ABC2.", new[] { 1, 2, 3, 0, 0 })]
    [InlineData("Many", "X2pAqByO", new[] { 24, 25, 25, 50, 255 })]
    public void States_are_kept_and_generations_count_down(string rule, string cells, int[] states)
    {
        Volume volume = Load($"x = 5, y = 1, rule = {rule}\n{cells}!", new Int3(5, 1, 1));

        Assert.Equal(states, Enumerable.Range(0, 5).Select(x => (int)volume.State("state")[new Int3(x, 0, 0)]));
        Assert.Equal(states.Count(state => state > 0), volume.CountCells());
    }

    [Theory]
    [InlineData("#C only words", "a.rle: the file holds no pattern")]
    [InlineData("x = 3, y = three\n3o!", "a.rle(1): the header should look like")]
    [InlineData("x = 3, y = 2\n3o$\no?o!", "a.rle(3): '?' is not part of a pattern")]
    [InlineData("x = 3, y = 2\n3o$2", "a.rle(2): the pattern does not end with '!'")]
    [InlineData("x = 1, y = 1, rule = /2/3\nC!", "a.rle(2): a cell has state 3")]
    [InlineData("99999999999999o!", "a.rle(1): the pattern is past the limit")]
    [InlineData("x = 99999999999, y = 1\no!", "a.rle(1): the pattern is past the limit")]
    [InlineData("9o$o!", "a.rle: the pattern is 9 × 2 cells, and the grid has room for 8 × 8")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Load(text, new Int3(8, 8, 1))).Message);

    [Fact]
    public void A_file_cut_short_is_refused_and_a_mutated_one_never_crashes()
    {
        const string Text = "#C two\nx = 12, y = 4, rule = 345/2/30\n2.3ApB$10.C2$A2B!";
        for (int length = 0; length < Text.Length; length++)
            Assert.Throws<InputException>(() => Load(Text[..length], new Int3(64, 64, 1)));

        var random = new Random(3);
        for (int trial = 0; trial < 2000; trial++)
        {
            char[] text = Text.ToCharArray();
            for (int change = random.Next(1, 4); change > 0; change--)
                text[random.Next(text.Length)] = random.Next(2) == 0 ? Text[random.Next(Text.Length)] : (char)random.Next(300);
            Assert.True(Record.Exception(() => Load(new string(text), new Int3(64, 64, 1))) is null or InputException, new string(text));
        }
    }

    [SkippableTheory]
    [InlineData("QuickLife", "B3/S23", new[] { 2, 3 }, 3, 2)]
    [InlineData("Generations", "345/2/4", new[] { 3, 4, 5 }, 2, 4)]
    public void What_Golly_writes_steps_to_what_it_writes_next(string algorithm, string rule, int[] survive, int birth, int states)
    {
        using var folder = new ScratchFolder();
        string start = folder.Write("start.rle", $"x = 8, y = 6, rule = {rule}\nb2obo2bo$2o2b3o$bob2o$2bo2b3o$3o2bo$o2b2o!\n");
        Dictionary<Int3, int> before = After(20), expected = [];
        foreach (Int3 cell in from x in Enumerable.Range(0, 128) from y in Enumerable.Range(0, 128) select new Int3(x, y, 0))
        {
            int own = before.GetValueOrDefault(cell), live = states - 1;
            int around =
                Enumerable.Range(0, 9).Count(n => n != 4 && before.GetValueOrDefault(cell + new Int3(n % 3 - 1, n / 3 - 1, 0)) == live);
            int next = (own == 0 && around == birth) || (own == live && survive.Contains(around)) ? live : own - 1;
            if (next > 0)
                expected[cell] = next;
        }

        Assert.True(expected.Count > 5);
        Assert.Equal(FromCorner(expected), FromCorner(After(21)));

        Dictionary<Int3, int> After(int steps)
        {
            string path = folder.PathOf($"{steps}.rle");
            OutsideTool.Run("bgolly", "-a", algorithm, "-m", $"{steps}", "-o", path, start);
            Volume volume = Model.Read(path).ToVolume(new LoadOptions { Grid = new Int3(128, 128, 1) });
            return volume.On.SetCells().ToDictionary(cell => cell, cell => states == 2 ? 1 : (int)volume.State("state")[cell]);
        }

        static string[] FromCorner(Dictionary<Int3, int> cells) =>
            [.. cells.Select(cell => $"{cell.Key - cells.Keys.Aggregate(Int3.Min)} {cell.Value}").Order()];
    }

    private static Volume Load(string text, Int3? grid) =>
        new PatternContent(RleReader.Parse(text, "a.rle")).ToVolume(new LoadOptions { Grid = grid, Margin = 1 }, null, WorkContext.Default);

    private static string Seen(Volume volume)
    {
        RgbaImage picture = new FlatView(volume.Grid.Size).Draw(volume, 100, transparent: false, WorkContext.Default);
        return string.Join('/', Enumerable.Range(0, picture.Height).Select(y =>
            string.Concat(Enumerable.Range(0, picture.Width).Select(x => picture.At(x, y).R == 255 ? '#' : '.'))));
    }
}
