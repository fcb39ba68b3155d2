using CaLang.Geometry.Images;
using CaLang.Geometry.Selecting;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>Rules together with the model, inputs and images that they run on. It can be started any number of times.</summary>
public sealed class Job
{
    internal const string NothingToRunOn =
        "The rules have nothing to run on. Give them a model, or declare a grid in them: grid 128, 128, 128";

    private readonly RuleProgram program;
    private readonly Model? model;
    private readonly WorkContext context;
    private readonly Model[] inputs;
    private readonly NumberTable[][] images;

    /// <summary>Reads the program's inputs and images.</summary>
    /// <param name="program">The rules.</param>
    /// <param name="model">What they start from; null for the program's empty grid.</param>
    /// <param name="context">Serves this and all that the job does later.</param>
    /// <exception cref="InputException">A file cannot be read, or there is neither a model nor a grid.</exception>
    public Job(RuleProgram program, Model? model = null, WorkContext? context = null)
    {
        if (model is null && program.Grid is null)
            throw new InputException(NothingToRunOn);
        (this.program, this.model, this.context) = (program, model, context ?? WorkContext.Default);
        images = [.. program.Ir.Images.Select(image => ChannelsOf(ImageReader.Read(image.Path)))];
        inputs = [.. program.Ir.Inputs.Select(input => Model.Read(input.Path, context))];
    }

    /// <summary>How models become volumes. The program's own grid and skin take the place of any given here.</summary>
    public LoadOptions Load { get; init; } = new();

    /// <summary>What is <c>selected</c> at the start.</summary>
    public IReadOnlyList<Selection> Selections { get; init; } = [];

    /// <summary>Every file that the job was made from.</summary>
    internal IEnumerable<string> SourceFiles =>
        program.SourceFiles
            .Concat(inputs.Append(model).SelectMany(each => each?.SourceFiles ?? []))
            .Concat(Selections.Select(each => each.SourceFile).OfType<string>());

    private LoadOptions Options => Load with { Grid = program.Grid ?? Load.Grid, Skin = program.Ir.Skin ?? Load.Skin };

    /// <summary>The cells as they are before any rule runs.</summary>
    /// <exception cref="InputException">An option is out of range, or the volume would not fit in memory.</exception>
    public Volume CreateVolume()
    {
        Volume volume = model?.ToVolume(Options, context) ?? new Volume(program.Grid!.Value);
        Selection.Apply(Selections, volume, model, context);
        return volume;
    }

    /// <summary>A run that is ready to step, on <paramref name="volume"/> or else on a new one from <see cref="CreateVolume"/>.</summary>
    /// <inheritdoc cref="CreateVolume" path="/exception"/>
    public Simulation Start(RunOptions? options = null, Volume? volume = null)
    {
        volume ??= CreateVolume();
        return new Simulation(program.Ir, volume, LoadInputs(volume), options, context);
    }

    /// <summary>Starts, runs to the end, and gives the result.</summary>
    /// <inheritdoc cref="CreateVolume" path="/exception"/>
    public Volume Run(RunOptions? options = null)
    {
        using Simulation simulation = Start(options);
        simulation.Run();
        return simulation.Volume;
    }

    internal RunInputs LoadInputs(Volume main) => new([.. inputs.Select(input => input.ToVolumeLike(main, Options, context))], images);

    private static NumberTable[] ChannelsOf(RgbaImage image) => [.. Enumerable.Range(0, 3).Select(channel =>
    {
        float[] entries = new float[image.Width * image.Height];
        for (int pixel = 0; pixel < entries.Length; pixel++)
            entries[pixel] = image.Pixels[4 * pixel + channel] / 255f;
        return new NumberTable(entries, image.Width, image.Height);
    })];
}
