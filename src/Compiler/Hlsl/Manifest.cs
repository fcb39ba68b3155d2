using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>Writes manifest.json, which tells a host how to run a program's shaders. docs/gpu.md describes it.</summary>
internal static partial class Manifest
{
    private const int Version = 1;

    private static readonly (string Name, string Type, int Words)[] HostConstants =
    [
        ("Size", "int3", 3), ("Tables", "uint", 1), ("Origin", "int3", 3), ("HeapBlocks", "uint", 1), ("Start", "int3", 3),
        ("PassNumber", "uint", 1), ("StartSize", "int3", 3), ("Serial", "uint", 1), ("Seed", "uint2", 2), ("LastSerial", "uint", 1),
        ("FirstGroup", "uint", 1),
    ];

    public static string Of(HlslProgram shaders)
    {
        (HeapLayout layout, IrProgram program) = (shaders.Layout, shaders.Layout.Program);
        var manifest = new JsonObject
        {
            ["version"] = Version,
            ["entryPoint"] = "main",
            ["grid"] = program.Grid is { } grid ? List([grid.Size.X, grid.Size.Y, grid.Size.Z]) : null,
            ["skin"] = program.Skin,
            ["buffers"] = new JsonArray(
                Buffer("Constants", "b0", shaders.ConstantWords),
                Buffer("Arguments", "u1", HlslProgram.ArgumentWords),
                Buffer("Status", "u2", HlslProgram.StatusWords),
                Buffer("Heap0", $"u{HeapBanks.FirstRegister}", null)),
            ["constants"] = Constants(shaders),
            ["dataEnd"] = layout.DataEnd,
            ["lookups"] = List(program.Tables.Index(), table => Lookup(table.Index, table.Item, program)),
            ["shapes"] = List(layout.Shapes, shape => new JsonObject
            {
                ["name"] = shape.Key.Name,
                ["address"] = shape.Value,
                ["words"] = List(shape.Key.Offsets.Select(offset => (int)HeapLayout.Pack(offset))),
            }),
            ["channels"] = List(layout.Channels.Index(), channel => Describe(channel.Item, channel.Index, layout)),
            ["dispatches"] = List(HlslProgram.Stages, stage => WithoutNulls(new JsonObject
            {
                ["kernel"] = stage.Kernel ?? "pass",
                ["threads"] = Word(stage.Threads),
                ["argumentsOffset"] = stage.ArgumentsOffset,
            })),
            ["passes"] = List(program.Passes, pass => WithoutNulls(new JsonObject
            {
                ["kernel"] = HlslProgram.KernelOf(pass),
                ["file"] = Path.GetFileName(pass.Source.Source.Path),
                ["line"] = pass.Source.Line,
                ["settings"] = List(shaders.Settings[pass.Index].Words),
                ["upkeep"] = pass.Role.IsUpkeep ? true : null,
            })),
            ["schedule"] = Schedule(program.Schedule),
        };

        // A number to a line would bury everything else.
        string text =
            manifest.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", MaxDepth = 16 * Limits.Nesting });
        return ListOfNumbers().Replace(text,
            list => $"[{string.Join(' ', list.Groups[1].Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))}]") + "\n";
    }

    [GeneratedRegex(@"\[\n([-+0-9.E,\n ]+)\]")]
    private static partial Regex ListOfNumbers();

    private static string Word<T>(T name) where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(name.ToString());

    private static JsonArray List(IEnumerable<int> numbers) => List(numbers, number => number);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> describe) => new([.. items.Select(describe)]);

    private static JsonObject WithoutNulls(JsonObject described)
    {
        described.Where(property => property.Value is null).ToList().ForEach(property => described.Remove(property.Key));
        return described;
    }

    private static JsonObject Buffer(string name, string register, int? words) =>
        WithoutNulls(new JsonObject { ["name"] = name, ["register"] = register, ["bytes"] = 4 * words });

    private static JsonArray Constants(HlslProgram shaders)
    {
        (string Name, string Type, int Words)[] all =
        [
            .. HostConstants,
            ("settings", $"int[{PassSettings.Length}]", PassSettings.Length),
            ("Steps", $"float[{shaders.StepCount}]", shaders.StepCount),
        ];
        return List(all.Index(), each => new JsonObject
        {
            ["name"] = each.Item.Name,
            ["type"] = each.Item.Type,
            ["offset"] = 4 * all.Take(each.Index).Sum(before => before.Words),
        });
    }

    private static JsonObject Lookup(int index, TableSpec table, IrProgram program) => WithoutNulls(new JsonObject
    {
        ["name"] = table.Name,
        ["address"] = HeapLayout.LookupsAddress + HeapLayout.WordsPerLookup * index,
        ["values"] = table.Entries is { } entries ? List(entries, entry => entry) : null,
        ["image"] = table.Entries is null ? Path.GetFileName(program.Images[table.Image].Path) : null,
        ["part"] = table.Entries is null ? "rgb"[table.Channel].ToString() : null,
    });

    private static JsonObject Describe(Field field, int number, HeapLayout layout) => WithoutNulls(new JsonObject
    {
        ["kind"] = field.Channel.Name,
        ["name"] = layout.Program.NameOf(field),
        ["input"] = field.Volume == 0 ? null : layout.Program.Inputs[field.Volume - 1].Name,
        ["hidden"] = field.IsState && layout.Program.Hidden.ContainsKey(field.Index) ? true : null,
        ["bits"] = layout.BitsOf(field),
        ["written"] = number < layout.WrittenChannels,
    });

    private static JsonArray Schedule(IReadOnlyList<ScheduleNode> nodes) => List(nodes, node => node is Repeat repeat
        ? new JsonObject
        {
            ["repeat"] = repeat.Count,
            ["step"] = repeat.Depth,
            ["untilStable"] = repeat.UntilStable,
            ["untilEdge"] = repeat.UntilEdge,
            ["body"] = Schedule(repeat.Body),
        }
        : (JsonNode)((Pass)node).Index);
}
