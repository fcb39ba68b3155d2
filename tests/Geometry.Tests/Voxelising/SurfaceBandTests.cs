using System.Numerics;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>What cells near the surface know of it, and where they lie.</summary>
public sealed class SurfaceBandTests
{
    [Theory]
    [InlineData(null, 5)]
    [InlineData(18, 18)]
    public void Distances_to_a_tilted_box_are_exact_within_the_band_and_far_beyond(int? skin, int depth)
    {
        var half = new Vector3(1, 0.6f, 0.8f);
        Volume volume = Soup.Box(-half, half).Tilted().ToModel().ToVolume(new LoadOptions { Resolution = 90, Margin = 6, Skin = skin });
        Vector3[] axes = new[] { new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ } }.Tilted()[0];

        Assert.Equal(depth, volume.KnownDepth);
        Assert.DoesNotContain(volume.AllCells(), at =>
        {
            Vector3 beyond =
                Vector3.Abs(new(Vector3.Dot(at.Centre, axes[0]), Vector3.Dot(at.Centre, axes[1]), Vector3.Dot(at.Centre, axes[2]))) - half;
            float exact = (Vector3.Max(beyond, default).Length()
                + MathF.Min(0, MathF.Max(beyond.X, MathF.Max(beyond.Y, beyond.Z)))) / volume.CellSize();
            return exact >= -depth && exact <= 5 ? MathF.Abs(volume.DistanceAt(at.Cell) - exact) > 0.005f
                : (exact < -depth - 0.01f || exact > 5.01f) && volume.Distances[at.Cell] != MathF.Sign(exact) * PackedDistance.Far;
        });
    }

    [Theory]
    [InlineData(12, 60)]
    [InlineData(160, 30)]
    public void Normals_on_a_ball_are_smooth_and_tangents_follow_u(int rings, int resolution)
    {
        Volume volume = Soup.Ball(rings).ToModel(uv: point => new Vector2(point.X, point.Y))
            .ToVolume(new LoadOptions { Resolution = resolution });

        var band = volume.AllCells().Where(at => MathF.Abs(volume.DistanceAt(at.Cell)) < 1).ToList();
        Assert.DoesNotContain(
            band, at => Vector3.Dot(new PackedFrame(volume.Frames[at.Cell]).UnitNormal, Vector3.Normalize(at.Centre)) < MathF.Cos(0.04f));

        // With v fixed, u grows round the front of a ring of the ball.
        Assert.DoesNotContain(band, at => at.Centre.Z > 0.7f
            && Vector3.Dot(new PackedFrame(volume.Frames[at.Cell]).UnitTangent,
            Vector3.Normalize(new(at.Centre.Z, 0, -at.Centre.X))) < 0.99f);
    }

    [Fact]
    public void With_no_uvs_tangents_vary_smoothly_and_a_floor_has_the_world_frame()
    {
        Volume ball = Soup.Ball(30).Voxelise(50), cube = Soup.Cube(0, 1).Voxelise(16);

        Assert.DoesNotContain(ball.AllCells(), at => MathF.Abs(ball.DistanceAt(at.Cell)) < 1 && at.Centre.Y > -0.8f
            && Vector3.Dot(Frame(ball, at.Cell).UnitTangent, Frame(ball, at.Cell + new Int3(1)).UnitTangent) < 0.96f);
        PackedFrame top = Frame(cube, cube.Layout.CellAt(new Int3(1, 15, 1))), side = Frame(cube, cube.Layout.CellAt(new Int3(15, 14, 1)));
        Assert.Equal((Vector3.UnitY, Vector3.UnitX, Vector3.UnitX), (top.UnitNormal, top.UnitTangent, side.UnitNormal));

        static PackedFrame Frame(Volume volume, Int3 cell) => new(volume.Frames[cell]);
    }

    [Fact]
    public void Frames_can_be_left_out() =>
        Assert.Empty(Soup.Ball(8).ToModel().ToVolume(new LoadOptions { Resolution = 20, Frames = false }).Frames.UsedTiles());

    [Fact]
    public void Colours_come_from_the_nearest_point_and_deep_cells_share_the_mean()
    {
        Volume volume = Soup.Cube(0, 1).ToModel(colour: point => point).ToVolume(new LoadOptions { Resolution = 80, Margin = 0 });

        Assert.True(Vector3.Distance(new Vector3(20.5f / 80, 1, 60.5f / 80), volume.GetColour(new Int3(20, 77, 60))) < 0.002f);
        Assert.True(Vector3.Distance(new Vector3(0.5f), volume.GetColour(new Int3(20, 72, 60))) < 0.01f);
        int deep = volume.Grid.TileOf(new Int3(40));
        Assert.True(volume.Colours.IsUniform(deep) && volume.Distances.IsUniform(deep) && volume.On.IsFull(deep)
            && volume.Frames.IsBackground(deep));
    }

    [Fact]
    public void A_fine_chequer_becomes_its_average_light()
    {
        var chequer = new RgbaImage(256, 256);
        for (int texel = 0; texel < 256 * 256; texel++)
            chequer.Pixels.AsSpan(4 * texel, 4).Fill((byte)((texel + texel / 256) % 2 * 255));
        Mesh sheet = Soup.Cube(0, 1).Skip(4).Take(2).ToModel(uv: point => new Vector2(point.X, point.Z))
            .Mesh! with
        { Materials = [new("m") { Texture = chequer }] };
        var options = new LoadOptions { Resolution = 37 };

        Volume volume = MeshVoxeliser.Run(sheet, "sheet", MeshFit.LayoutFor(sheet, options), options, WorkContext.Default);

        // Half of white's light is 0.735 in sRGB.
        Assert.All(volume.Cells(), position => Assert.Equal(0.735, volume.GetColour(position).X, 0.01));
    }

    [Fact]
    public void A_mesh_in_a_grid_is_centred_stands_on_the_floor_and_shrinks_to_fit()
    {
        Model tower = Soup.Box(Vector3.Zero, new Vector3(1, 2, 1)).ToModel();

        Volume roomy = tower.ToVolume(new LoadOptions { Resolution = 16, Grid = new Int3(40, 30, 20) }),
            tight = tower.ToVolume(new LoadOptions { Grid = new Int3(40, 30, 10) });

        Assert.Equal((new CellBox(default, new(40, 30, 20)), new CellBox(new(16, 0, 6), new(8, 16, 8))), (roomy.Space, roomy.Layout.Start));
        Assert.Equal(new CellBox(new(15, 0, 0), new(10, 20, 10)), tight.Layout.Start);
        Assert.Equal((8 * 16 * 8, 10 * 20 * 10), (roomy.CountCells(), tight.CountCells()));
    }

    [Fact]
    public void A_second_model_shares_the_first_ones_cells_and_is_cut_at_its_space()
    {
        Volume main = Soup.Cube(0, 10).Voxelise(10);

        Volume other = Soup.Box(new Vector3(-500, 2, 7), new Vector3(3, 5, 900)).ToModel().ToVolumeLike(main);

        Assert.Equal(main.Layout, other.Layout);
        Assert.Equal((6 + 3) * 3 * (3 + 6), other.CountCells());
        Assert.True(other.IsOn(new Int3(2, 2, 7)) && other.IsOn(new Int3(-6, 4, 15)));
        Assert.Equal(0, Soup.Cube(100, 101).ToModel().ToVolumeLike(main).CountCells());
    }

    [Fact]
    public void With_z_up_rules_see_it_as_y_without_mirroring()
    {
        Volume volume = Soup.Box(Vector3.Zero, new Vector3(1, 2, 4)).ToModel(colour: point => point / 4)
            .ToVolume(new LoadOptions { Resolution = 16, Up = UpAxis.Z });

        Assert.Equal(new Int3(4, 16, 8), volume.Layout.Start.Size);
        Assert.True(Vector3.Distance(new Vector3(1.5f, 6.5f, 16) / 16, volume.GetColour(new Int3(1, 15, 1))) < 0.002f);
    }

    [Fact]
    public void The_memory_estimate_is_near_the_truth_and_names_a_resolution_that_fits()
    {
        Model ball = Soup.Ball(20).ToModel(colour: Vector3.Abs);
        Volume volume = ball.ToVolume(new LoadOptions { Resolution = 200 });
        double pages = Enumerable.Range(0, volume.Grid.Count).Sum(tile =>
            (volume.Colours.IsUniform(tile) ? 0 : 4) + (volume.Frames.IsUniform(tile) ? 0 : 4)
                + (volume.Distances.IsUniform(tile) ? 0 : 2)) * 4096.0;

        Assert.InRange(Estimate(200).SurfaceBytes / pages, 0.9, 1.3);
        string message = Assert.Throws<InputException>(() => Estimate(4096).Require(2_000_000_000, 4096, "ball.obj")).Message;
        int advised = int.Parse(message.Split("Resolution ")[1].Split(' ')[0], provider: null);
        Assert.InRange(Estimate(advised).Bytes, 0.8e9, 1.5e9);

        MemoryEstimate Estimate(int resolution)
        {
            var options = new LoadOptions { Resolution = resolution };
            VolumeLayout layout = MeshFit.LayoutFor(ball.Mesh!, options);
            (CellBox box, Vector3[] points) = MeshFit.Place(ball.Mesh!, layout)!.Value;
            return MemoryEstimate.Of(ball.Mesh!, points, box, layout.Space.Size, options);
        }
    }

    [Fact]
    public void Bad_options_and_arrays_are_refused()
    {
        Model cube = Soup.Cube(0, 1).ToModel();

        Assert.Equal("The resolution must be from 1 to 4096 cells, not 4097.",
            Assert.Throws<InputException>(() => cube.ToVolume(new() { Resolution = 4097 })).Message);
        Assert.Contains("margin", Assert.Throws<InputException>(() => cube.ToVolume(new() { Margin = -1 })).Message);
        Assert.Throws<OperationCanceledException>(() => cube.ToVolume(null, new() { Cancellation = new CancellationToken(true) }));
        Assert.Throws<ArgumentException>(() => Model.FromArrays([Vector3.Zero, Vector3.One], [0, 1, 2]));
        Assert.Contains("no size", Assert.Throws<InputException>(() => Model.FromArrays([Vector3.One], [0, 0, 0])).Message);
    }
}
