using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Export;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>Models that gltfpack and Draco's own tools have made small, read and kept.</summary>
public sealed class PackedGltfTests : KeepTest
{
    private const string Weather = """
        Rule: posX >= sizeX / 2 # -> colour(green);
        repeat 2 { Rule: posX >= sizeX / 2 # +y{off} -> +y{colour(blue)}; }
        repeat 3 { Rule: posY < sizeY / 2 # -z{off} -> off; }
        """;

    private static readonly Vector3 Size = new(2, 1, 1.5f);

    public PackedGltfTests() => (Load, Options) = (new() { Resolution = 16 }, new() { Keep = true, TextureSize = 96 });

    [SkippableFact]
    public void A_quantised_or_compressed_model_gives_the_same_cells_and_can_be_kept()
    {
        string plain = Saved(Rigged());
        Volume expected = Model.Read(plain).ToVolume(Load);
        string[] packed = [Packed(plain, "a.glb", "-cc"), Packed(plain, "b.gltf", "-cz", "-vpf"), Draco(plain)];
        foreach (string model in packed)
        {
            Volume volume = Model.Read(model).ToVolume(Load);
            Assert.Equal(expected.Cells(), volume.Cells());

            // A cell that is equally near two sides may take the colour of either.
            Int3[] front = [.. volume.Cells().Where(cell => cell is { X: > 1 and < 14, Y: > 1 and < 9, Z: 0 })];
            Assert.InRange(front.Max(cell => Vector3.Distance(expected.GetColour(cell), volume.GetColour(cell))), 0, 0.02);
        }

        // With whole numbers for positions, gltfpack moves the skinned node, of which the validator warns.
        foreach ((int index, string model) in packed.Index().Skip(1))
        {
            var kept = SharpGLTF.Schema2.ModelRoot.Load(Run(model, Weather, $"kept{index}.glb"));
            Assert.Equal(3, kept.LogicalNodes.Count(node => node.Skin is not null));
            var nod = Assert.Single(Assert.Single(kept.LogicalAnimations).Channels).GetRotationSampler().GetLinearKeys().Last();
            Assert.InRange(Vector4.Distance(new Vector4(0.6f, 0, 0, 0.8f), nod.Value.AsVector4()), 0, 0.001);
        }

        AssertSound("the meshopt compression", "the Draco compression");
    }

    [SkippableFact]
    public void Quantisation_is_required_only_while_some_is_left()
    {
        string model = Packed(Saved(Asset.Cube(Uvs.Apart, Asset.Plain)), "a.glb");
        var cut = new GltfProbe(Run(model, Weather, "cut.glb"));
        Options = new ExportOptions { Bake = true };
        var painted = new GltfProbe(Run(model, "Rule: # -> colour(green);", "painted.glb"));

        Assert.Null(cut.Json["extensionsRequired"]);
        Assert.Equal("KHR_mesh_quantization", (string?)Assert.Single(painted.List("extensionsRequired")));
        Assert.True(JsonNode.DeepEquals(new GltfProbe(model).Contents()["accessors"], painted.Contents()["accessors"]));
        AssertSound();
    }

    [SkippableFact]
    public void Every_attribute_of_a_draco_mesh_stays_with_its_point()
    {
        Primitive before = PrimitiveOf(Saved(Rigged()));
        Primitive after = PrimitiveOf(Draco(Folder.PathOf("plain.glb")));

        string[] names = [.. before.Attributes.Keys];
        Assert.Equal(names.Order(), after.Attributes.Keys.Order());
        Assert.Equal(before.TriangleCount, after.TriangleCount);
        Assert.All(after.Triangles, point => Assert.Contains(before.Triangles,
            twin => Numbers(before, twin).Zip(Numbers(after, point)).All(pair => Math.Abs(pair.First - pair.Second) < 0.02f)));

        IEnumerable<float> Numbers(Primitive primitive, int point) =>
            names.SelectMany(name => primitive[name]!.Values.Skip(point * primitive[name]!.Width).Take(primitive[name]!.Width));

        static Primitive PrimitiveOf(string path) => Assert.Single(Instance.AllOf(Model.Read(path).Scene!)).Primitive;
    }

    [SkippableFact]
    public void Damaged_draco_data_gives_a_model_or_a_message()
    {
        string path = Draco(Saved(Asset.Cube(Uvs.Apart, Asset.Plain)));
        byte[] sound = File.ReadAllBytes(path);
        JsonObject json = new GltfProbe(path).Json;
        JsonNode packing = json["meshes"]![0]!["primitives"]![0]!["extensions"]!["KHR_draco_mesh_compression"]!;
        int start = sound.AsSpan().IndexOf("DRACO"u8), length = (int)json["bufferViews"]![(int)packing["bufferView"]!]!["byteLength"]!;
        var random = new Random(1);
        var messages = new List<string>();
        for (int trial = 0; trial < 24; trial++)
        {
            byte[] damaged = [.. sound];
            int at = random.Next(length);
            damaged.AsSpan(start + at, trial % 2 == 0 ? 1 : length - at).Fill((byte)(trial % 2 == 0 ? random.Next(256) : 0));
            Exception? failure = Record.Exception(() => Model.Read(Folder.Write("damaged.glb", damaged)));
            Assert.True(failure is null or InputException, $"Trial {trial}: {failure}");
            messages.Add(failure?.Message ?? "");
        }

        Assert.Contains(messages, message => message.Contains("the Draco data of", StringComparison.Ordinal));
        Assert.Contains(messages, message => message.Contains("draco_decoder", StringComparison.Ordinal));
    }

    /// <summary>A box with two joints that bend it, two sets of UVs, colours, tangents and an animation.</summary>
    private static Asset Rigged()
    {
        var asset = new Asset();
        JsonObject box = asset.Box(Vector3.Zero, Size, Uvs.Apart, (attributes, positions) =>
        {
            attributes["TEXCOORD_1"] = asset.Accessor(Array.ConvertAll(positions, at => (at / Size).AsVector2()), "VEC2");
            attributes["COLOR_0"] = asset.Accessor(Array.ConvertAll(positions, at => (at / Size + Vector3.One) / 2), "VEC3");
            attributes["JOINTS_0"] = asset.Accessor(Array.ConvertAll(positions, at => at.Y > 0 ? 1u : 0), "VEC4", 5121);
            attributes["WEIGHTS_0"] =
                asset.Accessor(Array.ConvertAll(positions, at => at.Y > 0 ? new Vector4(0.7f, 0.3f, 0, 0) : Vector4.UnitX), "VEC4");
        });
        asset.Mesh(box, $$"""
            { "pbrMetallicRoughness": { "baseColorTexture": {{asset.Texture(32, (x, y) => new Vector4(x / 32f, y / 32f, 0.5f, 1))}} },
              "occlusionTexture": {{asset.Texture(4, (_, _) => Vector4.One).Replace("}", """, "texCoord": 1 }""")}} }
            """);
        asset.Add("nodes", """{ "name": "box", "mesh": 0, "skin": 0 }""");
        asset.Add("nodes", """{ "name": "hip", "children": [2] }""");
        asset.Add("nodes", """{ "name": "head", "translation": [0, 0.4, 0] }""");
        asset.Json["scenes"]![0]!["nodes"] = new JsonArray(0, 1);
        int unbind = asset.Accessor([Matrix4x4.Identity, Matrix4x4.Identity], "MAT4");
        asset.Add("skins", $$"""{ "joints": [1, 2], "inverseBindMatrices": {{unbind}} }""");
        asset.Add("animations", $$"""
            { "channels": [{ "sampler": 0, "target": { "node": 2, "path": "rotation" } }],
              "samplers": [{ "input": {{asset.Accessor([0f, 1f], "SCALAR")}},
                             "output": {{asset.Accessor([Vector4.UnitW, new Vector4(0.6f, 0, 0, 0.8f)], "VEC4")}} }] }
            """);
        return asset;
    }

    // The packers do not take data URIs.
    private string Saved(Asset asset) => Run(Folder.Write("plain.gltf", asset.Json.ToJsonString()), "", "plain.glb");

    private string Packed(string model, string name, params string[] options)
    {
        string program = Repository.PathOf("tests/node_modules/gltfpack/cli.js");
        OutsideTool.Require(File.Exists(program), "gltfpack (npm ci in tests)");
        return Made(name, OutsideTool.Run("node", ["--liftoff-only", program, "-i", model, "-o", Folder.PathOf(name), .. options]));
    }

    private string Draco(string model) =>
        Made("draco.glb", OutsideTool.Run("draco_transcoder", "-i", model, "-o", Folder.PathOf("draco.glb")));

    private string Made(string name, (int ExitCode, string Output) result)
    {
        Assert.True(result.ExitCode == 0, result.Output);
        return Folder.PathOf(name);
    }
}
