using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Export;

namespace CaLang.Geometry.Tests.Keeping;

public sealed class SceneTests : KeepTest
{
    private const string Paint = "Rule: posY > sizeY / 2 # -> colour(green);";

    /// <summary>Other people's files: some of Assimp's, and every one below the folder that CALANG_ASSETS names.</summary>
    public static TheoryData<string> OutsideFiles =>
    [
        .. "ClearCoat-glTF/ClearCoatTest.gltf textureTransform/TextureTransformTest.gltf simple_skin/simple_skin.gltf cameras/Cameras.gltf"
            .Split(' ').Select(name => "/usr/share/assimp/models/glTF2/" + name),
        .. Environment.GetEnvironmentVariable("CALANG_ASSETS") is { } folder
            ? Directory.GetFiles(folder, "*.gl*", SearchOption.AllDirectories)
            : [],
    ];

    [SkippableTheory]
    [InlineData("out.glb", false)]
    [InlineData("my out#1.gltf", false)]
    [InlineData("out.glb", true)]
    public void With_no_rules_every_part_of_a_file_comes_back(string output, bool bake)
    {
        Options = new ExportOptions { Keep = !bake, Bake = bake };
        (GltfProbe before, GltfProbe after) = Run(Rich("ACME_secrets"), "", output);
        AssertSame(before.Contents(), after.Contents());
        AssertSound();
    }

    [SkippableTheory]
    [MemberData(nameof(OutsideFiles))]
    public void With_no_rules_other_peoples_files_come_back(string path)
    {
        OutsideTool.Require(File.Exists(path), "assimp-testmodels");
        AssertSame(new GltfProbe(path).Contents(), new GltfProbe(Run(path, "")).Contents());
        Assert.Empty(Warnings);
    }

    [SkippableTheory]
    [InlineData("KHR_materials_unlit", 3)]
    [InlineData("ACME_secrets", 4)]
    public void Paint_replaces_one_image_and_leaves_all_else_in_its_place(string extension, int images)
    {
        (GltfProbe before, GltfProbe after) = Run(Rich(extension), Paint);
        foreach (string list in
            (string[])["asset", "nodes", "scenes", "skins", "animations", "cameras", "samplers", "meshes", "accessors", "extras"])
            AssertSame(before.Contents()[list], after.Contents()[list]);
        JsonNode old = before.List("materials")[0], painted = after.List("materials")[0];
        foreach (string member in (string[])["name", "extras", "alphaMode", "doubleSided", "emissiveFactor"])
            AssertSame(old[member], painted[member]);
        Assert.Equal(before.ImageOf(old["occlusionTexture"]!).Data, after.ImageOf(painted["occlusionTexture"]!).Data);
        Assert.Equal(0, (int?)after.List("textures")[(int)painted["pbrMetallicRoughness"]!["baseColorTexture"]!["index"]!]["sampler"]);

        // An extension that we do not know may hold the old image's index.
        Assert.Equal((1, images), (after.List("materials").Length, after.List("images").Length));
        AssertSound();
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData(Paint)]
    public void A_texture_that_cannot_be_decoded_is_one_warning(string rules)
    {
        GltfProbe after = Run(Asset.Cube(Uvs.Apart, asset => $$"""{ "normalTexture": {{asset.Texture([1, 2, 3])}} }"""), rules).After;
        Assert.Null(after.List("materials")[0]["normalTexture"]);
        AssertSound("a texture is left out");
    }

    [SkippableFact]
    public void Maps_with_no_uvs_to_follow_are_one_warning()
    {
        Assert.Equal(12, Run(Asset.Cube(Uvs.Missing, Asset.Plain), "").After.Faces().Count);
        AssertSound("the maps of parts that have no UVs");
    }

    [SkippableFact]
    public void Triangles_of_no_area_stay_through_paint_growth_and_cuts()
    {
        Asset asset = Asset.Cube(Uvs.Swatch, Asset.Plain);
        int line = asset.Accessor<Vector3>([new(0, 0, 0), new(0, 1, 0), new(0, 0.5f, 0), new(0, 1, 0), new(0, 1, 0), new(0, 1, 0)], "VEC3");
        asset.Json["meshes"]![0]!["primitives"]!.AsArray().Add(Asset.Parse($$"""{ "attributes": { "POSITION": {{line}} } }"""));
        GltfProbe after = Run(asset, Paint + "Rule: posX > 20 posZ > 20 # -> off; Rule: # +y{off} -> +y{on};").After;
        Assert.Equal(2, after.Faces().Count(face => face.AreaNormal == default));
        AssertSound();
    }

    [Theory]
    [InlineData("out.obj", "the hierarchy; the skins; the animations; the cameras", "the UVs")]
    [InlineData("out.stl", "the UVs; the maps", "extras")]
    public void What_a_format_cannot_hold_is_named_in_one_warning(string output, string named, string notNamed)
    {
        Run(Folder.Write("model.gltf", Rich("ACME_secrets").Json.ToJsonString()), Paint, output);
        Assert.Contains(named, Assert.Single(Warnings));
        Assert.DoesNotContain(notNamed, Warnings.Single());
    }

    [SkippableFact]
    public void An_obj_keeps_its_objects_and_materials()
    {
        Folder.Write("two.mtl", "newmtl oak\nKd 0.5 0.3 0.1\nnewmtl tin\nKd 1 1 1\nPm 1\nPr 0.25\n");
        string model = Folder.Write(
            "two.obj", "mtllib two.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n"
                + "o door\nusemtl oak\nf 1 3 2\nf 1 2 4\no latch\nusemtl tin\nf 1 4 3\nf 2 3 4\n");
        List<Face> faces = new GltfProbe(Run(model, Paint)).Faces();
        Assert.Equal(["door oak", "door oak", "latch tin", "latch tin"], faces.Select(face => $"{face.Node} {face.Material["name"]}"));
        Assert.All(Face.Spots(faces[2..], 5), spot => Assert.Equal((1, 0.25f), (spot.Metallic, spot.Roughness)));
        AssertSound("no UVs");
    }

    [Fact]
    public void A_texture_beside_the_output_never_replaces_one_of_the_models()
    {
        Asset asset = Asset.Cube(Uvs.Apart, Asset.Plain);
        string image = Folder.Write("out-colour.png", Convert.FromBase64String(asset.Json["images"]![0]!["uri"]!.ToString().Split(',')[1]));
        asset.Json["images"]![0] = Asset.Parse("""{ "uri": "out-colour.png" }""");
        asset.Json["nodes"]![0]!["mesh"] = asset.Mesh(asset.Box(Vector3.Zero, Vector3.One, Uvs.Missing), null);
        byte[] bytes = File.ReadAllBytes(image);
        Assert.Contains("never overwritten", Assert.Throws<InputException>(() => Run(asset, Paint, "out.gltf")).Message);
        Assert.Equal(bytes, File.ReadAllBytes(image));
    }

    private static void AssertSame(JsonNode? expected, JsonNode? actual) =>
        Assert.True(expected is not null && JsonNode.DeepEquals(expected, actual), $"{expected}\n{actual}");

    /// <summary>A cube with one of everything that glTF can hold.</summary>
    private static Asset Rich(string extension)
    {
        var asset = new Asset();
        JsonObject box = asset.Box(Vector3.Zero, Vector3.One, Uvs.Apart, (attributes, positions) =>
        {
            attributes["TEXCOORD_1"] = asset.Accessor(Array.ConvertAll(positions, position => position.AsVector2()), "VEC2");
            attributes["_WEAR"] = asset.Accessor(Array.ConvertAll(positions, position => position.Z), "SCALAR");
            attributes["JOINTS_0"] = asset.Accessor(new uint[24], "VEC4", 5121);
            attributes["WEIGHTS_0"] = asset.Accessor(Array.ConvertAll(positions, _ => Vector4.UnitX), "VEC4");
            attributes.AsObject().Remove("TANGENT");
        });
        box["targets"] = JsonNode.Parse($$"""[{ "POSITION": {{box["attributes"]!["POSITION"]}} }]""");
        string colour = asset.Texture(96, (x, y) => new Vector4(x / 96f, y / 96f, 0, 0.5f));
        string shade = asset.Texture(8, (x, _) => new(x / 8f));
        asset.Texture(2, (_, _) => Vector4.One);
        asset.Json["textures"]![0]!["sampler"] = asset.Add("samplers", """{ "magFilter": 9729, "wrapS": 33071, "name": "edge" }""");
        asset.Mesh(box, $$"""
            { "name": "glass", "extras": { "index": 7 }, "alphaMode": "BLEND", "doubleSided": true, "emissiveFactor": [0.1, 0, 0],
              "pbrMetallicRoughness": { "baseColorTexture": {{colour}} },
              "occlusionTexture": {{shade.Replace("}", """, "texCoord": 1 }""")}},
              "extensions": { "{{extension}}": { } } }
            """);
        asset.Json["extensionsUsed"] = new JsonArray(extension);
        asset.Json["extras"] = Asset.Parse("""{ "huge": 12345678901234567890, "nothing": null, "none": [] }""");
        asset.Add("nodes", """{ "name": "</script>\"é", "mesh": 0, "skin": 0, "extras": [1] }""");
        asset.Add("nodes", """{ "name": "rig", "children": [2] }""");
        asset.Add("nodes", """{ "name": "bone" }""");
        asset.Add("nodes", """{ "camera": 0, "translation": [0, 0, 9] }""");
        asset.Json["scenes"] = JsonNode.Parse("""[{ "name": "main", "nodes": [0, 1] }, { "nodes": [3] }]""");
        asset.Add("skins", """{ "joints": [2] }""");
        asset.Add("cameras", """{ "type": "perspective", "perspective": { "yfov": 1, "znear": 0.1 } }""");
        asset.Add("animations", $$"""
            { "name": "hop", "channels": [{ "sampler": 0, "target": { "node": 2, "path": "translation" } }],
              "samplers": [{ "input": {{asset.Accessor([0f, 1f], "SCALAR")}},
                             "output": {{asset.Accessor([Vector3.Zero, Vector3.UnitY], "VEC3")}} }] }
            """);
        return asset;
    }
}
