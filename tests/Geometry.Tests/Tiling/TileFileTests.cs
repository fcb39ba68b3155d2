using System.Text;
using CaLang.Geometry.Tiling;

namespace CaLang.Geometry.Tests.Tiling;

/// <summary>The two text formats: the tile set and the placement.</summary>
public sealed class TileFileTests : IDisposable
{
    private const string Set = """
        { // Two tiles.
          "bands": [{ "upTo": 0.5, "chances": { "café": 2, "b": 1 } }, { "chances": { "b": 1 } }],
          "tiles": [
            { "name": "café", "image": "t.png", "state": 0, "edges": ["x", "x", "x", "x"] },
            { "name": "b", "image": "T.PNG", "rect": [0, 0, 2, 2], "weight": 1.5, "edges": ["x", "x", "x", "x"] },
          ]
        }
        """;
    private const string Placement = "column,row,tile,state,height\n0,0,s0,0,0\n1,0,s1,1,0\n0,1,s2,2,0\n1,1,s3,3,0\n";

    private readonly Workshop shop = new();
    private readonly List<string> warnings = [];

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("\"weight\"", "\"wieght\"", "(5): a tile has no 'wieght'. Did you mean 'weight'?")]
    [InlineData("1.5", "-1", "(5): 'weight' must be a number from 0")]
    [InlineData("1.5", "1,5", "(5): this is not JSON at '5,")]
    [InlineData("\"state\": 0", "\"state\": \"on\"", "(4): 'state' must be a whole number from 0 to 255, not the text 'on'.")]
    [InlineData("\"state\": 0", "\"state\": 0, \"state\": 1", "(4): 'state' is given twice.")]
    [InlineData("\"name\": \"b\"", "\"name\": \"café\"", "(5): the tile on line 4 is also called 'café'.")]
    [InlineData("\"name\": \"b\"", "\"name\": \"=1+1\"", "(5): '=1+1' cannot name a tile.")]
    [InlineData("\"name\": \"b\"", "\"name\": \"\\uD800\"", "(5): this text has half")]
    [InlineData("T.PNG", "none.png", "(5): the image 'none.png' was not found.")]
    [InlineData("T.PNG", "tiles.json", "(5): ")]
    [InlineData("2, 2]", "2, 5]", "(5): 'rect' must hold some pixels, and lie inside its image of 4 × 4.")]
    [InlineData("0, \"edges\": [\"x\", ", "0, \"edges\": [", "(4): 'edges' must be a list of four colours")]
    [InlineData("0, \"edges\": [\"x\", \"x\", \"x\", \"x\"]", "0", "(4): the tile 'café' has no 'edges', but others have.")]
    [InlineData("\"café\": 2", "\"cafe\": 2", "(2): no tile is of the family 'cafe'. Did you mean 'café'?")]
    [InlineData("{ \"chances", "{ \"upTo\": 0.4, \"chances", "(2): bands go from low to high")]
    [InlineData("{ \"chances", "{ \"upTo\": 0.9, \"chances", "(2): the last band must go up to 1")]
    [InlineData("]\n}", "]", "(6): the file ends before its JSON does")]
    [InlineData("]\n}", "]\n}\n{}", "(8): this is not JSON")]
    public void A_mistake_in_a_set_is_named_with_its_line(string right, string wrong, string message) => Assert.Contains(
        "tiles.json" + message,
        Assert.Throws<InputException>(() => TileSet.Read(shop.Write("tiles.json", Set.Replace(right, wrong)))).Message);

    [Fact]
    public void A_set_is_read_in_any_encoding() => Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.Latin1], encoding =>
        Assert.Equal("café",
            TileSet.Read(shop.Write("tiles.json", [.. encoding.Preamble, .. encoding.GetBytes(Set.Replace("\n", "\r\n"))])).Tiles[0].Name));

    [Theory]
    [InlineData("cafe\u0301")]
    [InlineData("पानी")]
    [InlineData("old mill_2.b")]
    public void A_name_in_any_script_survives_a_placement(string name)
    {
        TileSet set = shop.Set($"{{'name':'{name}'}}");
        Assert.Equal(name, Place(File.ReadAllText(shop.Save(TiledTerrain.Create(shop.Map(2, 2), set), "made.csv")), set).TileAt(1, 1));
    }

    [Fact]
    public void A_placement_reads_back_to_the_same_files()
    {
        (string map, TileSet set) = (shop.Map(6, 4, (x, y) => x * y / 15.0), TileSet.Read(shop.Write("tiles.json", Set)));
        var made = TiledTerrain.Create(map, set, new() { Columns = 9, Density = 0.4 });
        var read = TiledTerrain.FromPlacement(map, set, shop.Save(made, "made.csv"), context: new() { Warning = Assert.Fail });
        Assert.Equal(File.ReadAllText(shop.PathOf("made.csv")), File.ReadAllText(shop.Save(read, "read.csv")));
        Assert.Equal(File.ReadAllBytes(shop.Save(made, "made.glb")), File.ReadAllBytes(shop.Save(read, "read.glb")));
    }

    [Theory]
    [InlineData(Placement)]
    [InlineData("\uFEFFMy map\r\n\r\nTile;Row;Column;Note\r\ns3;1;1;\"a;b\"\r\n;;;\r\n\"s2\";1,0;0\r\n s1 ;0;1\r\ns0;0;0")]
    [InlineData("column\trow\ttile\n0\t0\ts0\n# half\n1\t0\ts1\ncolumn\trow\ttile\n0\t1\ts2\n1\t1\ts3\n")]
    public void A_placement_is_read_as_a_spreadsheet_leaves_it(string text)
    {
        Assert.Equal(["s0", "s1", "s2", "s3"], Workshop.Names(Place(text)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("s2", "s22", "(4): ", "has no tile called 's22'. Did you mean 's2'?")]
    [InlineData("s2", "", "(4): ", "tile is missing.")]
    [InlineData("0,1,s2", "0,0,s2", "(4): ", "column 0, row 0 is already on line 2.")]
    [InlineData("0,1,s2", "0,-1,s2", "(4): ", "row must be a whole number from 0 to 2047, not '-1'.")]
    [InlineData("0,1,s2,2,0\n", "", "(3): ", "column 0, row 1 should come near here")]
    [InlineData("1,1,s3", "1000,1,s3", "(3): ", "reaches column 1000 (line 5)")]
    [InlineData("tile,", "name,", "(1): ", "needs a column called 'tile'.")]
    [InlineData("state,", "row,", "(1): ", "two columns are called 'row'.")]
    [InlineData("column,", "x,", ": ", "starts with the header column,row,tile.")]
    public void A_mistake_in_a_placement_is_named_with_its_line(string right, string wrong, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => Place(Placement.Replace(right, wrong))).Message;
        Assert.Contains("placed.csv" + place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_edit_that_breaks_an_edge_or_loses_a_row_is_a_warning()
    {
        TileSet set = shop.Set("{'name':'a','edges':[0,0,0,0]}, {'name':'b','edges':[0,0,0,1]}");
        Assert.Equal(["a", "b"], Workshop.Names(Place("column,row,tile\n0,0,a\n1,0,b\n", set)));
        Assert.Collection(warnings,
            warning => Assert.EndsWith("along 1 edge, first between 'a' on line 2 and 'b' on line 3.", warning),
            warning => Assert.EndsWith("2 × 1 tiles are stretched to cover 2 × 2 pixels.", warning));
    }

    [Fact]
    public void A_damaged_file_is_used_or_explained()
    {
        (string map, TileSet states) = (shop.Map(2, 2), shop.StateSet);
        Damage(Set, "set.json", path => TiledTerrain.Create(map, TileSet.Read(path), new() { Density = 0.5 }));
        Damage(Placement, "placed.csv", path => TiledTerrain.FromPlacement(map, states, path));
        Damage(Placement, "start.csv", path => TiledTerrain.Create(map, states, new() { Population = path }));
    }

    private void Damage(string text, string name, Func<string, TiledTerrain> use)
    {
        var random = new Random(11);
        byte[] whole = Encoding.UTF8.GetBytes(text);
        int refused = 0;
        for (int trial = 0; trial < whole.Length + 600; trial++)
        {
            byte[] bytes = whole[..Math.Min(trial, whole.Length)];
            for (int change = 0; trial >= whole.Length && change <= trial % 3; change++)
                bytes[random.Next(bytes.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : random.GetItems("0129-.e,\n\"\\{}[] "u8, 1)[0];
            try
            {
                Assert.NotEmpty(use(shop.Write(name, bytes)).ToMeshPart().Indices);
            }
            catch (InputException fault)
            {
                Assert.StartsWith(shop.Root, fault.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 100, whole.Length + 599);
    }

    private TiledTerrain Place(string text, TileSet? set = null) =>
        TiledTerrain.FromPlacement(
            shop.Map(2, 2), set ?? shop.StateSet, shop.Write("placed.csv", text), context: new() { Warning = warnings.Add });
}
