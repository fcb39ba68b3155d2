using CaLang.Geometry.Export;
using static System.FormattableString;

namespace CaLang.Geometry.Jobs;

/// <summary>Turns options back into a <c>calang run</c>. Defaults, and <see cref="JobOptions.Extras"/>, are left out.</summary>
internal static class RunCommandLine
{
    /// <summary>The command as it would be typed on this system: in PowerShell on Windows, and elsewhere in a POSIX shell.</summary>
    public static string ForThisSystem(JobOptions job) => Join(WordsOf(job), forPowerShell: OperatingSystem.IsWindows());

    /// <summary>A line in which every word stays one word, and nothing is expanded.</summary>
    public static string Join(IEnumerable<string> words, bool forPowerShell = false) =>
        string.Join(' ', words.Select(word => Quote(word, forPowerShell)));

    public static List<string> WordsOf(JobOptions job) =>
    [
        "calang", "run",
        .. job.Rules.Select(file => WordOf(file with { Path = PathWord(file.Path) })),
        .. job.ModelPath is { } model ? [PathWord(model)] : Array.Empty<string>(),
        .. WordsOf(OptionsOf(job)),

        // It changes no result, so a search does not store it.
        .. job.Compile.ConfinedTo is { } folder ? ["--confine", PathWord(folder)] : Array.Empty<string>(),
    ];

    public static IEnumerable<string> WordsOf(IEnumerable<(string Option, string? Value)> options) =>
        options.SelectMany(each => each.Value is null ? [each.Option] : new[] { each.Option, each.Value });

    public static string WordOf(RuleFile file) => file.Steps == 1 ? file.Path : Invariant($"{file.Path}:{file.Steps}");

    /// <summary>Each option with its value; null for a flag. Stored searches hold these, so the spellings never change.</summary>
    public static IEnumerable<(string Option, string? Value)> OptionsOf(JobOptions job) =>
    [
        .. ByName(job.Compile.Settings).Select(each => Setting(each.Key, each.Value)),
        .. ByName(job.Compile.Inputs).Select(each => ("--input", $"{each.Key}={each.Value}")),
        .. Changed("--frame", job, each => each.Compile.Frame),
        .. Changed("--skin", job, each => each.Compile.Skin),
        .. Changed("--only-selected", job, each => each.Run.OnlySelected),
        .. Changed("--resolution", job, each => each.Load.Resolution),
        .. Changed("--cell-size", job, each => each.Load.CellSize),
        .. Changed("--margin", job, each => each.Load.Margin),
        .. Changed("--up", job, each => OverridesUp(each) ? "y" : each.Load.Up),
        .. Changed("--fill", job, each => each.Load.Fill),
        .. Changed("--terrain-height", job, each => each.Load.TerrainHeight),
        .. job.Selections.Select(selection => ("--select", selection.ToString())),
        .. Changed("--seed", job, each => each.Run.Seed),
        .. Changed("--engine", job, each => each.Run.Engine),
        .. Changed("--triangles", job, each => each.Export.Triangles is ExportOptions.AllTriangles ? "all" : each.Export.Triangles),
        .. Changed("--texture-size", job, each => each.Export.TextureSize),
        .. Changed("--surface", job, each => each.Export.Surface),
        .. Changed("--keep", job, each => each.Export.Keep),
        .. Changed("--bake", job, each => each.Export.Bake),
        .. Changed("--unwrap", job, each => each.Export.Unwrap),
        .. Changed("--occlusion", job, each => each.Export.Occlusion),
        .. Changed("--occlusion-reach", job, each => each.Export.OcclusionReach),
        .. Changed("--map-size", job, each => each.Export.Maps.Size is var (width, height) ? Invariant($"{width}x{height}") : null),
        .. Changed("--map-smooth", job, each => each.Export.Maps.Smoothing),
        .. Changed("--point-scale", job, each => each.Export.Maps.PointScale is var (least, most) ? Invariant($"{least},{most}") : null),
        .. Changed("--point-align", job, each => each.Export.Maps.PointAlignment),
        .. Changed("--picture-size", job, each => Invariant($"{each.Export.Picture.Width}x{each.Export.Picture.Height}")),
        .. Changed("--view", job, each => Invariant($"{each.Export.Picture.Azimuth},{each.Export.Picture.Elevation}")),
        .. Changed("--eye", job, each => each.Export.Picture.Eye is { } eye ? Invariant($"{eye.X},{eye.Y},{eye.Z}") : null),
        .. Changed("--haze", job, each => each.Export.Picture.Eye?.Haze),
        .. Changed("--sky", job, each => Invariant($"{(each.Export.Picture.Eye ?? new(0, 0, 0)).Sky:x6}")),
        .. Changed("--lamp", job, each => each.Export.Picture.Eye?.Lamp),
        .. Changed("--cut", job, each => each.Export.Picture.Cut),
        .. Changed("--transparent", job, each => each.Export.Picture.Transparent),
        .. job.Outputs.Select(path => ("-o", PathWord(path))),
    ];

    public static (string Option, string? Value) Setting(string param, string value) => ("--set", $"{param}={value}");

    private static IEnumerable<KeyValuePair<string, string>> ByName(IReadOnlyDictionary<string, string> pairs) =>
        pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal);

    private static (string, string?)[] Changed(string option, JobOptions job, Func<JobOptions, object?> valueOf) => valueOf(job) switch
    {
        var value when Equals(value, valueOf(new JobOptions())) => [],
        true => [(option, null)],
        var value => [(option, Invariant($"{value}").ToLowerInvariant())],
    };

    // Only an FBX file has an up axis of its own. With any other, stored searches leave y out.
    private static bool OverridesUp(JobOptions job) =>
        job.Load.ChosenUp == UpAxis.Y && job.ModelPath?.EndsWith(".fbx", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A path that cannot be taken for an option.</summary>
    private static string PathWord(string path) => path.StartsWith('-') ? "./" + path : path;

    // zsh expands a word that starts with =, and PowerShell makes a list of one with a comma.
    private static string Quote(string word, bool forPowerShell)
    {
        string plain = forPowerShell ? @"_-+=.:/\" : "_-+=.:/,";
        return word is [not '=', ..] && word.All(letter => char.IsAsciiLetterOrDigit(letter) || plain.Contains(letter))
            ? word
            : $"'{word.Replace("'", forPowerShell ? "''" : @"'\''", StringComparison.Ordinal)}'";
    }
}
