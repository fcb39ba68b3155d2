namespace CaLang.Runtime.Tests.Library;

/// <summary>Chapter 3 of Mikedakis's thesis.</summary>
public class PopulationTests
{
    private const int Air = 0;
    private const int Solid = 1;

    // Terraces with a few pits, under a ceiling with a few knobs.
    private static readonly Lattice Cavern = Lattice.Noise(new Int3(24, 16, 19), at => (at.Y - at.X / 9 - at.Z / 11) switch
    {
        < 2 => 1,
        2 => 0.9,
        < 9 => 0.02,
        9 => 0.15,
        _ => 1,
    });

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void Moss_spreads_as_in_the_paper(int spreadFactor)
    {
        const int Moss = 2;
        Lattice expected = Cavern.After(5, site =>
            site.Cell != Air ? site.Cell
            : site.Top == Air && site.Bottom == Solid && site.Under(1) > 6 && site.Over(1) < 6 ? Moss
            : site.Around(1, Moss) > 2 && site.Around(1, Air) < spreadFactor ? Moss
            : Air);
        Cavern.Becomes(
            expected,
            $"use std.population repeat 5 {{ spreadMoss({spreadFactor}, on); }}",
            (volume, at) => 1 + volume.GetState(at, "moss"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    [InlineData(100)]
    public void A_forest_spreads_as_in_the_paper(int blendPercent)
    {
        const int Tree = 2;
        Lattice expected = Enumerable.Range(0, 8).Aggregate(Cavern, (last, pass) => last.After(1, site =>
        {
            float Draw(int which) => Draws.At(Draws.Key(seed: 0, (uint)pass, which), site.At);
            List<int> trees = site.Layers(1, -1, 1).FindAll(cell => cell >= Tree);
            if (site.Cell >= Tree && trees.Count is < 1 or > 5)
                return Air;
            if (site.Cell != Air || site.Top != Air || site.Bottom != Solid || site.Within(1) < 7)
                return site.Cell;
            if (Draw(0) < 0.1f)
                return Tree + (int)(Draw(1) * 4);
            if (trees.Count != 3)
                return Air;

            // A chance of 0 or 1 is not drawn.
            return blendPercent == 100 ? trees[(int)(Draw(2) * 3)]
                : Draw(2) < blendPercent / 100f ? trees[(int)(Draw(3) * 3)]
                : trees.Order().MaxBy(species => trees.Count(species.Equals));
        }));
        Cavern.Becomes(
            expected,
            $"use std.population repeat 8 {{ spreadForest(4, {blendPercent} / 100, 0.1, 5, 7, on); }}",
            (volume, at) => 1 + volume.GetState(at, "tree"));
    }

    [Theory]
    [InlineData(9, 0, 6)]
    [InlineData(7, 2, 5)]
    public void Dripstones_form_as_in_the_paper(int rockThreshold, int spaceLimit, int searchDistance)
    {
        const int Stalactite = 2;
        const int Stalagmite = 3;
        Lattice expected = Cavern.After(3, site => (site.Cell, site.Top, site.Bottom) switch
        {
            (Air, Solid, Air) when site.Over(1) >= rockThreshold && site.Around(1) <= spaceLimit && site.Under(1) == 0 => Stalactite,
            (Air, Air, Solid) when Enumerable.Range(1, searchDistance).Any(up => site[0, up, 0] == Stalactite) => Stalagmite,
            _ => site.Cell,
        });
        Assert.True(expected.Contains(Stalagmite));
        Cavern.Becomes(
            expected,
            $"use std.population repeat 3 {{ dripstones({rockThreshold}, {spaceLimit}, {searchDistance}, on); }}",
            (volume, at) => 1 + volume.GetState(at, "stalactite") + 2 * volume.GetState(at, "stalagmite"));
    }
}
