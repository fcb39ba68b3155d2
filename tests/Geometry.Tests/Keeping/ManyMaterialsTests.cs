using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Export;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>Painting a row of six boxes, each with a material of its own that has no maps.</summary>
public sealed class ManyMaterialsTests : KeepTest
{
    private const int Count = 6;

    [SkippableTheory]
    [InlineData(false, 2 * Count, 64)]
    [InlineData(true, 2, 256)]
    public void Maps_are_shared_where_uvs_allow_and_sized_to_suit(bool apart, int images, int side)
    {
        var asset = new Asset();
        for (int box = 0; box < Count; box++)
        {
            JsonObject primitive = asset.Box(new Vector3(1.25f * box, 0, 0), new Vector3(1.25f * box + 1, 1, 1), Uvs.Apart);
            Vector2[] inAtlas = [.. Enumerable.Range(0, 24).Select(vertex => InAtlas(box, vertex))];
            if (apart)
                primitive["attributes"]!["TEXCOORD_0"] = asset.Accessor(inAtlas, "VEC2");
            int mesh = asset.Mesh(primitive, $$"""
                { "pbrMetallicRoughness": { "baseColorFactor": [0.{{box}}, 0, 1, 1], "metallicFactor": 0, "roughnessFactor": 0.{{box}} } }
                """);
            asset.Add("nodes", $$"""{ "mesh": {{mesh}} }""");
        }

        asset.Json["scenes"]![0]!["nodes"] = JsonNode.Parse("[0, 1, 2, 3, 4, 5]");
        (Options, Load) = (new ExportOptions { Bake = true }, new LoadOptions { Resolution = 58 });

        (GltfProbe before, GltfProbe after) = Run(asset, "Rule: posY >= sizeY / 2 # -> colour(green) metallic(1);");

        foreach ((Spot old, Spot now) in Face.Spots(before.Faces(), 10).Zip(Face.Spots(after.Faces(), 10)))
        {
            if (MathF.Abs(old.Position.Y - 0.5f) < 0.2f)
                continue;
            (Vector4 colour, float metallic) = old.Position.Y > 0.5f ? (new Vector4(0, 1, 0, 1), 1) : (old.Colour, 0);
            Assert.InRange(Vector4.Distance(colour, now.Colour) + MathF.Abs(old.Roughness - now.Roughness), 0, 0.01);
            Assert.Equal(metallic, now.Metallic);
        }

        Assert.Equal(images, after.Json["images"]!.AsArray().Count);
        Assert.Equal(side, after.ImageOf(after.Faces()[0].Material["pbrMetallicRoughness"]!["baseColorTexture"]!).Width);
        AssertSound();
    }

    // A column for each box, and a row for each of its sides.
    private static Vector2 InAtlas(int box, int vertex) =>
        (new Vector2(box, vertex / 4) + new Vector2(vertex % 4 is 1 or 2 ? 0.8f : 0.2f, vertex % 4 < 2 ? 0.8f : 0.2f)) / Count;
}
