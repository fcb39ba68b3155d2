using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>Which cells are on, for tidy and untidy meshes.</summary>
public sealed class SolidTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(37)]
    public void A_cube_fills_its_resolution_exactly(int resolution)
    {
        Volume volume = Soup.Cube(-0.3f, 7.7f).ToModel().ToVolume(new LoadOptions { Resolution = resolution });

        Assert.Equal(new CellBox(default, new Int3(resolution)), volume.Layout.Start);
        Assert.Equal(volume.Layout.Start.Grown(resolution / 4), volume.Space);
        Assert.Equal(resolution * resolution * resolution, volume.CountCells());
        Assert.All(volume.Cells(), position => Assert.True(volume.Layout.Start.Contains(position)));
    }

    [Theory]
    [InlineData("some flipped")]
    [InlineData("all flipped")]
    [InlineData("duplicates")]
    [InlineData("two-sided")]
    [InlineData("small holes")]
    [InlineData("cracks")]
    [InlineData("cracks and flips")]
    public void An_untidy_ball_is_the_tidy_one(string fault)
    {
        var random = new Random(1);
        Vector3[][] ball = Soup.Ball(24).Tilted();
        Vector3[][] flipped = [.. ball.Select(corners => random.Next(3) == 0 ? [corners[1], corners[0], corners[2]] : corners)];
        Vector3[][] untidy = fault switch
        {
            "some flipped" => flipped,
            "all flipped" => ball.Flipped(),
            "duplicates" => [.. ball, .. ball.Where(_ => random.Next(3) == 0), .. ball.Where(_ => random.Next(9) == 0).Flipped()],
            "two-sided" => [.. flipped, .. flipped.Flipped()],
            "small holes" => [.. ball.Where(_ => random.Next(20) > 0)],
            _ => (fault == "cracks" ? ball : flipped)
                .Moved(point => point + 0.002f * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle())),
        };

        Volume volume = untidy.Voxelise(40);

        Assert.DoesNotContain(
            volume.AllCells(), at => MathF.Abs(at.Centre.Length() - 1) > (fault == "small holes" ? 0.9f : 0.2f) * volume.CellSize()
            && volume.On[at.Cell] != at.Centre.Length() < 1);
    }

    [Fact]
    public void An_open_mesh_holds_the_cells_whose_winding_number_passes_a_half()
    {
        Vector3[][] open =
            Soup.Ball(12).Where(corners => corners[0].Y + 0.4f * MathF.Sin(4 * corners[0].X) < 0.5f && corners[0].Z > -0.85f).Tilted();

        Volume volume = open.Voxelise(28);

        var judged = volume.AllCells().Where(at => volume.Layout.Start.Contains(volume.Layout.PositionOf(at.Cell)))
            .Select(at => (On: volume.On[at.Cell], Winding: open.Sum(corners => SolidAngle(corners, at.Centre)) / (4 * Math.PI),
            Radius: at.Centre.Length())).ToList();
        Assert.DoesNotContain(judged, cell => cell.Winding > 0.51 && !cell.On);

        // Towards a rim the solid thins out, and is thickened.
        Assert.DoesNotContain(judged, cell => cell.Winding < 0.49 && cell.On && MathF.Abs(cell.Radius - 1) > 1.3f * volume.CellSize());
        Assert.Contains(judged, cell => cell.Winding < 0.4 && cell.Radius < 0.8f);
    }

    [Fact]
    public void A_hole_gets_a_surface_with_distances_and_normals()
    {
        Volume volume = Soup.Ball(32).Where(corners => corners.All(point => point.Y > -0.71f)).Voxelise(60);

        var underside = volume.AllCells().Where(at => new Vector2(at.Centre.X, at.Centre.Z).Length() < 0.3f && at.Centre.Y < 0).ToList();
        float floor = -MathF.Sqrt(0.5f);
        Assert.All(underside.Where(at => MathF.Abs(at.Centre.Y - floor) < 4 * volume.CellSize()), at =>
        {
            Assert.Equal((floor - at.Centre.Y) / volume.CellSize(), volume.DistanceAt(at.Cell), 0.1);
            Assert.True(new PackedFrame(volume.Frames[at.Cell]).UnitNormal.Y < -0.99f);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Overlapping_parts_unite_and_their_buried_faces_are_no_surface(bool secondIsInsideOut)
    {
        Vector3[][] second = Soup.Box(new Vector3(10, 0, 0), new Vector3(40, 20, 20));

        Volume volume = Soup.Cube(0, 20).Concat(secondIsInsideOut ? second.Flipped() : second).Voxelise(40);

        Assert.Equal(40 * 20 * 20, volume.CountCells());
        Assert.All(
            Enumerable.Range(6, 28), x => Assert.Equal(-PackedDistance.Far, volume.Distances[volume.Layout.CellAt(new Int3(x, 10, 10))]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Depths_beside_a_slanted_joint_are_those_of_the_united_solid(float overlap)
    {
        Volume whole = Soup.Box(Vector3.Zero, new Vector3(40, 20, 20)).Tilted().Voxelise(48);

        Volume parts = Soup.Cube(0, 20).Concat(Soup.Box(new Vector3(20 - overlap, 0, 0), new Vector3(40, 20, 20))).Tilted().Voxelise(48);

        Assert.InRange(whole.AllCells().Where(at => MathF.Abs(whole.DistanceAt(at.Cell)) < 4)
            .Max(at => MathF.Abs(whole.DistanceAt(at.Cell) - parts.DistanceAt(at.Cell))), 0, 0.6f);
    }

    [Fact]
    public void Boxes_that_share_faces_are_one_solid()
    {
        Volume volume = Enumerable.Range(0, 8)
            .SelectMany(corner => Soup.Box(Soup.CubeCorner(corner), Soup.CubeCorner(corner) + Vector3.One)).Voxelise(24);

        Assert.Equal(24 * 24 * 24, volume.CountCells());
        Assert.Equal(-PackedDistance.Far, volume.Distances[volume.Layout.CellAt(new Int3(12))]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_closed_cavity_stays_empty(bool insideOut)
    {
        Vector3[][] hollow = [.. Soup.Cube(0, 20), .. Soup.Cube(5, 15).Flipped()];

        Assert.Equal(20 * 20 * 20 - 10 * 10 * 10, (insideOut ? hollow.Flipped() : hollow).Voxelise(20).CountCells());
    }

    [Fact]
    public void A_shell_is_one_cell_thick() =>
        Assert.Equal(
            8 * 8 * 8 - 6 * 6 * 6, Soup.Cube(0, 1).ToModel().ToVolume(new LoadOptions { Resolution = 8, Fill = Fill.Shell }).CountCells());

    [Fact]
    public void A_flat_sheet_is_one_layer()
    {
        Volume volume = Soup.Cube(0, 1).Skip(4).Take(2).Voxelise(8);

        Assert.Equal(new Int3(8, 1, 8), volume.Layout.Start.Size);
        Assert.Equal(64, volume.CountCells());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.002f)]
    [InlineData(0.04f)]
    public void A_tilted_sheet_or_fin_has_no_holes_even_diagonal_ones(float thickness)
    {
        Vector3[][] slab = Soup.Box(new Vector3(-1, -thickness / 2, -1), new Vector3(1, thickness / 2, 1));
        Volume volume = (thickness == 0 ? slab.Skip(4).Take(2) : slab).Tilted().Voxelise(48);
        Vector3 normal = new[] { new[] { Vector3.UnitY } }.Tilted()[0][0];

        var middle = volume.AllCells().Where(at => at.Centre.Length() < 0.9f)
            .ToDictionary(at => at.Cell, at => Vector3.Dot(at.Centre, normal) / volume.CellSize());
        Int3[] around = [.. Enumerable.Range(0, 27).Select(step => new Int3(step % 3 - 1, step / 3 % 3 - 1, step / 9 - 1))];
        Assert.DoesNotContain(middle, above => above.Value > 0 && !volume.On[above.Key]
            && around.Any(step => middle.GetValueOrDefault(above.Key + step, 1) <= 0 && !volume.On[above.Key + step]));
        Assert.DoesNotContain(middle, cell => volume.On[cell.Key] && MathF.Abs(cell.Value) > 0.9f);
    }

    [Fact]
    public void A_fin_is_joined_to_its_body_without_a_slit()
    {
        Volume volume = Soup.Cube(-1, 1).Concat(Soup.Box(new Vector3(0.5f, -0.001f, -0.8f), new Vector3(2, 0.001f, 0.8f)))
            .Tilted().Voxelise(50);
        Vector3[] axes = new[] { new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ } }.Tilted()[0];
        float halfWidth = Vector3.Dot(Vector3.Abs(axes[1]), Vector3.One) / 2 * volume.CellSize();

        Assert.DoesNotContain(volume.AllCells(), at => !volume.On[at.Cell] && MathF.Abs(Vector3.Dot(at.Centre, axes[1])) < 0.99f * halfWidth
            && Vector3.Dot(at.Centre, axes[0]) is > 0 and < 1.9f && MathF.Abs(Vector3.Dot(at.Centre, axes[2])) < 0.7f);
    }

    [Fact]
    public void A_wire_thinner_than_a_cell_is_unbroken()
    {
        Volume volume = Soup.Box(new Vector3(0, -0.001f, -0.001f), new Vector3(1, 0.001f, 0.001f)).Tilted().Voxelise(40);

        HashSet<Int3> left = [.. volume.Cells()];
        Assert.InRange(left.Count, 40, 160);
        for (var reached = new Queue<Int3>([left.First()]); reached.TryDequeue(out Int3 cell);)
        {
            for (int face = 0; face < 6 && (face > 0 || left.Remove(cell)); face++)
                reached.Enqueue(cell + Int3.Along(face / 2, face % 2 * 2 - 1));
        }

        Assert.Empty(left);
    }

    [Fact]
    public void A_ground_plane_does_not_change_what_stands_on_it()
    {
        Vector3[][] ground = Soup.Quad(new(0, 0, 0), new(0, 0, 40), new(40, 0, 40), new(40, 0, 0));

        Volume volume = ground.Concat(Soup.Box(new Vector3(15, 0, 15), new Vector3(25, 10, 25))).Voxelise(40);

        Assert.Equal(40 * 40 + 9 * 10 * 10, volume.CountCells());
    }

    [Fact]
    public void Random_triangles_keep_on_cells_and_distances_in_step()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            Vector3[] points = [.. Enumerable.Range(0, 12).Select(_ => new Vector3(random.Next(5), random.Next(5), random.Next(5)))];
            Model model = Enumerable.Range(0, 1 + 2 * seed).Select(_ => random.GetItems(points, 3))
                .Append([Vector3.Zero, Vector3.UnitX, Vector3.One]).ToModel();
            var options = new LoadOptions { Resolution = 10 + seed, Margin = seed % 4 };

            Volume volume = model.ToVolume(options, new() { Threads = 1 });

            Assert.DoesNotContain(volume.AllCells(), at => volume.On[at.Cell] != volume.Distances[at.Cell] <= 0);
            Assert.Equal(volume.AllCells().Count(at => volume.On[at.Cell]), volume.CountCells());
            Assert.True(volume.Everything().SequenceEqual(model.ToVolume(options, new() { Threads = 3 }).Everything()));
        }
    }

    private static double SolidAngle(Vector3[] corners, Vector3 from)
    {
        (Vector3 a, Vector3 b, Vector3 c) =
            (Vector3.Normalize(corners[0] - from), Vector3.Normalize(corners[1] - from), Vector3.Normalize(corners[2] - from));
        return 2 * Math.Atan2(Vector3.Dot(a, Vector3.Cross(b, c)), 1 + Vector3.Dot(a, b) + Vector3.Dot(b, c) + Vector3.Dot(c, a));
    }
}
