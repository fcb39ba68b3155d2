using CaLang.Geometry.Jobs;
using CaLang.Geometry.Selecting;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>Rules together with the model, inputs and images that they run on. It can be started any number of times.</summary>
public sealed class Job
{
    internal const string NothingToRunOn =
        "The rules have nothing to run on. Give them a model, or declare a grid in them: grid 128, 128, 128";

    private readonly RuleProgram program;
    private readonly Model[] inputs;
    private readonly NumberTable[][] images;

    /// <summary>Reads the program's inputs and images.</summary>
    /// <param name="program">The rules.</param>
    /// <param name="model">What they start from; null for the program's empty grid.</param>
    /// <param name="context">Serves this and all that the job does later.</param>
    /// <exception cref="InputException">A file cannot be read, or there is neither a model nor a grid.</exception>
    public Job(RuleProgram program, Model? model = null, WorkContext? context = null)
        : this(program, model, new FileCache(), context ?? WorkContext.Default)
    {
    }

    internal Job(RuleProgram program, Model? model, FileCache files, WorkContext context)
    {
        if (model is null && program.Grid is null)
            throw new InputException(NothingToRunOn);
        (this.program, Model, Context) = (program, model, context);
        images = [.. program.Ir.Images.Select(image => files.ImageAt(image.Path, context))];
        inputs = [.. program.Ir.Inputs.Select(input => files.ModelAt(input.Path, context))];
    }

    /// <summary>How models become volumes. The program's own grid and skin take the place of any given here.</summary>
    public LoadOptions Load { get; init; } = new();

    /// <summary>What is <c>selected</c> at the start.</summary>
    public IReadOnlyList<Selection> Selections { get; init; } = [];

    internal Model? Model { get; }

    internal WorkContext Context { get; }

    /// <summary>Every file that the job was made from.</summary>
    internal IEnumerable<string> SourceFiles =>
        program.SourceFiles
            .Concat(inputs.Append(Model).SelectMany(each => each?.SourceFiles ?? []))
            .Concat(Selections.Select(each => each.SourceFile).OfType<string>());

    /// <summary>The inputs and images themselves, to tell whether another job has the same.</summary>
    internal IEnumerable<object> InputsAndImages => [.. inputs, .. images];

    /// <summary>The program, compiled for the scale that the cells will have.</summary>
    internal RuleProgram Fitted
    {
        get => field ??= FittedTo(program, Model, Load, Context);
        init;
    }

    /// <summary><see cref="Load"/>, with the program's own grid, skin and names.</summary>
    internal LoadOptions FinalLoad => Load with
    {
        Grid = program.Grid ?? Load.Grid,
        Skin = Fitted.Ir.Skin ?? (Load.Skin > Fitted.Ir.KnownDepth ? Load.Skin : Fitted.Ir.KnownDepth ?? Load.Skin),
        HiddenFinishes = Channel.Finishes.Where(finish => Fitted.Ir.VolumeStates.Contains(finish.Word))
            .Aggregate(ChannelSet.None, (hidden, finish) => hidden | ChannelSet.Of(finish)),
    };

    /// <summary>The cells as they are before any rule runs.</summary>
    /// <exception cref="InputException">An option is out of range, or the volume would not fit in memory.</exception>
    public Volume CreateVolume() => Select(Voxelise(Context), Context);

    /// <summary>A run that is ready to step, on <paramref name="volume"/> or else on a new one from <see cref="CreateVolume"/>.</summary>
    /// <inheritdoc cref="CreateVolume" path="/exception"/>
    public Simulation Start(RunOptions? options = null, Volume? volume = null) =>
        Start(StartOn(volume ?? CreateVolume()), options, Context);

    /// <summary>Starts, runs to the end, and gives the result.</summary>
    /// <inheritdoc cref="CreateVolume" path="/exception"/>
    public Volume Run(RunOptions? options = null)
    {
        using Simulation simulation = Start(options);
        simulation.Run();
        return simulation.Volume;
    }

    internal static RuleProgram FittedTo(RuleProgram program, Model? model, LoadOptions load, WorkContext context) =>
        !program.ReadsScale ? program : program.For(
            model?.ScaleFor(load with { Grid = program.Grid ?? load.Grid }, context) ?? ScaleOfGrid(program, load));

    /// <summary>Where every run begins. It changes the start's volume.</summary>
    internal Simulation Start(JobStart start, RunOptions? options, WorkContext context) =>
        new(Fitted.For(start.Volume.Scale).Ir, start.Volume, start.Inputs, options, context);

    internal JobStart StartOn(Volume volume) => new(volume, LoadInputs(volume, Context));

    internal Volume Voxelise(WorkContext context)
    {
        Volume volume = Model?.ToVolume(FinalLoad, context) ?? new Volume(program.Grid!.Value) { Scale = ScaleOfGrid(program, Load) };
        foreach (string wanted in Fitted.Ir.VolumeStates.Except(volume.StateNames))
        {
            if (volume.StateNames.FirstOrDefault(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is { } brought)
                context.Warn($"{Model!.Name}: its state '{brought}' is not the rules' '{wanted}', which starts at 0. Capitals count.");
        }

        return volume;
    }

    internal Volume Select(Volume volume, WorkContext context)
    {
        Selection.Apply(Selections, volume, Model, context);
        return volume;
    }

    internal RunInputs LoadInputs(Volume main, WorkContext context) =>
        new([.. inputs.Select(input => input.ToVolumeLike(main, FinalLoad, context))], images);

    private static ModelScale ScaleOfGrid(RuleProgram program, LoadOptions load) =>
        VolumeLayout.OfGrid(program.Grid ?? throw new InputException(NothingToRunOn)).ScaleFor(load.CellSize);
}
