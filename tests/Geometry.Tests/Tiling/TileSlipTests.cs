using CaLang.Geometry.Tests.Voxelising;
using CaLang.Geometry.Tiling;

namespace CaLang.Geometry.Tests.Tiling;

public sealed class TileSlipTests : IDisposable
{
    private const string Plain = "{'name':'plain','edges':['sand','sand','sand','sand']},\n";

    private readonly Workshop shop = new();
    private readonly List<string> warnings = [];

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("'Sand'", "", "(4): the edge 'Sand' of 'dune' matches nothing that is spelt 'sand'.")]
    [InlineData("'sand\u00A0'", ",'turns':true,'weight':0", "(4): the edge 'sand<U+00A0>' of 'dune' matches nothing that is spelt 'sand'.")]
    [InlineData("'snad'", "", "(4): the edge 'snad' of 'dune' matches nothing: no tile has it to the south. Did you mean 'sand'?")]
    public void A_mistyped_edge_is_a_warning(string north, string more, string warning)
    {
        Create(shop.Set($"{Plain}{{'name':'dune','edges':[{north},'sand','sand','sand']{more}}}"));
        Assert.Contains("tiles.json" + warning, Assert.Single(warnings));
    }

    [Fact]
    public void A_family_that_no_band_names_is_a_warning()
    {
        Create(shop.Set("{'name':'a','family':'beach'},{'name':'b','family':'Beach'}", "{'chances':{'beach':1}}"));
        Assert.EndsWith("the family 'Beach' of 'b', so bands never draw it. Did you mean 'beach'?", Assert.Single(warnings));
    }

    [Fact]
    public void A_pin_with_more_values_than_columns_is_a_warning()
    {
        Create(shop.Set("{'name':'a','turns':true}"), shop.Write("pins.csv", "column,row,tile\n0,0,a,90\n1,0,a,90\n"));
        Assert.Contains("on line 2, this row has 4 values, but there are 3 columns.", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("tiles.json")]
    [InlineData("turning.json")]
    public void The_bundled_sets_have_no_slips(string name) =>
        Assert.Empty(TileSet.Read(Repository.PathOf($"examples/tiles/{name}")).Slips);

    private void Create(TileSet set, string? pins = null) =>
        TiledTerrain.Create(shop.Map(2, 2), set, new TilingOptions { Pins = pins }, Soup.Listening(warnings));
}
