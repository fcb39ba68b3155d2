using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Tests.Voxelising;
using static System.FormattableString;

namespace CaLang.Geometry.Tests.Keeping;

public sealed class ReshapeTests : KeepTest
{
    private const string Snow = "repeat 4 { Rule: # +y{off} -> +y{colour(blue)}; }";
    private const string Crumbs = "repeat 4 { Rule: off # count(faces, on) > 0 -> colour(green) [0.3]; }";

    [SkippableTheory]
    [InlineData("[1, 1, 1]")]
    [InlineData("[-1, 0.5, 1]")]
    public void Growth_is_a_child_that_covers_its_cells_and_has_its_rim_inside(string scale)
    {
        Asset asset = Asset.Cube(Uvs.Swatch, Asset.Plain);
        asset.Json["nodes"]![0]!["scale"] = JsonNode.Parse(scale);
        (GltfProbe before, GltfProbe after) = Run(
            asset, "repeat 4 { Rule: abs(posX - 16) < 8 abs(posZ - 16) < 8 # +y{off} -> +y{colour(blue) glow(1)}; }");
        Assert.True(JsonNode.DeepEquals(before.Contents()["meshes"]![0], after.Contents()["meshes"]![0]));
        Assert.Equal("cube_growth", (string?)after.List("nodes")[(int)after.Node("cube")["children"]![0]!]["name"]);

        List<Face> cube = before.Faces(), growth = after.Faces().FindAll(face => face.Node == "cube_growth");
        float top = cube.Max(face => face.Centre.Y);
        Assert.Equal(0.22, growth.Sum(face => face.AreaNormal.Y), 0.05);
        Assert.All(growth, face => Assert.True(face.Points.Max(point => point.Y) > top));
        Assert.All(OpenEdges(growth), edge => Assert.InRange(edge.From.Y, top - 0.1f, top + 1e-5f));
        Assert.All(Face.Spots(growth, 20).Where(spot => spot.Position.Y > top + 3.5f / 32), spot =>
        {
            Assert.InRange(Vector4.Distance(new Vector4(0, 0, 1, 1), spot.Colour) + Vector3.Distance(Vector3.UnitZ, spot.Light), 0, 0.01);
            Assert.InRange(spot.Normal.Y, 0.3, 1);
        });
        AssertSound();
    }

    [SkippableFact]
    public void Specks_too_small_for_triangles_are_painted_on()
    {
        GltfProbe after = Run(
            Asset.Cube(Uvs.Swatch, Asset.Plain), "Rule: mod(posX, 8) == 4 mod(posZ, 8) == 4 # +y{off} -> +y{colour(blue)};").After;
        IEnumerable<Int3> blue = Face.Spots(after.Faces().Where(face => face is { Node: "cube", Centre.Y: 1 }), 10_000)
            .Where(spot => spot.Colour.Z > 0.3f).Select(spot => Vectors.CellOf(spot.Position * new Vector3(4, 0, 4)));
        Assert.Equal(16, blue.Distinct().Count());
        AssertSound();
    }

    [SkippableFact]
    public void Each_node_takes_its_own_growth_along()
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        asset.Json["nodes"]![0]!["children"] = new JsonArray(
            asset.Add(
                "nodes", """{ "name": "lid", "mesh": 0, "translation": [1.5, 1, 0], "rotation": [0, 0, -0.70710678, 0.70710678] }"""));
        GltfProbe after = Run(asset, Snow).After;
        after.Node("lid")["translation"] = new JsonArray(1.5f, 11f, 0f);
        Assert.All(after.Faces(), face => Assert.Equal(face.Centre.X > 1.25f, face.Centre.Y > 9));
        Assert.Equal(["cube", "cube_growth", "lid", "lid_growth"], after.Faces().Select(face => face.Node).Distinct().Order());
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Growth_bends_with_a_skin_and_with_morph_targets(bool skinned, bool morphed)
    {
        // Both lift the end at x = 1. The model is voxelised with that end a little raised.
        var asset = new Asset();
        JsonObject box = asset.Box(Vector3.Zero, new Vector3(1, 0.25f, 0.25f), Uvs.Apart, (attributes, positions) =>
        {
            if (skinned)
            {
                attributes["JOINTS_0"] = asset.Accessor(Array.ConvertAll(positions, position => (uint)position.X), "VEC4", 5121);
                attributes["WEIGHTS_0"] = asset.Accessor(Array.ConvertAll(positions, _ => Vector4.UnitX), "VEC4");
            }

            attributes["_LIFT"] = asset.Accessor(Array.ConvertAll(positions, position => Vector3.UnitY * position.X), "VEC3");
        });
        asset.Add("nodes", """{ "name": "arm", "mesh": 0 }""");
        if (morphed)
        {
            box["targets"] = JsonNode.Parse($$"""[{ "POSITION": {{box["attributes"]!["_LIFT"]}} }]""");
            asset.Json["nodes"]![0]!["weights"] = new JsonArray(0.1);
        }

        if (skinned)
        {
            asset.Json["nodes"]![0]!["skin"] = asset.Add("skins", """{ "joints": [1, 2] }""");
            asset.Json["scenes"]![0]!["nodes"]!.AsArray().Add(asset.Add("nodes", """{ "children": [2] }"""));
            asset.Add("nodes", """{ "name": "hand", "translation": [0, 0.1, 0] }""");
        }

        asset.Mesh(box, Asset.Plain(asset));
        GltfProbe after = Run(asset, Snow).After;
        List<Face> resting = after.Faces();
        float slope = (skinned ? 0.1f : 0) + (morphed ? 0.1f : 0);
        Assert.Equal(0.25 + 4 / 32.0, resting.SelectMany(face => face.Points).Max(point => point.Y - slope * point.X), 0.04);
        if (skinned)
            after.Node("hand")["translation"] = new JsonArray(0f, 1.1f, 0f);
        if (morphed)
            after.Node("arm")["weights"] = new JsonArray(1.1f);
        Assert.All(resting.SelectMany(face => face.Points).Zip(after.Faces().SelectMany(face => face.Points)), pair =>
            Assert.InRange(Vector3.Distance(pair.First + Vector3.UnitY * (10 * slope * pair.First.X), pair.Second), 0, 0.1));
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(Crumbs, 500)]
    [InlineData("Rule: noise(5) > 0.6 # -> off;", 600)]
    public void No_more_triangles_are_added_than_the_cap(string rules, int cap)
    {
        Assert.InRange(Run(Asset.Cube(Uvs.Apart, Asset.Plain), rules).After.Faces().Count, 2 * cap, 100_000);
        Options = Options with { Triangles = cap };
        Assert.InRange(Run(Asset.Cube(Uvs.Apart, Asset.Plain), rules, "capped.glb").After.Faces().Count, cap / 2, cap + 12);
        Warnings.Clear();
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(false, 1, 32, 32, 32, 12)]
    [InlineData(false, -1, 16, 32, 10, 7)]
    [InlineData(false, 1, 16, 16, 16, 18)]
    [InlineData(false, 1, 16, 16, 16, 8)]
    [InlineData(true, 1, 30, 20, 12, 9)]
    public void A_bite_leaves_a_closed_surface_and_the_far_triangles_as_they_were(bool round, int scale, int x, int y, int z, int radius)
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        if (round)
        {
            Vector3[] corners = [.. Soup.Ball(16).SelectMany(face => face).Select(corner => (corner + Vector3.One) / 2)];
            asset.Json["meshes"]![0]!["primitives"]![0] =
                Asset.Parse($$"""{ "attributes": { "POSITION": {{asset.Accessor(corners, "VEC3")}} } }""");
        }

        asset.Json["nodes"]![0]!["scale"] = new JsonArray(scale, 1, 1);
        Load = Load with { Margin = scale < 0 ? 0 : Load.Margin };
        (GltfProbe source, GltfProbe result) = Run(asset, Invariant(
            $"Rule: pow(posX + 0.5 - {x}, 2) + pow(posY + 0.5 - {y}, 2) + pow(posZ + 0.5 - {z}, 2) < {radius * radius} # -> off;"));
        (List<Face> before, List<Face> after) = (source.Faces(), result.Faces());
        Vector3 corner = new(Math.Min(scale, 0), 0, 0), centre = corner + new Vector3(x, y, z) / 32;

        var random = new Random(3);
        foreach (Vector3 point in Enumerable.Range(0, 600).Select(_ => corner + new Vector3(Next(), Next(), Next())))
        {
            double winding = Face.Winding(after, point);
            Assert.Equal(winding > 0.5 ? 1 : 0, winding, 0.002);
            if (MathF.Abs(Beyond(point)) > 1.5f)
                Assert.Equal(Beyond(point) > 0 ? Face.Winding(before, point) : 0, winding, 0.002);
        }

        Assert.Subset(
            after.Select(Key).ToHashSet(),
            before.Where(face => Face.Spots([face], 30).All(spot => Beyond(spot.Position) > 4)).Select(Key).ToHashSet());
        Assert.Contains(after, face => face.Node == "cube_fill");
        AssertSound();

        float Next() => random.NextSingle() * 1.1f - 0.05f;

        float Beyond(Vector3 point) => Vector3.Distance(point, centre) * 32 - radius;

        static (Vector3, Vector3, Vector3) Key(Face face) => (face.A.Position, face.B.Position, face.C.Position);
    }

    [SkippableFact]
    public void Pits_all_over_leave_no_gap_and_the_uvs_follow_the_cuts()
    {
        Options = Options with { Unwrap = Geometry.Export.Unwrap.Never };
        List<Face> faces = Run(Asset.Cube(Uvs.Apart, Asset.Plain), "Rule: noise(4) > 0.62 # -> off;").After.Faces();
        Assert.InRange(OpenEdges(faces).Sum(edge => Vector3.Distance(edge.From, edge.To)), 0, 0.001);
        Assert.All(faces.Where(face => face.Node == "cube" && face.A.Normal.Y > 0.9f), face => Assert.Equal(
            Vector3.Distance(face.A.Position, face.B.Position) / 4, Vector2.Distance(face.A.Uv, face.B.Uv), 1e-5));
        AssertSound();
    }

    [SkippableFact]
    public void A_part_that_is_eaten_whole_leaves_an_empty_node()
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        asset.Json["nodes"]![0]!["children"] =
            new JsonArray(asset.Add("nodes", """{ "name": "crumb", "mesh": 0, "translation": [2, 0, 0] }"""));
        GltfProbe after = Run(asset, "Rule: posX > sizeX / 2 # -> off;").After;
        Assert.Equal((12, null), (after.Faces().Count, after.Node("crumb")["mesh"]));
        AssertSound();
    }

    [Fact]
    public void The_file_does_not_depend_on_threads()
    {
        string model = Folder.Write("model.gltf", Asset.Cube(Uvs.Stacked, Asset.Plain).Json.ToJsonString());
        Assert.Equal(With(1), With(3));

        byte[] With(int threads)
        {
            Threads = threads;
            return File.ReadAllBytes(
                Run(model, "Rule: noise(6) > 0.65 # -> off; Rule: noise(9) > 0.5 # -> coat(red, 0.5) bump(1);" + Snow));
        }
    }

    /// <summary>Edges along which no triangle runs back, between points that are a hundred-thousandth apart at most.</summary>
    private static IEnumerable<(Vector3 From, Vector3 To)> OpenEdges(List<Face> faces)
    {
        var points = new List<Vector3>();
        var welded = faces.SelectMany(face => face.Points).Distinct().OrderBy(point => point.X).ToDictionary(point => point, point =>
        {
            int near = points.FindLastIndex(other => Vector3.Distance(other, point) < 1e-5f);
            points.Add(near < 0 ? point : points[near]);
            return points[^1];
        });
        HashSet<(Vector3 From, Vector3 To)> edges =
            [.. faces.SelectMany(face => face.Points.Select((point, corner) => (welded[point], welded[face.Points[(corner + 1) % 3]])))];
        return edges.Where(edge => !edges.Contains((edge.To, edge.From)));
    }
}
