using CaLang.Geometry.Tiling;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Tiling;

public sealed class ChoosingTests : IDisposable
{
    private const string Tiles = """
        {'name':'a1','family':'a','state':0,'weight':3}, {'name':'a2','family':'a','state':0}, {'name':'b','state':0,'weight':4},
        {'name':'c','state':1}, {'name':'unused','family':'c','state':1,'weight':0}
        """;
    private const string Bands = "{'upTo':0.5,'chances':{'a':9,'b':1,'c':10}}, {'chances':{'a':1,'b':4,'c':15}}";

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData(TileMethod.State, 0.5, 0.5)]
    [InlineData(TileMethod.Bands, 0.9, 0.2)]
    public void A_state_has_its_own_tiles_in_the_shares_that_the_method_gives(TileMethod method, double lowShare, double highShare)
    {
        TiledTerrain terrain = OnRamp(new TilingOptions { Method = method, Density = 0.3 });
        var quads = Workshop.Quads(terrain).ToLookup(quad => terrain.StateAt(quad.Column, quad.Row));
        Workshop.AssertShare(0.3, quads[1].Count(), 128 * 128);
        Assert.All(quads[1], quad => Assert.Equal("c", terrain.TileAt(quad.Column, quad.Row)));
        foreach (var half in quads[0].GroupBy(quad => quad.Column < 64, quad => terrain.TileAt(quad.Column, quad.Row)))
        {
            double share = half.Key ? lowShare : highShare;
            Workshop.AssertShare(share * 0.75, half.Count("a1".Equals), half.Count());
            Workshop.AssertShare(share * 0.25, half.Count("a2".Equals), half.Count());
            Workshop.AssertShare(1 - share, half.Count("b".Equals), half.Count());
        }
    }

    [Fact]
    public void Height_alone_takes_no_notice_of_states()
    {
        List<string> warnings = [];
        TiledTerrain terrain = OnRamp(
            new TilingOptions { Method = TileMethod.Height, Density = 0 }, new WorkContext { Warning = warnings.Add });
        Assert.Null(terrain.StateAt(0, 0));
        Assert.Contains("height alone", Assert.Single(warnings));
        foreach (var half in Workshop.Quads(terrain).GroupBy(quad => quad.Column < 64, quad => terrain.TileAt(quad.Column, quad.Row)))
        {
            Workshop.AssertShare(half.Key ? 0.5 : 0.75, half.Count("c".Equals), half.Count());
            Workshop.AssertShare(half.Key ? 0.05 : 0.2, half.Count("b".Equals), half.Count());
        }
    }

    [Fact]
    public void The_seed_decides_the_tiles()
    {
        string[] Names(long seed, int threads) => Workshop.Names(OnRamp(new() { Density = 0.5, Seed = seed }, new() { Threads = threads }));
        Assert.Equal(Names(1, 1), Names(1, 3));
        Assert.NotEqual(Names(1, 1), Names(2, 1));
    }

    [Fact]
    public void A_set_that_lacks_a_pair_of_edges_is_refused_by_state_and_band()
    {
        IEnumerable<string> tiles =
            from state in Enumerable.Range(0, 2)
            from code in Enumerable.Range(0, 16)
            let edges = Enumerable.Range(0, 4).Select(side => (code >> side) % 2 == 0 ? "'grass'" : "'road'").ToArray()
            let family = state == 1 && edges is ["'road'", _, _, "'grass'"] ? "rare" : "common"
            select $"{{'name':'t{state}-{code}','state':{state},'family':'{family}','edges':[{string.Join(',', edges)}]}}";
        TileSet set = shop.Set(string.Join(',', tiles), "{'upTo':0.75,'chances':{'common':1,'rare':1}},\n{'chances':{'common':1}}");

        // No quad of this map is in the band, and none has the state.
        string map = shop.Map(2, 2);
        Assert.EndsWith(
            "tiles.json(3): the set cannot always be continued: no tile for state 1 with north edge 'road' and west edge 'grass' "
            + "has a chance at heights 0.75 to 1.",
            Assert.Throws<InputException>(() => TiledTerrain.Create(map, set, new() { Density = 0 })).Message);
        Assert.StartsWith("t0-", TiledTerrain.Create(map, set, new() { Density = 0, Method = TileMethod.Bands }).TileAt(1, 1));
    }

    [Fact]
    public void Any_set_that_is_accepted_tiles_without_a_mismatch()
    {
        var random = new Random(7);
        string map = shop.Map(12, 12);
        int accepted = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            int[][] edges = [.. Enumerable.Range(0, random.Next(1, 14)).Select(_ => random.GetItems([0, 1, trial % 3], 4))];
            TileSet set = shop.Set(
                string.Join(',', edges.Select((tile, index) => $"{{'name':'t{index}','edges':[{string.Join(',', tile)}]}}")));
            int[][] laid;
            try
            {
                laid = [.. Workshop.Names(TiledTerrain.Create(map, set, new() { Seed = trial }))
                    .Select(name => edges[int.Parse(name[1..], null)])];
            }
            catch (InputException refusal)
            {
                Assert.Contains("cannot always be continued", refusal.Message);
                Assert.Contains(edges, north => edges.Any(west => !edges.Any(tile => tile[0] == north[2] && tile[3] == west[1])));
                continue;
            }

            accepted++;
            Assert.All(Enumerable.Range(0, 144), at =>
                Assert.True((at % 12 == 0 || laid[at - 1][1] == laid[at][3]) && (at < 12 || laid[at - 12][2] == laid[at][0])));
        }

        Assert.InRange(accepted, 20, 180);
    }

    [Theory]
    [InlineData(TileMethod.Wang, "needs 'edges'")]
    [InlineData(TileMethod.Bands, "needs 'bands'")]
    [InlineData(TileMethod.Height, "needs 'bands'")]
    [InlineData(TileMethod.State, "no tile is for state 1")]
    public void What_a_method_needs_of_the_set_is_named(TileMethod method, string cause) => Assert.Contains(cause,
        Assert.Throws<InputException>(
            () => TiledTerrain.Create(shop.Map(2, 2), shop.Set("{'state':0}"), new() { Method = method, Density = 1 })).Message);

    private TiledTerrain OnRamp(TilingOptions options, WorkContext? context = null) =>
        TiledTerrain.Create(shop.Map(128, 128, (x, _) => x / 127.0), shop.Set(Tiles, Bands), options, context);
}
