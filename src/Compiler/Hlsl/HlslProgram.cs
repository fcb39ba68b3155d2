using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>What decides the number of threads in a dispatch.</summary>
internal enum Threads
{
    One,
    EachTile,

    /// <summary>The entries in the tables of the channels that rules write.</summary>
    EachWrittenEntry,

    /// <summary>Indirect.</summary>
    EachLiveCell,

    /// <summary>Indirect.</summary>
    EachWish,
}

/// <summary>One of the dispatches of a pass. With no kernel named, it is the pass's own.</summary>
internal sealed record Stage(string? Kernel, Threads Threads)
{
    /// <summary>Where the counts of groups are in the arguments buffer, in bytes; null for a direct dispatch.</summary>
    public int? ArgumentsOffset => Threads switch { Threads.EachLiveCell => 0, Threads.EachWish => 16, _ => null };
}

/// <summary>A program as compute shaders: a kernel for each pass, and the kernels that every program shares.</summary>
internal sealed class HlslProgram
{
    public const int GroupSize = 128;

    /// <summary>Groups are dispatched in rows of this many, since devices limit each dimension.</summary>
    public const int GroupsInRow = 16384;

    /// <summary>The words of the constants that the host works out. The <see cref="PassSettings"/> and then the steps follow.</summary>
    public const int HostWords = 20;

    public const int ArgumentWords = 8;
    public const int StatusWords = 8;

    private readonly CancellationToken cancellation;

    public HlslProgram(IrProgram program, HlslOptions options)
    {
        (Layout, cancellation) = (new HeapLayout(program, options), options.Cancellation);
        Settings = [.. Passes().Select(pass => new PassSettings(pass, Layout))];
        StepCount = 4 * KernelWriter.StepRows(program.Passes);
    }

    /// <summary>The dispatches of every pass, in order. Each must see all that the one before it wrote.</summary>
    public static Stage[] Stages { get; } =
    [
        new("select.hlsl", Threads.EachTile),
        new("plan.hlsl", Threads.One),
        new(null, Threads.EachLiveCell),
        new("plan.hlsl", Threads.One),
        new("reserve.hlsl", Threads.EachWish),
        new("grow.hlsl", Threads.EachWrittenEntry),
        new("apply.hlsl", Threads.EachWish),
        new("finish.hlsl", Threads.One),
    ];

    /// <summary>The same for a host that limits the work in a submission, as meter.hlsl describes.</summary>
    public static Stage[] MeteredStages { get; } = [Stages[0], new("meter.hlsl", Threads.One), .. Stages[1..]];

    public HeapLayout Layout { get; }

    /// <summary>By <see cref="Pass.Index"/>.</summary>
    public PassSettings[] Settings { get; }

    public int StepCount { get; }

    public int ConstantWords => HostWords + PassSettings.Length + StepCount;

    public static string KernelOf(Pass pass) => $"pass{pass.Index}.hlsl";

    /// <summary>Files of the folder Shaders, by name.</summary>
    public static Dictionary<string, string> Embedded(IEnumerable<string> names) => names.ToDictionary(name => name, Embedded);

    /// <summary>The files that kernels include, by name.</summary>
    public Dictionary<string, string> Includes(HeapBanks banks) => new()
    {
        ["layout.hlsli"] = Embedded("layout.hlsli"),
        ["numbers.hlsli"] = Embedded("numbers.hlsli"),
        ["cells.hlsli"] = Embedded("cells.hlsli").Replace(ChannelFunctions.Marker, ChannelFunctions.OfNumbers(Layout)),
        ["heap.hlsli"] = banks.ToHlsl(),
    };

    /// <summary>Every kernel, by file name. The entry point of each is <c>main</c>.</summary>
    public Dictionary<string, string> Kernels() => Kernels(Stages);

    /// <summary>The same for <see cref="MeteredStages"/>.</summary>
    public Dictionary<string, string> MeteredKernels() => Kernels(MeteredStages);

    /// <summary>All that another host needs, by file name.</summary>
    public Dictionary<string, string> Files()
    {
        const string Consequence = "on the processor, so another host cannot run these rules from shaders. '--engine gpu' can.";
        if (Layout.Program.Passes.FirstOrDefault(pass => pass.Resurfaces)?.Source is { } source)
            throw InputException.InFile(source.Source.Path, source.Line, $"'resurface' runs {Consequence}");
        if (Layout.Program.Surveys.Select(each => Layout.Program.States[each.State]).FirstOrDefault() is { } survey)
            throw new InputException($"'{survey}' is measured {Consequence}");
        return Includes(HeapBanks.One).Concat(Kernels()).Append(new("manifest.json", Manifest.Of(this))).ToDictionary();
    }

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(HlslProgram).Assembly.GetManifestResourceStream($"shaders/{name}")!);
        return reader.ReadToEnd();
    }

    private Dictionary<string, string> Kernels(Stage[] stages) => Embedded(stages.Select(stage => stage.Kernel).OfType<string>().Distinct())
        .Concat(Passes().Where(pass => !pass.Resurfaces).Select(pass =>
            KeyValuePair.Create(KernelOf(pass), new KernelWriter(pass, Layout, Settings[pass.Index].IsContested).Write())))
        .ToDictionary();

    private IEnumerable<Pass> Passes()
    {
        foreach (Pass pass in Layout.Program.Passes)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return pass;
        }
    }
}
