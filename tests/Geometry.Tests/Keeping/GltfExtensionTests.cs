using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>Extensions that change what a glTF file shows, read and kept.</summary>
public sealed class GltfExtensionTests : KeepTest
{
    private const string Paint = "Rule: posY > sizeY / 2 # -> colour(green);";
    private const string Hide = """ "extensions": { "KHR_node_visibility": { "visible": false } } """;

    // A lossless WebP of one blue pixel: five codes of one symbol each, for green, red, blue, alpha and distance.
    private static readonly byte[] BlueWebp =
        [.. "RIFF"u8, 26, 0, 0, 0, .. "WEBPVP8L"u8, 14, 0, 0, 0, 0x2f, 0, 0, 0, 0, 0x88, 0xe8, 0x7f, 0xff, 0x3, 0, 0, 0, 0];

    public GltfExtensionTests() => (Load, Options) = (new() { Resolution = 8 }, new() { Keep = true, TextureSize = 64 });

    [SkippableFact]
    public void A_hidden_node_hides_its_children_from_rules_and_is_kept()
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        Declare(asset, "KHR_node_visibility", isRequired: true);
        asset.Add("nodes", $$"""{ "mesh": 0, "translation": [2, 0, 0], "children": [2], {{Hide}} }""");
        asset.Add("nodes", $$"""{ "mesh": 0, "translation": [2, 0, 0], {{Hide.Replace("false", "true")}} }""");
        asset.Json["scenes"]![0]!["nodes"] = new JsonArray(0, 1);
        (GltfProbe before, GltfProbe after) = Run(asset, Paint);

        Assert.Equal(8 * 8 * 8, CellsOf(asset).CountCells());
        Assert.True(JsonNode.DeepEquals(before.Json["meshes"]![0], after.Json["meshes"]![0]));
        Assert.All([1, 2], node => Assert.True(JsonNode.DeepEquals(before.Json["nodes"]![node], after.Json["nodes"]![node])));
        AssertSound();

        asset.Json["scenes"]![0]!["nodes"] = new JsonArray(1);
        Assert.Contains("all its faces are hidden", Assert.Throws<InputException>(() => CellsOf(asset)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Specular_and_glossiness_come_before_their_fallback(bool isTextured)
    {
        Asset asset = Asset.Cube(Uvs.Apart, asset => $$"""
            { "pbrMetallicRoughness":
                { "baseColorFactor": [1, 0, 0, 1], "baseColorTexture": {{asset.Texture(2, (_, _) => new Vector4(1, 0, 0, 1))}} },
              "extensions": { "KHR_materials_pbrSpecularGlossiness":
                { {{(isTextured ? $"\"diffuseTexture\": {asset.Texture(BlueWebp)}" : "\"diffuseFactor\": [0, 0, 1, 1]")}} } } }
            """);

        Assert.Equal(Vector3.UnitZ, CellsOf(asset).GetColour(default));
        List<Spot> kept = Face.Spots(Run(asset, "Rule: # -> roughness(0.2);").After.Faces(), each: 3);
        Assert.All(kept, spot => Assert.Equal((new Vector4(0, 0, 1, 1), 0), (spot.Colour, spot.Metallic)));
    }

    [SkippableFact]
    public void A_texture_shows_its_first_sound_image_and_is_kept_in_a_form_that_is_valid()
    {
        byte[] red = Formats.Images.PngWriter.Encode(new RgbaImage(1, 1, [255, 0, 0, 255])), junk = [1, 2, 3];
        (byte[]? Own, byte[]? AsWebp, bool IsBlue, bool NeedsWebp)[] cases =
        [
            (null, BlueWebp, true, true), (junk, BlueWebp, true, true), (red, BlueWebp, false, false), (red, junk, false, false),
            (BlueWebp, null, true, false), (null, red, false, false),
        ];
        foreach ((int index, (byte[]? own, byte[]? asWebp, bool isBlue, bool needsWebp)) in cases.Index())
        {
            Asset asset = Asset.Cube(Uvs.Apart, _ => """{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }""");
            asset.Add("textures", own is null ? "{}" : $$"""{ "source": {{Image(own)}} }""");
            if (asWebp is not null)
            {
                asset.Json["textures"]![0]!["extensions"] = Asset.Parse($$"""{ "EXT_texture_webp": { "source": {{Image(asWebp)}} } }""");
                Declare(asset, "EXT_texture_webp", isRequired: own is null);
            }

            string kept = Run(Folder.Write("model.gltf", asset.Json.ToJsonString()), "", $"{index}.glb");
            Assert.All([CellsOf(asset), Model.Read(kept).ToVolume(Load)],
                volume => Assert.Equal(isBlue ? Vector3.UnitZ : Vector3.UnitX, volume.GetColour(default)));
            Assert.Equal(needsWebp, new GltfProbe(kept).Json["extensionsRequired"] is not null);

            int Image(byte[] file) => asset.Add("images", $$"""{ "uri": "data:;base64,{{Convert.ToBase64String(file)}}" }""");
        }

        AssertSound("a texture is left out", "a texture is left out");
    }

    private static void Declare(Asset asset, string extension, bool isRequired)
    {
        asset.Json["extensionsUsed"] = new JsonArray(extension);
        if (isRequired)
            asset.Json["extensionsRequired"] = new JsonArray(extension);
    }

    private Volume CellsOf(Asset asset) => Model.Read(Folder.Write("cells.gltf", asset.Json.ToJsonString())).ToVolume(Load);
}
