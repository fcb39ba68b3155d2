using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Loading;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Selecting;
using CaLang.Runtime;
using CaLang.Runtime.Engines.Gpu;

namespace CaLang.Geometry;

/// <summary>All that <c>calang run</c> can be told: what a <see cref="Pipeline"/> reads, runs and saves.</summary>
public sealed record JobOptions
{
    /// <summary>The rule files, in the order they run. With none, the model is only converted.</summary>
    public IReadOnlyList<RuleFile> Rules { get; init; } = [];

    /// <summary>The model's file; null if the rules declare a grid.</summary>
    public string? ModelPath { get; init; }

    /// <summary>What the rules are compiled with.</summary>
    public CompileOptions Compile { get; init; } = new();

    /// <summary>How the model becomes cells. <see cref="LoadOptions.Frames"/> is decided by what the rules and outputs need.</summary>
    public LoadOptions Load { get; init; } = new();

    /// <summary>What is <c>selected</c> at the start.</summary>
    public IReadOnlyList<Selection> Selections { get; init; } = [];

    /// <summary>What the rules are run with.</summary>
    public RunOptions Run { get; init; } = new();

    /// <summary>How meshes and pictures are made. <see cref="ExportOptions.Original"/> is filled in where it is needed.</summary>
    public ExportOptions Export { get; init; } = new();

    /// <summary>The files to write, each in the format of its extension.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>Maps, lists of points and animations to write too. Each job records an animation afresh.</summary>
    public IReadOnlyList<ExtraOutput> Extras { get; init; } = [];

    internal static IEnumerable<string> OutputExtensions => Exporter.Formats.Extensions;

    /// <summary>Whether the cells will be looked at, and so need every channel, whatever the rules read.</summary>
    internal bool IsInspected { get; init; }

    /// <summary>Whether <see cref="Outputs"/> is our choice and not the user's, so that an empty result is no error.</summary>
    internal bool HasUsualOutput { get; private init; }

    /// <summary>The name of an output, without an extension, when the user gives none.</summary>
    internal string UsualName => string.Join('-', Rules.Select(file => file.Path).Distinct().TakeLast(4).Prepend(ModelPath)
        .OfType<string>().Select(Path.GetFileNameWithoutExtension));

    /// <summary>Whether anything can be <c>selected</c> at the start.</summary>
    internal bool MayHaveSelection => Selections.Count > 0 || ModelMayHaveStates;

    internal bool ModelMayHaveStates => ModelFormat is { CarriesStates: true };

    internal InputFormat? ModelFormat => ModelPath is null ? null : InputFormat.Of(ModelPath);

    /// <summary>Whether a path is of a format that <see cref="ModelPath"/> can have.</summary>
    internal static bool IsModel(string path) => InputFormat.Of(path) is not null;

    internal JobOptions WithUsualOutput() => this with { Outputs = [UsualName + ".glb"], HasUsualOutput = true };

    /// <summary>Finds what would stop the rules from starting, without reading a file.</summary>
    internal void CheckRun()
    {
        if (Run.Engine == EngineKind.Gpu)
            GpuEngine.CheckInstalled();
        if (Run.OnlySelected && !MayHaveSelection)
            throw InputException.InOptions("--only-selected needs a selection. Give one with --select.");
    }

    /// <summary>Refuses outputs that cannot be written, or that would overwrite one of <paramref name="inputs"/>.</summary>
    internal void CheckOutputs(IEnumerable<string> inputs)
    {
        Export.Check();
        List<string> files = Exporter.FilesOf(Outputs, Export, Extras);
        InputGuard.Check(files, inputs);
        OutputSet.CheckWritable(files);
    }
}
