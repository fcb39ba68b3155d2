using CaLang.Editing;
using CaLang.Geometry;
using CaLang.Geometry.Selecting;

namespace CaLang.Cli.Viewer;

/// <summary>What the viewer was started on.</summary>
/// <param name="Given">The command line's job. The page's <see cref="Settings"/> take the place of some of its options.</param>
/// <param name="Pipeline">Serves every run and export.</param>
/// <param name="HistoryBudget">The most bytes that a recording may spend on past changes.</param>
internal sealed record Project(JobOptions Given, Pipeline Pipeline, long HistoryBudget)
{
    /// <summary>The job that the page shows, and that an export runs.</summary>
    public JobOptions OptionsFor(Settings settings)
    {
        JobOptions job = Given with
        {
            Compile = Given.Compile with { Settings = settings.Params.ToDictionary(each => each.Key, each => each.Value.Value) },
            Load = settings.Resolution is { } resolution ? Given.Load with { Resolution = resolution, CellSize = null } : Given.Load,
            Selections = [.. Given.Selections, .. settings.Dabs.Select(dab => Selection.Parse(dab.ToString()))],
        };

        // Confining a run to nothing would change nothing, so it waits for a selection.
        return job with { Run = Given.Run with { Seed = settings.Seed, OnlySelected = settings.OnlySelected && job.MayHaveSelection } };
    }

    /// <summary>Compiles the files as they are now. It returns the settings too, less those that the rules have overtaken.</summary>
    public (Compilation Compilation, Settings Applied) Compile(Settings settings)
    {
        Pipeline.ForgetChangedFiles();
        if (settings.Params.Values.Any(setting => setting.Replaces is not null))
        {
            ILookup<string, string> declared =
                ParamControl.DeclarationsIn(Pipeline.Compile(OptionsFor(settings with { Params = settings.Params.Clear() })));
            IEnumerable<string> overtaken = settings.Params
                .Where(each => each.Value.Replaces is { } replaced && !declared[each.Key].Contains(replaced)).Select(each => each.Key);
            settings = settings with { Params = settings.Params.RemoveRange(overtaken) };
        }

        return (Pipeline.Compile(OptionsFor(settings)), settings);
    }
}
