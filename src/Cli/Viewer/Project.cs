using CaLang.Binding;
using CaLang.Geometry;
using CaLang.Geometry.Selecting;
using CaLang.Runtime;
using CaLang.Syntax;

namespace CaLang.Cli.Viewer;

/// <summary>What the command line fixed: the files, and the options that the page has no control for.</summary>
/// <param name="Files">The rules.</param>
/// <param name="ModelPath">Null for the rules' own grid.</param>
/// <param name="Words">The same files and options, as they were typed.</param>
internal sealed record Project(IReadOnlyList<RuleFile> Files, string? ModelPath, IReadOnlyList<string> Words)
{
    public required CompileOptions Compiling { get; init; }

    public required LoadOptions Load { get; init; }

    public required RunOptions Running { get; init; }

    public required IReadOnlyList<Selection> Selections { get; init; }

    /// <summary>The most bytes that a timeline may spend on past changes.</summary>
    public required long HistoryBudget { get; init; }

    /// <summary>The files that rules read, or would if they were there.</summary>
    public static IEnumerable<string> FilesOf(Compilation compilation) =>
        compilation.Binder.Loader.Files.SelectMany(file => file.Statements).OfType<UseSyntax>()
            .Where(use => !use.IsLibrary).Select(use => FileLoader.PathOf(use.Target))
            .Concat(compilation.Program?.SourceFiles ?? compilation.Binder.Program.Resources.TableFiles);

    /// <summary>Compiles with those settings that the rules have not overtaken, and returns them too.</summary>
    public (Compilation Compilation, Dictionary<string, string> Applied) Compile(Settings settings)
    {
        var applied = settings.Params.ToDictionary(each => each.Key, each => each.Value.Value);
        if (settings.Params.Values.Any(setting => setting.Replaces is not null))
        {
            var declared = new Compilation(Files, Compiling).Binder.Loader.Files.SelectMany(file => file.Statements).OfType<ParamSyntax>()
                .ToLookup(param => param.Name.Name, param => param.Value.Span.Text);
            foreach ((string name, Setting setting) in settings.Params)
            {
                if (setting.Replaces is { } replaced && !declared[name].Contains(replaced))
                    applied.Remove(name);
            }
        }

        return (new Compilation(Files, Compiling with { Settings = applied }), applied);
    }

    /// <summary>Confining a run to nothing would change nothing, so it waits for a selection.</summary>
    public bool IsConfined(Settings settings) =>
        settings.OnlySelected && (settings.Dabs.Count + Selections.Count > 0 || Model.CarriesStates(ModelPath ?? ""));

    /// <summary>The arguments of the <c>calang run</c> that gives the same cells.</summary>
    public List<string> RunArguments(Settings settings)
    {
        List<string> words = ["run", .. Words];
        if (settings.Resolution != new LoadOptions().Resolution)
            words.AddRange(["--resolution", FormattableString.Invariant($"{settings.Resolution}")]);
        if (settings.Seed != 0)
            words.AddRange(["--seed", FormattableString.Invariant($"{settings.Seed}")]);
        words.AddRange(settings.Params.SelectMany(each => (string[])["--set", $"{each.Key}={each.Value.Value}"]));
        words.AddRange(settings.Dabs.SelectMany(dab => (string[])["--select", dab.ToString()]));
        return IsConfined(settings) ? [.. words, "--only-selected"] : words;
    }
}
