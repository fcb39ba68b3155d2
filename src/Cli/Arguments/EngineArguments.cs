using System.CommandLine;
using System.Globalization;
using CaLang.Runtime;

namespace CaLang.Cli.Arguments;

/// <summary>The options that bear on running rules.</summary>
internal sealed class EngineArguments
{
    private readonly Option<long?> seed = Seed();
    private readonly Option<EngineKind?> engine = Options.Choice<EngineKind>("--engine", "What runs the rules. All give the same cells.");
    private readonly Option<bool> onlySelected = Options.Flag("--only-selected", "Change nothing outside the selection.");

    public static Option<long?> Seed() => Options.Parsed<long>(
        "--seed", "N", "Decides every random draw. The default is 0.", "a whole number",
        text => long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number) ? number : null);

    public static Option<int?> Threads() =>
        Options.Whole("--threads", 1, 1024, "The most threads to use. The default is one for each core.");

    public void AddTo(Command command) => command.AddAll(seed, engine, onlySelected);

    public RunOptions Read(ParseResult given) => new()
    {
        Seed = given.GetValue(seed) ?? 0,
        Engine = given.GetValue(engine) ?? EngineKind.Auto,
        OnlySelected = given.GetValue(onlySelected),
    };
}
