using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Meshing;

public class CubeMesherTests
{
    [Fact]
    public void A_box_has_twelve_triangles_whatever_its_colours()
    {
        Volume box = Grid(new Int3(48, 50, 33), _ => true).Painted(point => point / 50);
        Mesh mesh = CubeMesher.Build(box, byColour: false, WorkContext.Default);
        mesh.AssertClosedManifold();
        Assert.Equal((12, 48.0 * 50 * 33), (mesh.TriangleCount, mesh.EnclosedVolume()));
    }

    [Fact]
    public void With_vertex_colours_only_faces_of_one_colour_merge()
    {
        Volume box = Grid(new Int3(20), _ => true).Painted(point => point.Y > 7 ? Vector3.UnitX : Vector3.UnitZ);
        Mesh mesh = CubeMesher.Build(box, byColour: true, WorkContext.Default);
        Assert.Equal(20, mesh.TriangleCount);
        Assert.All(mesh.Faces(), face => Assert.Equal(
            (mesh.Positions[face.A] + mesh.Positions[face.B] + mesh.Positions[face.C]).Y > 21 ? Vector3.UnitX : Vector3.UnitZ,
            mesh.Colours![face.A]));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.95)]
    public void Any_cells_give_their_exact_volume_with_no_T_junctions(double density)
    {
        Volume volume = Noise(new Int3(20, 17, 33), density, seed: 2);
        Mesh mesh = CubeMesher.Build(volume, byColour: false, WorkContext.Default);
        var edges = mesh.Faces().SelectMany(face => new[] { (face.A, face.B), (face.B, face.C), (face.C, face.A) }).ToList();
        Assert.Equal(edges.Order(), edges.Select(edge => (edge.Item2, edge.Item1)).Order());
        Assert.Equal(volume.CountCells(), mesh.EnclosedVolume());
        Assert.DoesNotContain(Vector3.Zero, Enumerable.Range(0, mesh.TriangleCount).Select(
            face => Vectors.AreaNormal(mesh.Positions, mesh.Triangles, face * 3)));
    }
}
