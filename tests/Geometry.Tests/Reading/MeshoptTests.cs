using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Holds our decoder to meshoptimizer's, on what its encoder makes.</summary>
public sealed class MeshoptTests : ReaderTest
{
    private static readonly Lazy<(JsonNode Layout, byte[] Packed, byte[] Plain)[]> Cases = new(() =>
    {
        OutsideTool.Require(Directory.Exists(Repository.PathOf("tests/node_modules/meshoptimizer")), "meshoptimizer (npm ci in tests)");
        (int exitCode, string output) = OutsideTool.Run("node", Repository.PathOf("tests/meshopt-cases.mjs"));
        Assert.True(exitCode == 0, output);
        return [.. JsonNode.Parse(output)!.AsArray().Select(each =>
            (each!["layout"]!, Convert.FromBase64String((string)each["packed"]!), Convert.FromBase64String((string)each["plain"]!)))];
    });

    [SkippableFact]
    public void Every_mode_version_and_filter_gives_what_the_reference_does()
    {
        Assert.Equal(18, Cases.Value.Length);
        foreach ((JsonNode layout, byte[] packed, byte[] plain) in Cases.Value)
        {
            var view = new MeshoptView(packed, layout);
            Assert.True(view.IsPlausible);

            // The specification lets the other filters be one step out.
            int size = (int)layout["byteStride"]! / 4;
            if ((string?)layout["filter"] is "NONE" or "EXPONENTIAL")
                Assert.Equal(plain, view.Unpack());
            else
                Assert.All(Parts(plain, size).Zip(Parts(view.Unpack(), size)), pair => Assert.InRange(pair.First - pair.Second, -1, 1));
        }

        static IEnumerable<int> Parts(byte[] bytes, int size) =>
            bytes.Chunk(size).Select(part => part[0] + (part.ElementAtOrDefault(1) << 8));
    }

    [SkippableFact]
    public void Damaged_data_gives_as_many_bytes_or_a_cause()
    {
        var random = new Random(1);
        foreach ((JsonNode layout, byte[] packed, byte[] plain) in Cases.Value)
        {
            foreach (int length in (int[])[0, 1, packed.Length - 1, .. Enumerable.Range(0, 10).Select(_ => random.Next(packed.Length))])
                Assert.Throws<InvalidDataException>(() => new MeshoptView(packed[..length], layout).Unpack());
            for (int trial = 0; trial < 30; trial++)
            {
                byte[] damaged = [.. packed];
                damaged[random.Next(2) == 0 ? random.Next(packed.Length) : packed.Length - 1 - random.Next(20)] = (byte)random.Next(256);
                Exception? failure = Record.Exception(() => Assert.Equal(plain.Length, new MeshoptView(damaged, layout).Unpack().Length));
                Assert.True(failure is null or InvalidDataException, $"{layout}: {failure}");
            }
        }
    }

    [Theory]
    [InlineData("INDICES", 2, 3, "")]
    [InlineData("INDICES", 2, 4, "it ends too early")]
    [InlineData("INDICES", 2, 2, "it has bytes left over")]
    [InlineData("INDICES", 2, 500_000_000, "it claims more than its bytes can hold")]
    [InlineData("INDICES", 2, -3, "it claims more than its bytes can hold")]
    [InlineData("INDICES", 3, 3, "its mode is unknown, or does not suit its stride")]
    [InlineData("STRIPS", 2, 3, "its mode is unknown")]
    public void A_view_must_be_what_its_json_says(string mode, int stride, int count, string cause)
    {
        // The indices 0, 1 and 2, each as its step from the last, and the tail.
        string packed = Convert.ToBase64String([0xd1, 0, 4, 4, 0, 0, 0, 0]);
        string corners = Convert.ToBase64String(Samples.Bytes<float>(0, 0, 0, 1, 0, 0, 0, 2, 0));
        string json = $$"""
            { "asset": { "version": "2.0" }, "extensionsRequired": ["EXT_meshopt_compression"],
              "buffers": [{ "uri": "gone.bin" }, { "uri": "data:;base64,{{packed}}" }, { "uri": "data:;base64,{{corners}}" }],
              "bufferViews": [{ "buffer": 2, "byteLength": 36 }, { "buffer": 0, "byteLength": 6, "extensions": { "EXT_meshopt_compression":
                { "buffer": 1, "byteLength": 8, "mode": "{{mode}}", "byteStride": {{stride}}, "count": {{count}} } } }],
              "accessors": [{ "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3 },
                { "bufferView": 1, "componentType": 5123, "type": "SCALAR", "count": 3 }],
              "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1 }] }] }
            """;

        if (cause == "")
            Assert.Equal([0, 1, 2], Read("a.gltf", json).Mesh!.Triangles);
        else
            Assert.StartsWith($"a.gltf: the meshopt data of buffer view 1 is damaged: {cause}", Refusal("a.gltf", json));
    }
}
