using System.Collections.Immutable;
using System.Globalization;
using CaLang.Cli.Arguments;
using CaLang.Editing;
using CaLang.Geometry;

namespace CaLang.Cli.Viewer;

/// <summary>One touch of the brush: a sphere in the model's own units, so that it holds at every resolution.</summary>
internal sealed record Dab(double X, double Y, double Z, double Radius)
{
    /// <summary>As <c>--select</c> takes it.</summary>
    public override string ToString() => FormattableString.Invariant($"sphere:{X},{Y},{Z},{Radius}");
}

/// <summary>A value for a param.</summary>
/// <param name="Value">As <c>--set</c> takes it.</param>
/// <param name="Replaces">What the rules said when it was chosen. Once they say something else, they win. Null always holds.</param>
internal sealed record Setting(string Value, string? Replaces);

/// <summary>What the page asks to be different. Null leaves a thing alone, but a param with no value goes back to the rules' own.</summary>
internal sealed record Edit(
    string? Seed = null, string? Resolution = null, bool? OnlySelected = null, Dab[]? Dabs = null,
    string? Param = null, string? Value = null);

/// <summary>All that the page can change about a run. Each is an option of <c>calang run</c> too.</summary>
/// <remarks>The resolution is null for as long as <c>--cell-size</c> decides it.</remarks>
internal sealed record Settings(long Seed, int? Resolution, bool OnlySelected, ImmutableSortedDictionary<string, Setting> Params)
{
    public IReadOnlyList<Dab> Dabs { get; init; } = [];

    /// <summary>Where the page starts.</summary>
    public static Settings From(JobOptions job) => new(
        job.Run.Seed, job.Load.CellSize is null ? job.Load.Resolution : null, job.Run.OnlySelected,
        job.Compile.Settings.ToImmutableSortedDictionary(each => each.Key, each => new Setting(each.Value, null), StringComparer.Ordinal));

    /// <exception cref="InputException">A value is not one that its option takes.</exception>
    public Settings With(Edit edit, IEnumerable<ParamControl> controls)
    {
        if (edit.Dabs?.Any(dab => dab is not { Radius: > 0 } || !double.IsFinite(dab.X + dab.Y + dab.Z + dab.Radius)) == true)
            throw new InputException("A dab needs a place and a radius above 0.");
        return this with
        {
            Seed = edit.Seed is null ? Seed
                : long.TryParse(edit.Seed, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long seed) ? seed
                : throw new InputException($"The seed is a whole number, not '{edit.Seed}'."),
            Resolution = edit.Resolution is null ? Resolution : Options.ParseWhole(edit.Resolution, 1, Limits.Resolution)
                ?? throw new InputException($"The resolution is a whole number from 1 to {Limits.Resolution}, not '{edit.Resolution}'."),
            OnlySelected = edit.OnlySelected ?? OnlySelected,
            Dabs = edit.Dabs ?? Dabs,
            Params = edit.Param is null ? Params
                : string.IsNullOrWhiteSpace(edit.Value) ? Params.Remove(edit.Param)
                : Params.SetItem(edit.Param, new Setting(edit.Value.Trim(), DeclarationOf(edit.Param))),
        };

        string DeclarationOf(string name) =>
            controls.FirstOrDefault(control => control.Name == name)?.Declared ?? throw new InputException($"No param is called '{name}'.");
    }
}
