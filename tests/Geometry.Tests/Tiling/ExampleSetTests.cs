using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Rendering;
using CaLang.Geometry.Tiling;

namespace CaLang.Geometry.Tests.Tiling;

/// <summary>A 64 × 64 Wang terrain of the bundled set, judged against the set's own JSON.</summary>
public sealed class ExampleSetTests : IDisposable
{
    private const int North = 0, East = 1, South = 2, West = 3, Side = 64;

    private static readonly JsonNode Json = JsonNode.Parse(File.ReadAllText(Bundled("tiles.json")))!;
    private static readonly Dictionary<string, JsonNode> Tiles =
        Json["tiles"]!.AsArray().ToDictionary(tile => (string)tile!["name"]!, tile => tile!);

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("life")]
    [InlineData("amoeba")]
    [InlineData("coagulations")]
    public void No_edge_is_mismatched_and_every_tile_suits_its_state(string rules)
    {
        TiledTerrain terrain = Valley(rules);
        Assert.Equal((Side, Side), (terrain.Columns, terrain.Rows));
        foreach ((int column, int row) in Workshop.Quads(terrain))
        {
            Assert.True(column == 0 || Edge(terrain, column, row, West) == Edge(terrain, column - 1, row, East));
            Assert.True(row == 0 || Edge(terrain, column, row, North) == Edge(terrain, column, row - 1, South));
            Assert.Contains((int?)Tiles[terrain.TileAt(column, row)]["state"], new[] { null, terrain.StateAt(column, row) });
        }
    }

    [Fact]
    public void Roads_join_up_in_the_picture()
    {
        TiledTerrain terrain = Valley("coagulations", terrainHeight: 0);
        terrain.Save(
            [shop.PathOf("map.png")], new RenderOptions { Width = 900, Height = 900, Azimuth = 0, Elevation = 90, Transparent = true });
        RgbaImage picture = ImageReader.Read(shop.PathOf("map.png"));
        int[] opaque = [.. Enumerable.Range(0, 900).Where(x => picture.Pixels[4 * (450 * 900 + x) + 3] == 255)];

        int roads = 0;
        foreach ((int column, int row) in Workshop.Quads(terrain).Where(quad => quad is ( > 0, > 0)))
        {
            foreach ((int side, Vector2 middle, Vector2 across) in new[]
            {
                (West, new Vector2(column, row + 0.5f), Vector2.UnitX), (North, new Vector2(column + 0.5f, row), Vector2.UnitY),
            })
            {
                // Sand and snow are as pale as a road.
                if (Edge(terrain, column, row, side) is not (("road" or "grass") and var edge))
                    continue;
                roads += edge == "road" ? 1 : 0;
                Assert.True(
                    IsPale(middle - 0.045f * across) == (edge == "road") && IsPale(middle + 0.045f * across) == (edge == "road"),
                    $"{edge} at {middle}");
            }
        }

        Assert.InRange(roads, 300, 3000);

        bool IsPale(Vector2 at)
        {
            Vector2 pixel = new Vector2(opaque[0]) + at * opaque.Length / Side;
            return picture.Pixels.AsSpan(4 * ((int)pixel.Y * 900 + (int)pixel.X)) is [> 190, > 190, > 155, ..];
        }
    }

    [Fact]
    public void Tile_frequencies_follow_the_height_bands()
    {
        TiledTerrain terrain = Valley("coagulations");
        JsonNode[] bands = [.. Json["bands"]!.AsArray()!];
        double[] heights = [.. File.ReadLines(shop.Save(terrain, "tiles.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[4], CultureInfo.InvariantCulture))];

        // Away from shores and rock, every family but those that only border them has a tile that fits.
        var groups = Workshop.Quads(terrain)
            .Where(quad => quad is ( > 0, > 0) && Edge(terrain, quad.Column, quad.Row, North) is "grass" or "road"
                && Edge(terrain, quad.Column, quad.Row, West) is "grass" or "road")
            .GroupBy(
                quad => (Band: bands.First(band => heights[quad.Row * Side + quad.Column] <= (double)band["upTo"]!),
                    State: terrain.StateAt(quad.Column, quad.Row)),
                quad => (string)Tiles[terrain.TileAt(quad.Column, quad.Row)]["family"]!)
            .Where(group => group.Count() >= 50).ToList();
        Assert.True(groups.Sum(group => group.Count()) > 2500 && groups.DistinctBy(group => group.Key.Band).Count() >= 4);
        foreach (var group in groups)
        {
            var chances = group.Key.Band["chances"]!.AsObject()
                .Where(chance => chance.Key is not ("shore" or "slope" or "thaw" or "snow"))
                .Where(chance => Tiles.Values.Any(tile => (string)tile["family"]! == chance.Key
                    && ((int?)tile["state"] ?? group.Key.State) == group.Key.State))
                .ToDictionary(chance => chance.Key, chance => (double)chance.Value!);
            foreach ((string family, double chance) in chances)
                Workshop.AssertShare(chance / chances.Values.Sum(), group.Count(family.Equals), group.Count());
        }
    }

    [SkippableFact]
    public void The_glb_passes_the_validator()
    {
        (int exitCode, string output) = GltfValidator.Run(shop.Save(Valley("life"), "valley.glb"));
        Assert.True(exitCode == 0, output);
    }

    private static string Bundled(string name) => Repository.PathOf($"examples/tiles/{name}");

    private static string Edge(TiledTerrain terrain, int column, int row, int side) =>
        (string)Tiles[terrain.TileAt(column, row)]["edges"]![side]!;

    private static TiledTerrain Valley(string rules, double terrainHeight = 0.25) => TiledTerrain.Create(
        Bundled("valley.png"), TileSet.Read(Bundled("tiles.json")),
        new TilingOptions
        {
            Rules = TiledTerrain.Compile([new RuleFile(Bundled($"{rules}.ca"))]).Program,
            Density = 0.16,
            TerrainHeight = terrainHeight,
        });
}
