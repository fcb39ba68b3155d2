using System.CommandLine;
using CaLang.Geometry;

namespace CaLang.Cli.Arguments;

/// <summary>The options that decide a run's cells, which <c>run</c>, <c>view</c> and <c>search</c> share.</summary>
internal sealed class JobArguments
{
    private readonly RuleArguments rules = new();
    private readonly EngineArguments engine = new();
    private readonly ModelArguments models = new();

    public void AddTo(Command command)
    {
        rules.AddTo(command);
        engine.AddTo(command);
        models.AddTo(command);
    }

    /// <summary>Leaves out the options that need rules.</summary>
    public void AddForConverting(Command command) => models.AddTo(command);

    public JobOptions Read(string[] paths, ParseResult given, Terminal terminal)
    {
        (List<RuleFile> files, string? model) = rules.Sort(paths, given);
        return ReadForConverting(model, given) with { Rules = files, Compile = rules.Read(given, terminal), Run = engine.Read(given) };
    }

    public JobOptions ReadForConverting(string? model, ParseResult given) =>
        new() { ModelPath = model, Load = models.Load(given), Selections = models.Selections(given) };
}
