using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using static CaLang.Geometry.Tests.Meshing.MarchingCubesTests;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Meshing;

public class SimplifierTests
{
    [Fact]
    public void A_ball_keeps_its_shape()
    {
        Mesh mesh = Simplifier.Simplify(Surface(Ball()), 500, WorkContext.Default);
        mesh.AssertClosedManifold();
        Assert.Equal(500, mesh.TriangleCount);
        Assert.All(mesh.Positions, point => Assert.InRange(FromCentre(point), 17.9, 18.3));
        Assert.InRange(mesh.EnclosedVolume() / (4 * Math.PI * 18 * 18 * 18 / 3), 0.98, 1.02);
    }

    // Near the budget, one sweep covers the whole mesh on one thread.
    [Fact]
    public void Cancelling_is_heard_within_a_sweep()
    {
        var mesh = new EditableMesh(Surface(Ball(radius: 4)), WorkContext.Default);
        int before = mesh.TriangleSlots;
        var collapser = new EdgeCollapser(mesh, 0, mesh.VertexSlots, pass: 1, careful: true);
        Assert.Throws<OperationCanceledException>(() => collapser.Sweep(float.MaxValue, before, new CancellationToken(canceled: true)));
        mesh.Compact(WorkContext.Default);
        Assert.Equal(before, mesh.TriangleSlots);
    }

    [Fact]
    public void A_box_keeps_its_corners()
    {
        Mesh box = Surface(
            Solid(48, point => Vector3.Abs(point - new Vector3(24)) is var d ? MathF.Max(d.X, MathF.Max(d.Y, d.Z)) - 16 : 0));
        Mesh mesh = Simplifier.Simplify(box, 12, WorkContext.Default);
        Assert.Equal(8, mesh.Positions.Length);
        Assert.All(mesh.Positions, point => Assert.InRange(FromCentre(point), 15.8 * Math.Sqrt(3), 16.1 * Math.Sqrt(3)));
    }

    [Fact]
    public void A_ring_keeps_its_hole()
    {
        Mesh ring = Surface(
            Solid(48, point => new Vector2(new Vector2(point.X - 24, point.Z - 24).Length() - 15, point.Y - 24).Length() - 4));
        Assert.Equal(0, Simplifier.Simplify(ring, 100, WorkContext.Default).EulerNumber());
    }

    [Theory]
    [InlineData(0.02, 1000)]
    [InlineData(0.15, 20_000)]
    [InlineData(0.5, 30_001)]
    [InlineData(0.5, 300)]
    [InlineData(0.8, 2000)]
    [InlineData(0.3, 4)]
    public void Crumbs_and_sponges_meet_their_budget_and_stay_closed(double density, int budget)
    {
        Mesh mesh = Simplifier.Simplify(Surface(Noise(new Int3(32), density, seed: budget)), budget, WorkContext.Default);
        mesh.AssertClosedManifold();
        Assert.InRange(mesh.TriangleCount, Math.Max(4, budget - 3), budget);
    }

    [Fact]
    public void Small_shapes_of_every_kind_reach_the_smallest_budgets()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            Mesh full = Surface(Noise(new Int3(random.Next(1, 12), random.Next(1, 12), random.Next(1, 12)), random.NextDouble(), seed));
            int budget = 4 + random.Next(random.Next(full.TriangleCount));
            Mesh mesh = Simplifier.Simplify(full, budget, WorkContext.Default);
            mesh.AssertClosedManifold();
            Assert.InRange(mesh.TriangleCount, Math.Min(4, full.TriangleCount), budget);
        }
    }

    [Fact]
    public void Leaving_out_many_parts_is_a_warning()
    {
        var warnings = new List<string>();
        Mesh lattice = Surface(Grid(new Int3(80), cell => cell.X % 4 + cell.Y % 4 + cell.Z % 4 == 0));
        Mesh mesh = Simplifier.Simplify(lattice, 400, new WorkContext { Warning = warnings.Add });
        Assert.Equal(400, mesh.TriangleCount);
        Assert.Contains("99% of the surface", Assert.Single(warnings));
    }
}
