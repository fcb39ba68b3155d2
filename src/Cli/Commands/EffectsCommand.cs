using System.CommandLine;
using System.Text;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Diagnostics;

namespace CaLang.Cli.Commands;

/// <summary><c>calang effects</c>.</summary>
internal sealed class EffectsCommand : ICommand
{
    private readonly Argument<string?> name =
        new("NAME") { Description = "The effect whose params to list.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> folder =
        Options.Text("--output", "DIR", "Write the effect's source into this folder, or with no NAME, that of each.", "-o");
    private readonly Option<bool> json = Options.Flag("--json", "Print the effects and their params as one JSON object.");

    public void Define(Command command)
    {
        command.Add(name);
        command.AddAll(folder, json);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        Effect? chosen = given.GetValue(name) is { } wanted ? UsageException.Guard(() => Effect.Named(wanted)) : null;
        IReadOnlyList<Effect> effects = chosen is null ? Effect.All : [chosen];
        string? written = given.GetValue(folder) is { } destination ? Write(effects, destination) : null;
        terminal.Out.WriteLine(given.GetValue(json) ? ToJson(effects) : written ?? (chosen is null ? List() : Describe(chosen)));
        return ExitCode.Success;
    }

    private static string List() => string.Concat(Effect.All.GroupBy(effect => effect.Family).Select(family =>
            $"{family.Key}\n{Columns([.. family.Select(effect => new[] { effect.Name.PadRight(11), effect.Summary })])}\n"))
        + "\ncalang effects NAME lists its params. Try: calang run moss dirt MODEL --keep";

    private static string Describe(Effect effect) =>
        $"{effect.Name}: {effect.Summary}\n\n"
        + Columns([.. effect.Params.Select(each => new[] { each.Name, each.Default, RangeOf(each), each.Help })])
        + $"\n\ncalang run {effect.Name} MODEL --keep --set {effect.Name}.amount=0.7";

    private static string RangeOf(EffectParam param) =>
        param is { Minimum: { } least, Maximum: { } most } ? $"{Words.Number(least)}..{Words.Number(most)}" : param.Control.Kind;

    private static string Columns(List<string[]> rows) => string.Join('\n', rows.Select(row =>
        string.Concat(row.Select((cell, column) => "  " + cell.PadRight(rows.Max(other => other[column].Length)))).TrimEnd()));

    private static string ToJson(IReadOnlyList<Effect> effects) => Json.Write(json => json.WriteObjects("effects", effects, effect =>
    {
        json.WriteString("name", effect.Name);
        json.WriteString("family", effect.Family);
        json.WriteString("summary", effect.Summary);
        json.WriteObjects("params", effect.Params, param =>
        {
            json.WriteString("name", param.Name);
            json.WriteString("type", param.Control.Kind);
            if (param is { Minimum: { } least, Maximum: { } most })
            {
                json.WriteNumber("default", float.Parse(param.Default, System.Globalization.CultureInfo.InvariantCulture));
                json.WriteNumber("minimum", least);
                json.WriteNumber("maximum", most);
            }
            else
            {
                json.WriteString("default", param.Default);
            }

            json.WriteString("help", param.Help);
        });
    }));

    private static string Write(IReadOnlyList<Effect> effects, string folder)
    {
        if (folder == "")
            throw new UsageException("Name the folder to write into, with -o DIR.");
        List<(string Path, byte[] Bytes)> files =
            [.. effects.Select(effect => (Path.Combine(folder, $"{effect.Name}.ca"), Encoding.UTF8.GetBytes(effect.Source)))];
        BundledFiles.Write(files, "effect");
        return Terminal.Printable($"Wrote {string.Join(", ", files.Select(file => file.Path))}.");
    }
}
