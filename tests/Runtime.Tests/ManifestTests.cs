using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>A second host, which knows only the emitted files and what docs/gpu.md says of them.</summary>
public class ManifestTests
{
    private const string Rules = """
        grid 20, 16, 16 wrap x
        table chance(2) = [0.01, 0.6]
        Rule: off # -> on [chance(0)];
        repeat 2 { Rule: off # count(faces, on) == step + 1 -> on +x{on} [chance(1)]; }
        """;

    private const uint Tiles = 2, HeapWords = 1 << 18;

    [SkippableFact]
    public void The_manifest_is_enough_to_run_the_shaders()
    {
        TestGpu.Require();
        Ir.IrProgram program = RuleProgram.Parse(Rules).Ir;
        Dictionary<string, string> files = new HlslProgram(program, HlslOptions.For(program)).Files();
        JsonNode manifest = JsonNode.Parse(files["manifest.json"])!;
        using var device = new VulkanDevice();
        Dictionary<string, string> Ending(string end) =>
            files.Where(file => file.Key.EndsWith(end, StringComparison.Ordinal)).ToDictionary();
        Dictionary<string, int> kernels = ShaderCompiler.FindAll()[0]
            .Compile(Ending(".hlsl"), Ending(".hlsli"), ShaderCache.OfUser(), WorkContext.Default)
            .ToDictionary(kernel => kernel.Key, kernel => device.Load(kernel.Value));
        foreach (JsonNode buffer in Items(manifest["buffers"]))
            device.Resize(((string)buffer["register"]!)[1] - '0', (int?)buffer["bytes"] / 4 ?? (int)HeapWords);

        (uint[] heap, uint tables, uint top) = EmptyHeap(manifest);
        device.Write(3, 0, heap);
        device.Write(2, 0, [0, 0, 0, top, 0, 0, 0, 0]);
        uint[] constants = new uint[(int)manifest["buffers"]![0]!["bytes"]! / 4];
        Span<uint> Constant(string name) =>
            constants.AsSpan((int)Items(manifest["constants"]).Single(each => (string)each["name"]! == name)["offset"]! / 4);
        Words(manifest["grid"]).CopyTo(Constant("Size"));
        Words(manifest["grid"]).CopyTo(Constant("StartSize"));
        (Constant("Tables")[0], Constant("HeapBlocks")[0]) = (tables, HeapWords / 128);
        Walk(manifest["schedule"]);

        device.Read(3, 0, heap);
        Volume expected = Runs.Run(Rules, EngineKind.Simd);
        Assert.InRange(expected.CountCells(), 300, 3000);
        Assert.Equal(Runs.Box(expected.Space.Size).Where(expected.IsOn), Runs.Box(expected.Space.Size).Where(cell =>
        {
            int index = (cell.Z * 16 + cell.Y) * 16 + cell.X % 16;
            return (heap[(heap[tables + 3 * (Tiles + 1) + cell.X / 16] & ~127u) + index / 32] >> (index % 32) & 1) != 0;
        }));

        void Walk(JsonNode? schedule)
        {
            foreach (JsonNode node in Items(schedule))
            {
                for (int round = 0; node is JsonObject && round < (int)node["repeat"]!; round++)
                {
                    Constant("Steps")[(int)node["step"]!] = BitConverter.SingleToUInt32Bits(round);
                    Walk(node["body"]);
                }

                if (node is JsonValue)
                    Run(manifest["passes"]![(int)node]!);
            }
        }

        void Run(JsonNode pass)
        {
            Constant("PassNumber")[0] = Constant("Serial")[0]++;
            Words(pass["settings"]).CopyTo(Constant("settings"));
            device.Write(0, 0, constants);
            device.Run(
                [.. Items(manifest["dispatches"]).Select(each => new Dispatch(
                    kernels[(string)((string)each["kernel"]! == "pass" ? pass : each)["kernel"]!], 0, (1, 1),
                    (int?)each["argumentsOffset"]))],
                constants.Length);
        }
    }

    private static IEnumerable<JsonNode> Items(JsonNode? list) => list!.AsArray().OfType<JsonNode>();

    private static uint[] Words(JsonNode? list) => [.. Items(list).Select(word => (uint)(int)word)];

    // No cell is on, so every channel may as well be all 0.
    private static (uint[] Heap, uint Tables, uint Top) EmptyHeap(JsonNode manifest)
    {
        uint[] heap = new uint[HeapWords];
        uint next = (uint)manifest["dataEnd"]!;
        foreach (JsonNode shape in Items(manifest["shapes"]))
            Words(shape["words"]).CopyTo(heap, (int)shape["address"]!);
        foreach (JsonNode lookup in Items(manifest["lookups"]))
        {
            ((uint[])[next, (uint)lookup["values"]!.AsArray().Count, 1]).CopyTo(heap, (int)lookup["address"]!);
            foreach (JsonNode value in Items(lookup["values"]))
                heap[next++] = BitConverter.SingleToUInt32Bits((float)value);
        }

        uint tables = next;
        next += 3 * (Tiles + 1);
        foreach (JsonNode channel in Items(manifest["channels"]))
        {
            for (int tile = 0; tile <= Tiles; tile++)
                heap[next++] = 4 * (uint)BitOperations.Log2((uint)channel["bits"]!);
        }

        return (heap, tables, (next + 127) / 128);
    }
}
