using System.Numerics;
using System.Text;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class GltfTests : ReaderTest
{
    private const string Cubes = """
        "meshes":[{"primitives":[{"attributes":{"POSITION":4},"material":0}]},{"primitives":[{"attributes":{"POSITION":4},"material":1}]}],
        "materials":[{"name":"hull","pbrMetallicRoughness":{"baseColorFactor":[1,0,0,1]}},{"name":"sail"}],
        """;

    [Fact]
    public void An_embedded_texture_is_not_flipped() => AssertShowsQuarters(Glb(Samples.TexturedSquare()));

    [Fact]
    public void Buffers_and_images_may_be_files_or_data()
    {
        byte[] glb = Samples.Glb(Samples.TexturedSquare(), Quarters());
        int length = BitConverter.ToInt32(glb, 12);
        string json = Encoding.UTF8.GetString(glb, 20, length).Replace("\"bufferView\":7", "\"uri\":\"my%20map.png\"");
        string buffer = Folder.Write("a.bin", glb[(28 + length)..]), image = Folder.Write("My Map.png", Quarters());

        Model model = Read("a.gltf", json.Replace("\"buffers\":[{", "\"buffers\":[{\"uri\":\"a.bin\","));

        AssertShowsQuarters(model);
        Assert.Equal([buffer, image], model.SourceFiles.Skip(1), StringComparer.OrdinalIgnoreCase);
        AssertShowsQuarters(Read("a.gltf",
            json.Replace("\"buffers\":[{", $"\"buffers\":[{{\"uri\":\"data:;base64,{Convert.ToBase64String(glb[(28 + length)..])}\",")));
        Assert.Equal("a.gltf: its buffer 'b.bin' was not found.",
            Refusal("a.gltf", json.Replace("\"buffers\":[{", "\"buffers\":[{\"uri\":\"b.bin\",")));
    }

    [SkippableTheory]
    [InlineData("data/a.dat", null, true)]
    [InlineData("../shared/a.BIN", null, true)]
    [InlineData("../model2/notes.txt", null, false)]
    [InlineData("a.bin", "../private/notes.txt", false)]
    [InlineData("a.dat", "../shared/a.bin", true)]
    public void A_buffer_outside_the_models_folder_must_be_a_bin(string uri, string? linkTarget, bool isRead)
    {
        Skip.If(linkTarget is not null && OperatingSystem.IsWindows(), "Links need a privilege there.");
        byte[] glb = Samples.Glb(Samples.TexturedSquare(), Quarters());
        int length = BitConverter.ToInt32(glb, 12);
        string json = Encoding.UTF8.GetString(glb, 20, length).Replace("\"buffers\":[{", $"\"buffers\":[{{\"uri\":\"{uri}\",");
        Directory.CreateDirectory(Folder.PathOf("model"));
        Folder.Write($"model/{linkTarget ?? uri}", glb[(28 + length)..]);
        if (linkTarget is not null)
            File.CreateSymbolicLink(Folder.PathOf($"model/{uri}"), linkTarget);

        if (isRead)
            AssertShowsQuarters(Read("model/a.gltf", json));
        else
            Assert.Contains($"its buffer '{uri}' lies outside the model's folder and is not a .bin", Refusal("model/a.gltf", json));
    }

    [Fact]
    public void A_texture_transform_applies()
    {
        // The specification's own example: the lower left quarter of the image, turned.
        Volume volume = At(8, Glb(Samples.TexturedSquare("""
            "extensions":{"KHR_texture_transform":{"offset":[0,1],"rotation":1.57079632679,"scale":[0.5,0.5]}},
            """)));

        Assert.All(new Int3[] { new(2, 2, 0), new(5, 5, 0), new(2, 5, 0) }, position => Assert.Equal(Blue, volume.GetColour(position)));
    }

    [Fact]
    public void Vertex_colours_and_factors_are_linear()
    {
        Model model = Glb("""
            "meshes":[{"primitives":[{"attributes":{"POSITION":0,"COLOR_0":3},"indices":2,"material":0}]}],
            "materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,0.5,0,1]}}]
            """);

        Assert.True(Vector3.Distance(new Vector3(0.735f, 0.537f, 0), At(4, model).GetColour(default)) < 0.01f);
    }

    [Fact]
    public void Nested_and_mirrored_instances_keep_their_places_and_materials()
    {
        Volume volume = At(24, Glb(Cubes + """
            "scenes":[{"nodes":[0]}],"nodes":[{"translation":[5000000,0,0],"scale":[2,2,2],"children":[1,2]},{"mesh":0},{"mesh":1,"translation":[3,0,0],"scale":[-1,1,1]}]
            """));

        Assert.Equal(2 * 8 * 8 * 8, volume.CountCells());
        Assert.Equal(new Placement(5_000_000, 0, 0, 0.25, false), volume.Layout.Placement);
        Assert.Equal(["hull", "sail"], volume.MaterialNames);
        Assert.Equal([(Red, 1), (Vector3.One, 2)], new Int3[] { new(7, 4, 4), new(16, 4, 4) }.Select(
            at => (volume.GetColour(at), (int)volume.Materials[volume.Layout.CellAt(at)])));
    }

    [Fact]
    public void A_skinned_mesh_follows_its_joints()
    {
        Model model = Glb("""
            "scenes":[{"nodes":[0,1]}],"nodes":[{"mesh":0,"skin":0,"scale":[9,9,9]},{"scale":[2,1,1]}],"skins":[{"joints":[1]}],
            "meshes":[{"primitives":[{"attributes":{"POSITION":0,"JOINTS_0":5,"WEIGHTS_0":6},"indices":2}]}]
            """);

        Assert.Equal(new Vector3(2, 1, 0), model.Mesh!.Positions[2]);
    }

    [Fact]
    public void A_bad_image_is_only_a_warning()
    {
        Assert.Equal(Vector3.One, At(4, Read("a.glb", Samples.Glb(Samples.TexturedSquare(), Quarters()[..50]))).GetColour(default));
        Assert.Contains("a texture is left out. 'image 0'", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("\"extensionsRequired\":[\"ACME_shapes\"]", "it needs an extension ('ACME_shapes')")]
    [InlineData("\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"children\":[1]},{\"children\":[0]}]", "node 0 is inside itself")]
    [InlineData("\"nodes\":[{\"mesh\":7}]", "the file is damaged")]
    [InlineData("\"nodes\":[{]", "a.glb(5): this is not valid JSON")]
    public void What_cannot_be_read_is_named(string members, string message) =>
        Assert.Contains(message, Refusal("a.glb", Samples.Glb(Cubes + members, [])));

    private Model Glb(string members) => Read("a.glb", Samples.Glb(members, Quarters()));
}
