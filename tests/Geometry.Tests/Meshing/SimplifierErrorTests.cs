using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using static CaLang.Geometry.Tests.Meshing.MarchingCubesTests;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Meshing;

public class SimplifierErrorTests
{
    private const int Ample = 1_000_000;

    [Theory]
    [InlineData(0.1f, Ample, 1500)]
    [InlineData(0.3f, Ample, 500)]
    [InlineData(0.3f, 2000, 500)]
    [InlineData(1f, Ample, 160)]
    public void A_ball_takes_as_few_triangles_as_its_error_allows(float error, int budget, int most)
    {
        Mesh mesh = Simplifier.Simplify(Surface(Ball()), budget, WorkContext.Default, error);
        mesh.AssertClosedManifold();
        Assert.InRange(mesh.TriangleCount, most / 4, most);
        Assert.All(mesh.Faces(), face =>
        {
            Vector3 a = mesh.Positions[face.A], b = mesh.Positions[face.B], c = mesh.Positions[face.C];
            Assert.All([a, (a + b) / 2, (a + b + c) / 3], point => Assert.Equal(18, FromCentre(point), 1.5 * error));
        });
    }

    [Fact]
    public void The_budget_still_holds_where_the_error_cannot()
    {
        Assert.InRange(Simplifier.Simplify(Surface(Ball()), 40, WorkContext.Default, 0.1f).TriangleCount, 36, 40);
    }

    [Fact]
    public void A_flat_wall_is_cheap_and_keeps_its_one_stud()
    {
        Mesh wall = Surface(
            Solid(64, point => MathF.Min(Box(point, new(32, 32, 8), new(28, 28, 4)), Vector3.Distance(point, new(20, 40, 12)) - 1.6f)));
        Mesh mesh = Simplifier.Simplify(wall, Ample, WorkContext.Default, 0.3f);
        Assert.InRange(mesh.TriangleCount, 12, 150);
        Assert.Equal(wall.Positions.Max(point => point.Z), mesh.Positions.Max(point => point.Z), 0.45);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 2, 2)]
    [InlineData(30, 1, 1)]
    [InlineData(30, 30, 1)]
    public void Crumbs_rods_and_sheets_survive_an_error_as_large_as_they_are(int x, int y, int z)
    {
        Mesh full = Surface(Grid(new Int3(34), cell => cell is { X: > 0, Y: > 0, Z: > 0 } && cell.X <= x && cell.Y <= y && cell.Z <= z));
        Mesh mesh = Simplifier.Simplify(full, Ample, WorkContext.Default, 1);
        mesh.AssertClosedManifold();
        Assert.InRange(mesh.EnclosedVolume() / full.EnclosedVolume(), 0.45, 1.6);
        Assert.InRange(mesh.Positions.Max(point => point.X) - mesh.Positions.Min(point => point.X), 0.5 * x, x + 1.5);
    }

    [Fact]
    public void A_sponge_keeps_every_part_and_hole_on_any_number_of_threads()
    {
        Mesh full = Surface(Noise(new Int3(26), 0.3, seed: 1));
        Mesh mesh = Simplifier.Simplify(full, Ample, new WorkContext { Threads = 1 }, 1);
        mesh.AssertClosedManifold();
        Assert.Equal(full.EulerNumber(), mesh.EulerNumber());
        Assert.InRange(mesh.TriangleCount, 0, full.TriangleCount * 0.8);
        Assert.Equal(mesh.Positions, Simplifier.Simplify(full, Ample, new WorkContext { Threads = 3 }, 1).Positions);
    }

    [Fact]
    public void Vertex_colours_and_an_unlimited_budget_keep_every_triangle()
    {
        int all = Surface(Ball()).TriangleCount;
        Surfaces surfaces = new Exporter(Ball()).Surfaces;
        Assert.Equal(all, surfaces.Coloured.TriangleCount);
        Assert.InRange(surfaces.Shape.TriangleCount, 100, all / 10);
        Assert.Equal(all, new Exporter(Ball(), new ExportOptions { Triangles = ExportOptions.AllTriangles }).Surfaces.Shape.TriangleCount);
    }

    private static float Box(Vector3 point, Vector3 centre, Vector3 half) => Vectors.Largest(Vector3.Abs(point - centre) - half);
}
