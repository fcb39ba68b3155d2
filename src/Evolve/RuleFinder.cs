using System.Text;
using CaLang.Diagnostics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Jobs;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;
using CaLang.Text;
using static System.FormattableString;

namespace CaLang.Geometry.Discovery;

/// <summary>An <see cref="Runtime.Discovery.Evolution"/> from one model to another, whose result can be saved as a rule file.</summary>
public sealed class RuleFinder
{
    internal const int MostStates = LifeRule.MostStates;

    private readonly string startName;
    private readonly string goalName;
    private readonly LoadOptions load;
    private readonly bool wraps;

    /// <summary>Loads the start as a run would, and the goal into the same space. Two meshes keep their sizes and places.</summary>
    /// <exception cref="InputException">A model cannot be loaded, an option is out of range, or space wraps but has no grid.</exception>
    public RuleFinder(Model start, Model goal, LoadOptions? load = null, EvolutionOptions? options = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(goal);
        (startName, goalName, wraps) = (start.Name, goal.Name, options?.Wrap ?? false);
        (this.load, context) = ((load ?? new LoadOptions()) with { Frames = false }, context ?? WorkContext.Default);
        if (wraps && this.load.Grid is null)
            throw new InputException("Only a grid can wrap. Give one, such as --grid 100,100,100.");
        Volume first = start.ToVolume(this.load, context);
        Evolution = new Evolution(first, LoadGoal(goal, first, context), options, context);
    }

    /// <summary>The search, to step or run.</summary>
    public Evolution Evolution { get; }

    /// <summary>Writes the best rule so far as a <c>.ca</c> file to run on the start. It appears whole or not at all.</summary>
    /// <exception cref="InvalidOperationException">No rule has been tried yet.</exception>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public void Save(string path)
    {
        FoundRule best = Evolution.Best ?? throw new InvalidOperationException("No rule has been tried yet.");
        string command = RunCommandLine.Join(
            RunCommandLine.WordsOf(new JobOptions { Rules = [new RuleFile(path)], ModelPath = startName, Load = load }));
        List<string> lines = [Comment($"Turns {startName} into {goalName}: {Describe(best)}."), Comment(command), ""];
        if (load.Grid is { } grid)
            lines.Add(Invariant($"grid {grid.X}, {grid.Y}, {grid.Z}{(wraps ? " wrap" : "")}"));
        lines.AddRange([Invariant($"param steps = {best.Steps}"), "", "repeat steps {", $"    life(\"{best.Rule}\");", "}", ""]);

        OutputSet.Save((path, Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }

    /// <summary>Reads the models, and finds before any slow work whether the rule could be saved at <paramref name="output"/>.</summary>
    internal static RuleFinder Open(
        string startPath, string goalPath, string output, LoadOptions load, EvolutionOptions options, WorkContext context)
    {
        OutputSet.CheckWritable(output);
        (Model start, Model goal) = (Model.Read(startPath, context), Model.Read(goalPath, context));
        InputGuard.Check([output], start.SourceFiles.Concat(goal.SourceFiles));
        return new RuleFinder(start, goal, load, options, context);
    }

    // Rounded down, so that only an exact rule shows 100%.
    internal static string Describe(FoundRule found) => Invariant($"likeness {Math.Floor(found.Likeness * 10_000) / 100:0.##}%")
        + $"{(found.Steps == 0 ? " with no rule" : $" after {Words.Count(found.Steps, "step")}")}, "
        + $"{Words.Count(found.WrongCells, "cell")} wrong";

    // A line break in a file's name would end the comment, and the rest would be rules.
    private static string Comment(string text) =>
        "// " + string.Concat(text.Select(letter => char.IsControl(letter) || LineEnds.Any.Contains(letter) ? '\uFFFD' : letter));

    private Volume LoadGoal(Model goal, Volume start, WorkContext context)
    {
        // Cells that never were a mesh have no units in which to place one, so then the grid does it.
        if (load.Grid is not null && (goal.Mesh is null || start.Layout.Placement == Placement.Cells))
            return goal.ToVolume(load, context);

        Volume volume = goal.ToVolumeLike(start, load, context);
        var space = new CellBox(default, start.Space.Size);
        bool fits = goal.Mesh is { } mesh
            ? MeshFit.Place(mesh, start.Layout) is ({ } box, _)
                && space.Contains(box.Min) && space.Contains(box.Min + box.Size - new Int3(1))
            : goal.ToVolume(load, context).CountCells() == volume.CountCells();
        if (!fits)
        {
            context.Warn($"{goal.Name}: part of the goal lies outside space and is left out. "
                + (load.Grid is null ? "A larger --margin gives it room." : "Lower --resolution, or use --margin in place of --grid."));
        }

        return volume;
    }
}
