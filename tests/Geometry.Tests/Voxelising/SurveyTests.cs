using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Surveying;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary><c>sky</c>, <c>edge</c> and the other surveys, on shapes whose measures can be worked out by hand.</summary>
public sealed class SurveyTests
{
    private static readonly Vector3[] TiltedAxes = new[] { new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ } }.Tilted()[0];

    // A floor with a wall at x = 0, and a roof from that wall to x = 1.
    private static readonly Vector3[][] Porch =
    [
        .. Soup.Box(new(-0.2f, -0.2f, 0), new(4, 0, 4)), .. Soup.Box(new(-0.2f, -0.1f, 0), new(0, 0.7f, 4)),
        .. Soup.Box(new(-0.1f, 0.5f, 0), new(1, 0.7f, 4)),
    ];

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0.001f, 3)]
    [InlineData(0.01f, 1)]
    [InlineData(0.028f, 8)]
    [InlineData(0.02f, 2)]
    [InlineData(0.045f, 6)]
    [InlineData(0.5f, 4)]
    public void A_tilted_panel_has_no_bend_away_from_its_rim_however_thin(float halfThickness, int radius)
    {
        var half = new Vector3(1, halfThickness, 0.8f);
        Vector3[][] panel = halfThickness > 0 ? Soup.Box(-half, half) : Soup.Box(-half, half)[4..6];
        Volume volume = Survey(panel.Tilted(), 64, $"edge({radius})", $"cavity({radius})");
        ILookup<bool, Reading> byRim = Surface(volume).ToLookup(cell => FromRim(cell.Centre, half) / volume.CellSize() > radius + 2);

        Assert.InRange(byRim[true].Count(), 500, 20_000);
        Assert.DoesNotContain(byRim[true], cell => cell.First != 0 || cell.Second != 0);
        Assert.InRange(byRim[false].Where(cell => FromRim(cell.Centre, half) < volume.CellSize()).Average(cell => cell.First), 0.25, 1);
    }

    [Fact]
    public void Smooth_shading_bends_no_panel()
    {
        using var folder = new ScratchFolder();
        IEnumerable<Vector3> corners = Enumerable.Range(0, 8).Select(corner => 2 * Soup.CubeCorner(corner) - Vector3.One);
        string obj = string.Concat(corners.Select(at => FormattableString.Invariant($"v {at.X} {at.Y} {at.Z}\nvn {at.X} {at.Y} {at.Z}\n")))
            + string.Concat(Soup.CubeFaces.Select(face => $"f {string.Join(' ', face.Select(corner => $"{corner + 1}//{corner + 1}"))}\n"));
        Volume volume = Survey(Model.Read(folder.Write("cube.obj", obj)), 32, "edge(3)", "cavity(3)");

        Assert.DoesNotContain(Surface(volume), cell => cell.Second != 0
            || (cell.First != 0 && Vector3.CountWhereAllBitsSet(Vector3.GreaterThan(Vector3.Abs(cell.Centre), new(1 - 5 / 16f))) < 2));
        Assert.InRange(At(volume, new(0, 0.99f, 0.99f)).First, 0.7, 1);
    }

    [Fact]
    public void A_ball_is_evenly_convex_and_as_thick_as_it_is_wide()
    {
        List<Reading> cells = Surface(Survey(Soup.Ball(40), 40, "edge(6)", "thickness"));

        // Each of two walks of three steps turns 0.1 radians a step.
        Assert.InRange(cells.Min(cell => cell.First), 0.16, 0.3);
        Assert.InRange(cells.Max(cell => cell.First), 0.16, 0.3);
        Assert.All(cells, cell => Assert.InRange(cell.Second, 38, 42));
    }

    [Fact]
    public void Sky_on_a_ball_follows_its_slope() => Assert.All(
        Surface(Survey(Soup.Ball(40), 40, "sky", "0")),
        cell => Assert.Equal(1 - float.AcosPi(Vector3.Normalize(cell.Centre).Y), cell.First, tolerance: 0.06));

    [Fact]
    public void A_roof_shelters_what_is_under_it_and_a_corner_is_a_cavity()
    {
        Volume light = Survey(Porch, 84, "sky", "shelter(0, 1, 0)"), shape = Survey(Porch, 84, "cavity(3)", "thickness");
        (Vector3 open, Vector3 under) = (new(3.5f, -0.01f, 2), new(0.3f, -0.01f, 2));

        Assert.Equal((0, 1, 0), (At(light, open).Second, At(light, under).Second, At(light, new(0.5f, 0.69f, 2)).Second));
        Assert.InRange(At(light, open).First, 0.85, 1);
        Assert.InRange(At(light, under).First, 0.05, 0.3);
        Assert.InRange(At(light, new(-0.19f, 0.3f, 2)).First, 0.45, 0.55);
        Assert.Equal((0, 4), (At(shape, open).First, At(shape, open).Second));
        Assert.InRange(At(shape, new(0.01f, -0.01f, 2)).First, 0.7, 1);
        Assert.InRange(At(Survey(Porch, 84, "shelter(4, 1, 0)", "0"), under).First, 0, 0.05);
    }

    [Fact]
    public void Surveys_are_known_five_cells_out_and_in()
    {
        Volume volume = Survey(Soup.Cube(-1, 1).Tilted(), 50, "thickness", "sky", visiting: "any");
        Assert.DoesNotContain(volume.AllCells(), at => (MathF.Abs(volume.DistanceAt(at.Cell)) <= 5) != (First(volume, at.Cell) > 0));
        Assert.Equal(0, At(volume, default).Second);
    }

    [Fact]
    public void Sites_keep_their_spacing_leave_no_gap_and_stay_put_at_another_resolution()
    {
        static List<Vector3> Sites(Volume volume) => [.. Surface(volume).Where(cell => cell.First != 0).Select(cell => cell.Centre)];
        static float Nearest(Vector3 point, IEnumerable<Vector3> sites) => sites.Min(site => Vector3.Distance(site, point));
        Volume Scattered(int resolution) => Survey(Soup.Ball(40), resolution, "if(scatter(0.15 * resolution), 1, 0)", "0");

        // In the model's units, the spacing is 0.3 and a coarse cell 0.05.
        (Volume volume, List<Vector3> fine) = (Scattered(40), Sites(Scattered(100)));
        List<Vector3> coarse = Sites(volume);
        Assert.Equal(coarse.Count, volume.AllCells().Count(at => First(volume, at.Cell) != 0));
        Assert.InRange(fine.Count, 70, 120);
        Assert.All(fine, site => Assert.InRange(Nearest(site, fine.Where(other => other != site)), 0.27, 0.55));
        Assert.All(Surface(volume), cell => Assert.InRange(Nearest(cell.Centre, fine), 0, 0.45));
        Assert.InRange(coarse.Count(site => Nearest(site, fine) < 0.07f), 0.85 * coarse.Count, coarse.Count);
    }

    [Fact]
    public void No_survey_depends_on_the_threads()
    {
        string Hash(int threads) => Survey(
            Porch.Tilted().ToModel(), 60, "sky + 2 * shelter(1, 2, 3) + thickness", "edge(3) - cavity(5) + if(scatter(4), 2, 0)",
            context: new WorkContext { Threads = threads }).ComputeHash();
        Assert.Equal(Hash(1), Hash(5));
    }

    private static Volume Survey(Vector3[][] soup, int resolution, string first, string second, string visiting = "") =>
        Survey(soup.ToModel(), resolution, first, second, visiting);

    private static Volume Survey(
        Model model, int resolution, string first, string second, string visiting = "", WorkContext? context = null)
    {
        var program = RuleProgram.Parse($"state a, b Rule: {visiting} # -> state(a, {first}) state(b, {second});");
        return new Job(program, model, context) { Load = new LoadOptions { Resolution = resolution, Margin = 7 } }.Run();
    }

    private static float First(Volume volume, Int3 cell) => volume.FindState("a")![cell];

    private static Reading Read(Volume volume, (Int3 Cell, Vector3 Centre) at) =>
        new(at.Centre, First(volume, at.Cell), volume.FindState("b")![at.Cell]);

    private static Reading At(Volume volume, Vector3 point) =>
        Read(volume, volume.AllCells().MinBy(at => Vector3.DistanceSquared(at.Centre, point)));

    private static List<Reading> Surface(Volume volume) =>
    [
        .. volume.AllCells().Where(at => volume.On[at.Cell] && Directions.Faces.Any(face => !volume.On[at.Cell + face]))
            .Select(at => Read(volume, at)),
    ];

    /// <summary>How far along the surface of a tilted box it is to the nearest edge.</summary>
    private static float FromRim(Vector3 point, Vector3 half) =>
        TiltedAxes.Select((axis, index) => half[index] - MathF.Abs(Vector3.Dot(point, axis))).Order().ElementAt(1);

    private sealed record Reading(Vector3 Centre, float First, float Second);
}
