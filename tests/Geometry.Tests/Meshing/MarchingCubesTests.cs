using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Meshing;

public class MarchingCubesTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(1.0)]
    public void Any_cells_give_a_closed_manifold(double density)
    {
        Mesh mesh = Surface(Noise(new Int3(32, 35, 17), density, seed: 1));
        mesh.AssertClosedManifold();
        Assert.InRange(mesh.EnclosedVolume() / (32 * 35 * 17 * density), 0.5, 1.4);
    }

    [Fact]
    public void An_untouched_model_keeps_its_surface()
    {
        Mesh mesh = Surface(Ball(18.3f));
        Assert.All(mesh.Positions, point => Assert.InRange(FromCentre(point), 18.27, 18.33));
        Assert.Equal(2, mesh.EulerNumber());
    }

    [Fact]
    public void A_change_moves_only_the_surface_near_it()
    {
        Volume volume = Ball();
        volume.On[new Int3(24, 42, 24)] = true;
        Mesh mesh = Surface(volume);
        Assert.InRange(mesh.Positions.Max(point => point.Y), 42.7, 43.3);
        Assert.All(mesh.Positions.Where(point => point.Y < 41), point => Assert.InRange(FromCentre(point), 17.97, 18.03));
    }

    [Theory]
    [InlineData(-100)]
    [InlineData(10)]
    [InlineData(17)]
    [InlineData(21)]
    public void Grown_and_eroded_surfaces_are_smooth(float startingRadius)
    {
        Volume volume = Ball(startingRadius);
        foreach (Int3 cell in Cells(volume.Grid.Size))
            volume.On[cell] = FromCentre(cell.Centre()) < 18;
        Mesh mesh = Surface(volume);

        // Terraces would add area: the cells' own faces have 50% more than the ball, and their midpoints' surface 8% more.
        double area = Enumerable.Range(0, mesh.TriangleCount).Sum(
            face => Vectors.AreaNormal(mesh.Positions, mesh.Triangles, face * 3).Length() / 2);
        Assert.InRange(area / (4 * Math.PI * 18 * 18), 0.98, 1.015);
        Assert.All(mesh.Positions, point => Assert.InRange(FromCentre(point), 17.6, 18.4));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(20, 1)]
    [InlineData(20, 20)]
    public void A_lone_cell_a_thread_and_a_sheet_stay_about_a_cell_thick(int length, int width)
    {
        var box = new CellBox(new Int3(6, 16, 6), new Int3(length, 1, width));
        Mesh mesh = Surface(Grid(new Int3(32), box.Contains));
        Assert.InRange(mesh.Positions.Max(point => point.Y) - mesh.Positions.Min(point => point.Y), 0.85, 1.3);
        Assert.Equal(2, mesh.EulerNumber());
    }

    [Fact]
    public void Vertices_take_the_colours_of_on_cells_only()
    {
        Mesh mesh = Surface(Ball().Painted(point => point.Y > 24 ? Vector3.UnitX : Vector3.UnitZ));
        Assert.Equal(mesh.Positions.Select(point => point.Y > 24 ? Vector3.UnitX : Vector3.UnitZ), mesh.Colours!);
    }

    internal static Mesh Surface(Volume volume) => MarchingCubes.Build(new SurfaceField(volume, WorkContext.Default), WorkContext.Default);
}
