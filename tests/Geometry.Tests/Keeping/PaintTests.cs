using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Export;

namespace CaLang.Geometry.Tests.Keeping;

public sealed class PaintTests : KeepTest
{
    private const string Half = "Rule: posX >= sizeX / 2 # -> colour(green) metallic(1);";

    [SkippableTheory]
    [InlineData(Uvs.Apart, false)]
    [InlineData(Uvs.Mirrored, false)]
    [InlineData(Uvs.Stacked, true)]
    [InlineData(Uvs.Repeating, true)]
    [InlineData(Uvs.Swatch, true)]
    public void Paint_lands_where_it_belongs_and_only_bad_uvs_are_replaced(Uvs uvs, bool replaced)
    {
        (GltfProbe before, GltfProbe after) = Run(Asset.Cube(uvs, Asset.Plain), Half);
        AssertHalfPainted(before, after, spot => spot.Position.X - 0.5f);
        Assert.Equal(replaced, !UvsOf(before).SequenceEqual(UvsOf(after)));
        AssertSound();
    }

    [SkippableFact]
    public void A_model_with_no_uvs_and_no_material_gets_both()
    {
        Assert.All(
            Face.Spots(Run(Asset.Cube(Uvs.Missing, null), Half).After.Faces()).Where(spot => MathF.Abs(spot.Position.X - 0.5f) > 0.04f),
            spot => Assert.True(spot.Position.X > 0.5f ? IsGreenMetal(spot) : spot is { Colour.X: > 0.99f, Metallic: 0 }));
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(Uvs.Apart)]
    [InlineData(Uvs.Swatch)]
    public void Factors_and_vertex_colours_do_not_tint_paint_and_still_show_beside_it(Uvs uvs)
    {
        var asset = new Asset();
        JsonObject box = asset.Box(Vector3.Zero, Vector3.One, uvs, (attributes, positions) =>
            attributes["COLOR_0"] = asset.Accessor(Array.ConvertAll(positions, position => new Vector3(1, 0.2f, position.Y)), "VEC3"));
        asset.Mesh(box,
            """{ "pbrMetallicRoughness": { "baseColorFactor": [0.5, 0.25, 1, 1], "metallicFactor": 0.25, "roughnessFactor": 0.3 } }""");
        asset.Add("nodes", """{ "mesh": 0 }""");
        (GltfProbe before, GltfProbe after) = Run(asset, Half);
        AssertHalfPainted(before, after, spot => spot.Position.X - 0.5f);
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_instance_gets_its_own_paint(bool onGpu)
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        if (onGpu)
        {
            int places = asset.Accessor([Vector3.Zero, new Vector3(1.5f, 0, 0), new Vector3(3, 0, 0)], "VEC3");
            asset.Json["nodes"]![0]!["extensions"] =
                Asset.Parse($$"""{ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": {{places}} } } }""");
            asset.Json["extensionsUsed"] = new JsonArray("EXT_mesh_gpu_instancing");
        }
        else
        {
            asset.Json["nodes"]![0]!["children"] = new JsonArray(
                asset.Add("nodes", """{ "mesh": 0, "translation": [2.5, 0, 0], "scale": [-1, 1, 1] }"""),
                asset.Add("nodes", """{ "mesh": 0, "translation": [3, 0, 0] }"""));
        }

        Load = new LoadOptions { Resolution = 96 };
        List<Spot> spots = Face.Spots(Run(asset, Half).After.Faces());
        Assert.Equal(18, spots.Sum(spot => spot.Area), 0.01);
        Assert.All(
            spots.Where(spot => MathF.Abs(spot.Position.X - 2) > 0.06f), spot => Assert.Equal(spot.Position.X > 2, IsGreenMetal(spot)));
        AssertSound(onGpu ? ["GPU instancing"] : []);
    }

    [SkippableFact]
    public void Untouched_texels_keep_their_values_and_no_map_is_added_unasked()
    {
        var random = new Random(2);
        (GltfProbe before, GltfProbe after) = Run(
            Asset.Cube(Uvs.Apart, asset => $$"""
                { "pbrMetallicRoughness": { "baseColorTexture": {{asset.Texture(192, (_, _) => new(random.NextSingle()))}} } }
                """),
            "Rule: posX >= sizeX / 2 # -> colour(green);");
        Assert.All(Face.Spots(before.Faces()).Zip(Face.Spots(after.Faces())).Where(pair => pair.First.Position.X < 0.45f),
            pair => Assert.Equal(pair.First, pair.Second));
        Assert.Single(after.List("images"));
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(0.25f)]
    [InlineData(1)]
    public void A_coat_lets_through_its_share_of_detail_finer_than_a_cell(float opacity)
    {
        Load = new LoadOptions { Resolution = 8 };
        (GltfProbe before, GltfProbe after) = Run(Asset.Cube(Uvs.Apart, asset => $$"""
            { "alphaMode": "BLEND", "normalTexture": {{asset.Texture(192, (x, _) => new Vector4(x % 2 == 0 ? 0.8f : 0.2f, 0.5f, 0.9f, 1))}},
              "pbrMetallicRoughness": { "baseColorTexture": {{asset.Texture(192, (x, y) => new Vector4((x + y) % 2, 0, 0, 0.2f))}} } }
            """), FormattableString.Invariant($"Rule: # -> coat(blue, {opacity});"));
        foreach ((Face face, Face coated) in before.Faces().Zip(after.Faces()))
        {
            Assert.All(Face.Spots([face], 20).Zip(Face.Spots([coated], 20)), pair =>
            {
                Assert.Equal(pair.First.Colour.X * (1 - opacity), Srgb.FromLinear(pair.Second.Colour.X), 0.01);
                Assert.Equal(opacity, Srgb.FromLinear(pair.Second.Colour.Z), 0.01);
                Assert.Equal(1 - 0.8 * (1 - opacity), pair.Second.Colour.W, 0.01);
                Assert.Equal(0.75 * (1 - opacity), Math.Tan(Math.Acos(Math.Min(1, Vector3.Dot(pair.Second.Normal, face.A.Normal)))), 0.02);
            });
        }

        AssertSound();
    }

    [SkippableTheory]
    [InlineData(Uvs.Apart, 1)]
    [InlineData(Uvs.Mirrored, 1)]
    [InlineData(Uvs.Stacked, -1)]
    public void New_uvs_show_every_map_as_the_old_ones_did(Uvs uvs, int scale)
    {
        Options = Options with { Unwrap = Unwrap.Always };
        Asset asset = Asset.Cube(uvs, asset => asset.Texture(256, (x, y) => new Vector4(1, x / 256f, y / 256f, 1)) is var packed ? $$"""
            { "normalTexture": {{asset.Texture(256, (x, y) => new Vector4(0.55f + x / 1024f, 0.25f + y / 2048f, 0.85f, 1))}},
              "emissiveFactor": [1, 0.5, 1], "emissiveTexture": {{asset.Texture(256, (x, y) => new Vector4(y / 256f, x / 256f, 0, 1))}},
              "occlusionTexture": {{packed}}, "pbrMetallicRoughness": { "metallicRoughnessTexture": {{packed}} } }
            """ : "");
        asset.Json["nodes"]![0]!["scale"] = new JsonArray(scale, 1, 1);
        (GltfProbe before, GltfProbe after) = Run(asset, "Rule: # -> colour(green);");
        Assert.NotEqual(UvsOf(before), UvsOf(after));
        double strays = Face.Spots(before.Faces()).Zip(Face.Spots(after.Faces())).Average(pair =>
            Vector3.Distance(pair.First.Normal, pair.Second.Normal) < 0.03f && Vector3.Distance(pair.First.Light, pair.Second.Light) < 0.03f
            && MathF.Abs(pair.First.Roughness - pair.Second.Roughness) + MathF.Abs(pair.First.Metallic - pair.Second.Metallic) < 0.02f
                ? 0
                : 1);

        // At the edge of a repeating texture, a filter reads the other edge too.
        Assert.InRange(strays, 0, uvs == Uvs.Stacked ? 0.02 : 0);
        Assert.Equal(4, after.List("images").Length);
        AssertSound();
    }

    [SkippableTheory]
    [InlineData(Uvs.Apart)]
    [InlineData(Uvs.Mirrored)]
    [InlineData(Uvs.Swatch)]
    public void Bump_tilts_the_normal_as_a_real_slope_would_and_glow_shines(Uvs uvs)
    {
        GltfProbe after = Run(Asset.Cube(uvs, Asset.Plain), "Rule: # -> bump(posX / 4 - posZ / 8) colour(green) glow(5);").After;
        Assert.All(TopOf(after), spot =>
        {
            Assert.InRange(Vector3.Distance(Vector3.Normalize(new Vector3(-0.25f, 1, 0.125f)), spot.Normal), 0, 0.02);
            Assert.InRange(Vector3.Distance(new Vector3(0, 5, 0), spot.Light), 0, 0.1);
        });
        AssertSound();
    }

    [SkippableFact]
    public void A_groove_one_cell_deep_is_in_the_normal_map_and_not_in_the_triangles()
    {
        (GltfProbe before, GltfProbe after) = Run(Asset.Cube(Uvs.Apart, Asset.Plain), "Rule: posY == 31 posX >= 12 posX < 20 # -> off;");
        Assert.Equal(before.Faces().Select(face => face.Points), after.Faces().Select(face => face.Points));
        Assert.InRange(LeanAt(12), 0.2, 0.8);
        Assert.InRange(LeanAt(20), -0.8, -0.2);
        Assert.Equal(0, LeanAt(6), 0.01);
        AssertSound();

        float LeanAt(int cell) => TopOf(after).Where(spot => MathF.Abs(spot.Position.X * 32 - cell) < 0.7f).Average(spot => spot.Normal.X);
    }

    [SkippableTheory]
    [InlineData(Uvs.Stacked, "--unwrap auto")]
    [InlineData(Uvs.Missing, "the paint on parts with no UVs")]
    public void Baking_leaves_the_uvs_alone_and_names_the_remedy(Uvs uvs, string warning)
    {
        Options = new ExportOptions { Bake = true };
        (GltfProbe before, GltfProbe after) = Run(Asset.Cube(uvs, null), Half);
        Assert.Equal(UvsOf(before), UvsOf(after));
        AssertSound(warning);
    }

    [SkippableFact]
    public void Baking_can_unwrap()
    {
        Options = new ExportOptions { Bake = true, Unwrap = Unwrap.Auto };
        (GltfProbe before, GltfProbe after) = Run(Asset.Cube(Uvs.Swatch, Asset.Plain), Half);
        AssertHalfPainted(before, after, spot => spot.Position.X - 0.5f);
        AssertSound();
    }

    private static IEnumerable<Vector2> UvsOf(GltfProbe file) => file.Faces().SelectMany(face => new[] { face.A.Uv, face.B.Uv, face.C.Uv });

    private static List<Spot> TopOf(GltfProbe file) => Face.Spots(file.Faces().Where(face => face.Centre.Y > 0.99f), 1000)
        .FindAll(spot => spot.Position is { X: > 0.1f and < 0.9f, Z: > 0.15f and < 0.85f });

    private static bool IsGreenMetal(Spot spot) => spot.Metallic > 0.98f && Vector4.Distance(spot.Colour, new Vector4(0, 1, 0, 1)) < 0.02f;

    /// <summary>The triangles are the same, and more than a cell from the border so is all that was not painted.</summary>
    private static void AssertHalfPainted(GltfProbe before, GltfProbe after, Func<Spot, float> intoPaint)
    {
        Assert.Equal(before.Faces().Select(face => face.Points), after.Faces().Select(face => face.Points));
        foreach ((Spot old, Spot spot) in Face.Spots(before.Faces()).Zip(Face.Spots(after.Faces())))
        {
            Assert.Equal(old.Roughness, spot.Roughness, 0.005);
            Assert.True(intoPaint(spot) < 0.04f || IsGreenMetal(spot), $"{spot}");
            Assert.True(
                intoPaint(spot) > -0.04f || Vector4.Distance(old.Colour, spot.Colour) + MathF.Abs(old.Metallic - spot.Metallic) < 0.03f,
                $"{old} {spot}");
        }
    }
}
