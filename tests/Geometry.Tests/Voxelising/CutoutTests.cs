using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

public sealed class CutoutTests
{
    private static readonly Material Leaf = Masked((x, y) => Vector2.Distance(new(x + 0.5f, y + 0.5f), new(32)) < 20 ? 1 : 0);

    [Theory]
    [InlineData((int)AlphaMode.Mask)]
    [InlineData((int)AlphaMode.Blend)]
    public void A_leaf_has_its_outline_and_none_of_the_black_round_it(int mode)
    {
        Volume volume = Card.Of(Leaf with { AlphaMode = (AlphaMode)mode }).Voxelise(32);

        AssertDisc(volume);
        Assert.All(volume.Cells(), cell => Assert.Equal(Vector3.UnitY, volume.GetColour(cell)));
    }

    [Fact]
    public void A_bent_leaf_is_not_filled_in()
    {
        IEnumerable<Vector3[]> strips = Enumerable.Range(0, 8).SelectMany(strip =>
            Soup.Quad(Bent(strip, 0), Bent(strip + 1, 0), Bent(strip + 1, 1), Bent(strip, 1)));
        Mesh mesh = strips.ToModel(point => point.AsVector2()).Mesh! with { Materials = [Leaf] };

        Volume volume = mesh.Voxelise(32);

        Assert.All(volume.AllCells().Where(at => volume.On[at.Cell]),
            at => Assert.InRange(MathF.Abs(at.Centre.Z - Bent(8 * at.Centre.X, 0).Z), 0, 0.08));
        Assert.Equal(volume.ComputeHash(), mesh.Voxelise(32, context: new WorkContext { Threads = 1 }).ComputeHash());

        static Vector3 Bent(float strip, float y) => new(strip / 8, y, 2 * (strip / 8 - 0.5f) * (strip / 8 - 0.5f));
    }

    [Theory]
    [InlineData(0.25f, 1, 24)]
    [InlineData(0.75f, 1, 8)]
    [InlineData(0.25f, 0.5f, 16)]
    public void The_cutoff_is_held_against_alpha_times_the_factor(float cutoff, float opacity, int columns)
    {
        Material ramp = Masked((x, _) => (x + 0.5f) / 64) with { AlphaCutoff = cutoff, Opacity = opacity };

        Assert.InRange(Card.Of(ramp).Voxelise(32).CountCells(), 32 * columns, 32 * (columns + 1));
    }

    // The card shows u from −1 to 2, and only the first half of the map is opaque.
    [Theory]
    [InlineData((int)Wrap.Repeat, "#.#.#.")]
    [InlineData((int)Wrap.Clamp, "###...")]
    [InlineData((int)Wrap.Mirror, ".##..#")]
    public void A_mask_wraps_as_its_sampler_says(int wrap, string expected)
    {
        Material half = Masked((x, _) => x < 32 ? 1 : 0);

        Volume volume = Card.Of(half.With(half.Maps[0] with { Wraps = ((Wrap)wrap, (Wrap)wrap) }), at => 3 * at.AsVector2() - Vector2.One)
            .Voxelise(30);

        Assert.Equal(expected, string.Concat(Enumerable.Range(0, 6).Select(step => volume.IsOn(new Int3(5 * step + 2, 9, 0)) ? '#' : '.')));
    }

    [Theory]
    [InlineData(21, 0)]
    [InlineData(32, 0)]
    [InlineData(0, 1)]
    [InlineData(5, 0.37f)]
    public void A_stalk_thinner_than_a_cell_has_no_breaks(int start, float slope)
    {
        Volume volume = Card.Of(Masked((x, y) => x == start + (int)(slope * y) ? 1 : 0)).Voxelise(8);

        Assert.All(Enumerable.Range(0, 8), y => Assert.True(volume.IsOn(new Int3((start + (int)(slope * (8 * y + 4))) / 8, y, 0))));
        Assert.InRange(volume.CountCells(), 8, 40);
    }

    [Theory]
    [InlineData(0.2f, 0.2f)]
    [InlineData(0, 0.3f)]
    [InlineData(0.1f, 1)]
    public void Glass_stays(float left, float right)
    {
        Material glass = Masked((x, _) => x < 32 ? left : right) with { AlphaMode = AlphaMode.Blend, Opacity = 0.1f };

        Assert.Equal(64, Card.Of(glass).Voxelise(8).CountCells());
    }

    [Fact]
    public void A_pane_that_is_wholly_clear_in_a_map_of_other_things_stays()
    {
        Mesh cube = Soup.Cube(0, 1).ToModel(point => point.AsVector2() / 16).Mesh! with
        {
            Materials = [new Material("frame"), Leaf with { AlphaMode = AlphaMode.Blend }],
            TriangleMaterials = [.. Enumerable.Range(0, 12).Select(triangle => triangle < 2 ? 0 : 1)],
        };

        Assert.Equal(512, cube.Voxelise(8).CountCells());
    }

    [Fact]
    public void A_cage_is_hollow_but_a_solid_with_a_pinhole_is_not()
    {
        Mesh cube = Soup.Cube(0, 1).ToModel(point => new Vector2(point.X + point.Z, point.Y + point.Z)).Mesh!;

        Volume cage = (cube with { Materials = [Masked((x, _) => x < 24 ? 1 : 0)] }).Voxelise(16);
        Volume solid = (cube with { Materials = [Masked((x, y) => x < 10 && y < 10 ? 0 : 1)] }).Voxelise(16);

        Assert.False(cage.IsOn(new Int3(8)));
        Assert.InRange(cage.CountCells(), 500, 1100);
        Assert.Equal(4096, solid.CountCells());
    }

    [Fact]
    public void A_grille_in_a_solid_is_closed_as_any_hole_is()
    {
        Mesh cube = Soup.Cube(0, 1).ToModel(point => point.AsVector2()).Mesh!;
        int[] materials = [.. Enumerable.Range(0, 12).Select(triangle => triangle / 10)];

        Volume volume = (cube with { Materials = [new Material("box"), Leaf], TriangleMaterials = materials }).Voxelise(16);

        Assert.InRange(volume.CountCells(), 4096 - 256, 4096);
        Assert.InRange(volume.DistanceAt(volume.Layout.CellAt(new Int3(3, 3, 16))), 0, 1.6);
    }

    [Fact]
    public void A_model_of_which_nothing_shows_stays_whole_with_a_warning()
    {
        Mesh card = Card.Of(new Material("ghost") { AlphaMode = AlphaMode.Mask, Opacity = 0.2f });
        var warnings = new List<string>();

        Assert.Equal(64, card.Voxelise(8, context: Soup.Listening(warnings)).CountCells());
        Assert.Contains("opacity hides every face", Assert.Single(warnings));
    }

    /// <summary>Green where it is opaque at all, and otherwise black.</summary>
    private static Material Masked(Func<int, int, float> alphaAt) => new("leaf")
    {
        AlphaMode = AlphaMode.Mask,
        Texture = Card.Image(64, 64, (x, y) => new Vector4(0, alphaAt(x, y) > 0 ? 1 : 0, 0, alphaAt(x, y))),
    };

    // The disc is 10 cells in radius, and an edge is thickened.
    private static void AssertDisc(Volume volume)
    {
        foreach (Int3 cell in Enumerable.Range(0, 32 * 32).Select(at => new Int3(at % 32, at / 32, 0)))
        {
            float radius = Vector2.Distance(cell.Centre().AsVector2(), new Vector2(16));
            Assert.True(volume.IsOn(cell) ? radius < 11.5 : radius > 10, $"{cell} at {radius}");
        }
    }
}
