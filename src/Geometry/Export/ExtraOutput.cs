using CaLang.Diagnostics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Writing;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Maps;

/// <summary>An output that its extension alone cannot name. An <see cref="Exporter"/> saves it along with the others.</summary>
public sealed class ExtraOutput
{
    private static readonly string[] BuiltInStates = ["state", Volume.SelectedState];

    private readonly Action<Exporter, OutputSet, string> write;

    private ExtraOutput(string path, string what, string extension, string? state, Action<Exporter, Stream> write)
        : this(path, (source, files, _) => files.Write(path, file => write(source, file)))
    {
        ExtensionOf(path, what, extension);
        StatesAmong = _ => state is null ? [] : [state];
    }

    private ExtraOutput(string path, Action<Exporter, OutputSet, string> write) => (Path, this.write) = (path, write);

    /// <summary>The file to write, or the folder of <see cref="Maps"/>.</summary>
    public string Path { get; }

    /// <summary>Whether it is a folder of textures, whose names are not known until they are made.</summary>
    internal bool IsFolder { get; private init; }

    /// <summary>Whether it is painted in the UVs of <see cref="ExportOptions.Original"/>.</summary>
    internal bool NeedsOriginal { get; private init; }

    /// <summary>Whether it holds normals, which come from the cells' tangent frames.</summary>
    internal bool NeedsFrames { get; private init; }

    /// <summary>What must be shown each round, if it is an animation.</summary>
    internal Animation? Animation { get; private init; }

    /// <summary>The states that it reads, given those that there are.</summary>
    private Func<string[], IEnumerable<string>> StatesAmong { get; init; } = _ => [];

    /// <summary>The file that goes beside it, if any.</summary>
    private Func<MapOptions, string?> Companion { get; init; } = _ => null;

    /// <summary>
    /// Each column's height in 16 bits, from black at the lowest to white at the highest: a PNG, whose comment gives those two
    /// heights, or a little-endian .r16 or .raw. A raw or resized map has a .json beside it that gives its size and place.
    /// </summary>
    /// <exception cref="InputException">The path does not end in .png, .r16 or .raw.</exception>
    public static ExtraOutput Heightmap(string path)
    {
        bool isRaw = ExtensionOf(path, "a heightmap", ".png", ".r16", ".raw") != ".png";
        return new(path, (source, files, _) =>
        {
            var map = new HeightMap(TopsOf(source), source.Options.Maps, source.Context);
            string range = FormattableString.Invariant($"black={map.Black:G10} white={map.White:G10}");
            files.Write(path, isRaw ? map.WriteRaw : file => PngWriter.Write(file, map.Image, range, source.Context.Cancellation));
            if (Description(source.Options.Maps) is { } beside)
                files.Write(beside, map.WriteDescription);
        })
        {
            Companion = Description,
        };

        string? Description(MapOptions options) => isRaw || options.Size is not null ? System.IO.Path.ChangeExtension(path, ".json") : null;
    }

    /// <summary>
    /// A grey PNG of a state, in the top cell of each column; or an RGBA one of up to four, such as <c>rest,sand,tree:1,tree:2</c>.
    /// <c>tree:2</c> is where that state is 2, and <c>rest</c> is the weight that the others leave.
    /// </summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput Splatmap(string state, string path) => new(path, "a splatmap", ".png", null, (source, file) =>
    {
        SplatLayer[] layers = SplatLayer.Parse(state, KnownStates(source.Volume.StateNames), path);
        var map = new SplatMap(TopsOf(source), source.Options.Maps, source.Context);
        if (layers is [var only] && map.Grey(only) is var (width, height, levels))
            PngWriter.WriteGrey(file, width, height, levels, source.Context.Cancellation);
        else
            PngWriter.WriteChannels(file, map.Channels(layers), source.Context.Cancellation);
    })
    {
        StatesAmong = known => SplatLayer.Parse(state, known, path).Select(layer => layer.State).OfType<string>(),
    };

    /// <summary>A grey PNG of the ambient occlusion of the terrain that <see cref="Heightmap"/> describes. White is open.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput OcclusionMap(string path) => new(path, "an occlusion map", ".png", null, (source, file) =>
    {
        (MapOptions options, WorkContext context) = (source.Options.Maps, source.Context);
        Raster heights = TopsOf(source).Heights().Blurred(options.Smoothing, context);
        Raster open = TerrainOcclusion.Of(heights, source.Options.OcclusionReachIn(source.Volume.Layout), context)
            .Resized(options.Size, context);
        byte[] levels = Array.ConvertAll(open.Values, share => (byte)(share * byte.MaxValue + 0.5f));
        PngWriter.WriteGrey(file, open.Width, open.Height, levels, source.Context.Cancellation);
    });

    /// <summary>A grey PNG of a state, in the UVs of <see cref="ExportOptions.Original"/>.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput Mask(string state, string path) => new(path, "a mask", ".png", state, (source, file) =>
    {
        (int width, int height, byte[] levels) = source.Surfaces.Mask(StateOf(source, state));
        PngWriter.WriteGrey(file, width, height, levels, source.Context.Cancellation);
    })
    {
        NeedsOriginal = true,
    };

    /// <summary>A PNG of the colour of each column's top cell.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput TopView(string path) => new(path, "a top view", ".png", null, (source, file) =>
        PngWriter.Write(file, TopsOf(source).TopView(source.Options.Maps.Size, source.Context), source.Context.Cancellation));

    /// <summary>A CSV of the position, normal, jitter and value of each cell in which a state is not 0.</summary>
    /// <exception cref="InputException">The path does not end in .csv.</exception>
    public static ExtraOutput Points(string state, string path) => new(path, "a list of points", ".csv", state, (source, file) =>
        PointList.Write(source.Volume, StateOf(source, state), source.Options.Maps, file, source.Context.Cancellation))
    {
        NeedsFrames = true,
    };

    /// <summary>An animated PNG of what <paramref name="animation"/> has recorded by the time it is saved.</summary>
    /// <exception cref="InputException">The path does not end in .png or .apng.</exception>
    public static ExtraOutput Animated(Animation animation, string path)
    {
        string extension = path.EndsWith(".apng", StringComparison.OrdinalIgnoreCase) ? ".apng" : ".png";
        return new(path, "an animation", extension, null, (_, file) => animation.Write(file)) { Animation = animation };
    }

    /// <summary>
    /// The mesh's textures as loose files, packed as an engine expects. The folder is made if it is missing, and the names start with
    /// that of the first file that is saved with them.
    /// </summary>
    /// <exception cref="InputException">The folder has no name, or is a file.</exception>
    public static ExtraOutput Maps(string folder, MapLayout layout = MapLayout.Gltf)
    {
        ArgumentNullException.ThrowIfNull(folder);
        if (folder.Length == 0 || File.Exists(folder))
            throw InputException.InOptions($"--maps needs a folder, and '{folder}' is not one.");
        return new(folder, (source, files, name) => LooseMaps.Write(
            Instance.AllOf(source.Surfaces.Scene).Select(instance => instance.Primitive.Material).OfType<Material>(),
            folder, name, layout, files, source.Context))
        {
            IsFolder = true,
        };
    }

    /// <summary>The same output, with an animation of its own that has recorded nothing.</summary>
    internal ExtraOutput ForNewRun(WorkContext context) => Animation is null ? this : Animated(Animation.Blank(context), Path);

    /// <summary>Throws if this output needs a state that is neither built in nor one of these.</summary>
    internal void CheckState(IEnumerable<string> declared)
    {
        string[] known = KnownStates(declared);
        if (StatesAmong(known).Except(known).FirstOrDefault() is { } state)
            throw InputException.InFile(Path, null, $"there is no state called '{state}'. The states are {string.Join(", ", known)}.");
    }

    /// <summary>The files that it writes, as far as they are known beforehand.</summary>
    internal string[] FilesOf(MapOptions options) => IsFolder ? [] : Companion(options) is { } beside ? [Path, beside] : [Path];

    /// <summary><paramref name="name"/> is that of the main output, without its extension; or empty.</summary>
    internal void Write(Exporter source, OutputSet files, string name)
    {
        CheckState(source.Volume.StateNames);
        write(source, files, name);
    }

    private static string ExtensionOf(string path, string what, params string[] allowed)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Array.Find(allowed, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            ?? throw InputException.InFile(path, null, $"the name of {what} must end in {Words.Either(allowed)}.");
    }

    private static string[] KnownStates(IEnumerable<string> declared) => [.. declared.Union(BuiltInStates).Order(StringComparer.Ordinal)];

    private static ColumnTops TopsOf(Exporter source) => new(source.Volume, source.Context);

    private static StateChannel StateOf(Exporter source, string name) =>
        source.Volume.FindState(name) ?? new StateChannel(name, source.Volume.Grid);
}
