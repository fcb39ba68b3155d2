using System.CommandLine;
using CaLang.Geometry;

namespace CaLang.Cli.Arguments;

/// <summary>The rule files of a command, and the options that bear on compiling them.</summary>
internal sealed class RuleArguments
{
    private readonly Option<int?> steps = Options.Whole(
        "--steps", 0, int.MaxValue, "How many times each file runs, unless it is given as FILE.ca:N. The default is 1.");
    private readonly Option<MoveFrame?> frame =
        Options.Choice<MoveFrame>("--frame", "What +x, +y and +z mean outside tangent and world blocks. The default is world.");
    private readonly Option<string[]> settings =
        Options.Repeated("--set", "NAME=VALUE", "Give a param another value. rust.amount is one effect's or file's.");
    private readonly Option<string[]> inputs =
        Options.Repeated("--input", "NAME=PATH", "Read an input, an image or a table from another file.");
    private readonly Option<int?> skin =
        Options.Whole("--skin", 1, Limits.SkinDepth, "Write only the cells within this depth of the starting surface.");

    public void AddTo(Command command) => command.AddAll(steps, frame, settings, inputs, skin);

    /// <summary>Leaves out the options that need a model's surface.</summary>
    public void AddForGrids(Command command) => command.AddAll(steps, settings, inputs);

    /// <summary>Tells effects and rule files, either of which may end in :N, from the model.</summary>
    public (List<RuleFile> Files, string? Model) Sort(string[] paths, ParseResult given)
    {
        var files = new List<RuleFile>();
        var others = new List<string>();
        foreach (string path in paths)
        {
            int end = path.LastIndexOf(':');
            if (HoldsRules(path))
                files.Add(new RuleFile(path) { Steps = given.GetValue(steps) ?? 1 });
            else if (end < 0 || !HoldsRules(path[..end]) || JobOptions.IsModel(path) || Path.GetPathRoot(path)?.Length > end)
                others.Add(path);
            else
                files.Add(new RuleFile(path[..end])
                {
                    Steps = Options.ParseWhole(path[(end + 1)..], 0, int.MaxValue)
                        ?? throw new UsageException($"In '{path}', a number of steps should follow the colon."),
                });
        }

        if (files.Count == 0)
            throw new UsageException(
                "Name at least one effect, or rule file ending in .ca. To save a model with no rules, use calang convert.");
        return others.Count <= 1
            ? (files, others.FirstOrDefault())
            : throw new UsageException($"A run has one model, but '{others[0]}' and '{others[1]}' are both given. Rule files end in .ca.");
    }

    public CompileOptions Read(ParseResult given, Terminal terminal) => new()
    {
        Frame = given.GetValue(frame) ?? MoveFrame.World,
        Settings = LastOfEach(given, settings, terminal),
        Inputs = LastOfEach(given, inputs, terminal),
        Skin = given.GetValue(skin),
        ConfinedTo = given.ConfinedTo(),
    };

    // A bare name is an effect or a file of rules, since a model's format needs an extension.
    private static bool HoldsRules(string path) =>
        path.EndsWith(".ca", StringComparison.OrdinalIgnoreCase) || new RuleFile(path).IsBareName;

    private static Dictionary<string, string> LastOfEach(ParseResult given, Option<string[]> option, Terminal terminal)
    {
        var values = new Dictionary<string, string>();
        foreach (IGrouping<string, string> each in given.Pairs(option).GroupBy(pair => pair.Name, pair => pair.Value))
        {
            values[each.Key] = each.Last();
            if (each.Distinct().Count() > 1)
                terminal.Warn($"{option.Name} gives '{each.Key}' the values {string.Join(", ", each)}. The last wins: {each.Last()}.");
        }

        return values;
    }
}
