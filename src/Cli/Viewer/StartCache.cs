using CaLang.Geometry;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Viewer;

/// <summary>What every run starts from. It is shared, so run on a clone of the volume.</summary>
internal sealed record Start(Model? Model, Volume Volume, RunInputs Inputs, IReadOnlyList<string> Warnings);

/// <summary>Reads and voxelises again only when a file or an option that bears on it has changed.</summary>
internal sealed class StartCache(string? modelPath, FileWatch watch)
{
    private Kept<Model?>? model;
    private Kept<Volume>? volume;
    private Kept<RunInputs>? inputs;

    /// <summary>How many volumes have been made.</summary>
    public int Voxelised { get; private set; }

    /// <exception cref="InputException">A file cannot be read, or the volume would not fit.</exception>
    public Start For(RuleProgram program, LoadOptions load, WorkContext context)
    {
        Model? read = Fetch(ref model, "", context, work =>
            modelPath is null ? (null, []) : Model.Read(modelPath, work) is var made ? (made, made.SourceFiles) : default);
        Volume cells = Fetch(ref volume, (read, load, program.Grid, program.Ir.Skin), context, work =>
        {
            Voxelised++;
            return (new Job(program, read, work) { Load = load }.CreateVolume(), []);
        });
        string paths = $"{string.Join('\0', program.Ir.Inputs)}\0{string.Join('\0', program.Ir.Images)}";
        RunInputs loaded = Fetch(ref inputs, (cells, paths), context, work =>
        {
            var job = new Job(program, read, work) { Load = load };
            IEnumerable<string> named = program.Ir.Inputs.Concat(program.Ir.Images).Select(file => file.Path);
            return (job.LoadInputs(cells), job.SourceFiles.Except(program.SourceFiles).Concat(named));
        });
        return new Start(read, cells, loaded, [.. model!.Warnings, .. volume!.Warnings, .. inputs!.Warnings]);
    }

    private T Fetch<T>(ref Kept<T>? kept, object key, WorkContext context, Func<WorkContext, (T Value, IEnumerable<string> Files)> make)
    {
        if (kept is not null && kept.Key.Equals(key) && kept.Files.TrueForAll(file => file.IsCurrent))
            return kept.Value;
        kept = null;
        var warnings = new System.Collections.Concurrent.ConcurrentQueue<string>();
        (T value, IEnumerable<string> files) = make(context with { Warning = warnings.Enqueue });
        kept = new Kept<T>(key, value, [.. files.Select(FileStamp.Of)], [.. warnings]);
        watch.Add(files);
        return value;
    }

    private sealed record Kept<T>(object Key, T Value, List<FileStamp> Files, List<string> Warnings);
}
