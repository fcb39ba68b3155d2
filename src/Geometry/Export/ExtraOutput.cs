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
    private readonly string? state;

    private ExtraOutput(string path, string what, string extension, string? state, Action<Exporter, Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            throw InputException.InFile(path, null, $"the name of {what} must end in {extension}.");
        (Path, this.state, this.write) = (path, state, (source, files, _) => files.Write(path, file => write(source, file)));
    }

    private ExtraOutput(string folder, Action<Exporter, OutputSet, string> write) => (Path, this.write, IsFolder) = (folder, write, true);

    /// <summary>The file to write, or the folder of <see cref="Maps"/>.</summary>
    public string Path { get; }

    /// <summary>Whether it is a folder of textures, whose names are not known until they are made.</summary>
    internal bool IsFolder { get; }

    /// <summary>Whether it is painted in the UVs of <see cref="ExportOptions.Original"/>.</summary>
    internal bool NeedsOriginal { get; private init; }

    /// <summary>Whether it holds normals, which come from the cells' tangent frames.</summary>
    internal bool NeedsFrames { get; private init; }

    /// <summary>What must be shown each round, if it is an animation.</summary>
    internal Animation? Animation { get; private init; }

    /// <summary>
    /// A 16-bit PNG of each column's height, from black at the lowest to white at the highest. Its comment gives those two
    /// heights.
    /// </summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput Heightmap(string path) => new(path, "a heightmap", ".png", null, (source, file) =>
    {
        (GreyImage image, double black, double white) = TopsOf(source).Heightmap();
        PngWriter.Write(file, image, FormattableString.Invariant($"black={black:G10} white={white:G10}"));
    });

    /// <summary>A grey PNG of a state, in the top cell of each column.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput Splatmap(string state, string path) => new(path, "a splatmap", ".png", state, (source, file) =>
    {
        (int width, int height, byte[] levels) = TopsOf(source).Splatmap(StateOf(source, state));
        PngWriter.WriteGrey(file, width, height, levels);
    });

    /// <summary>A grey PNG of a state, in the UVs of <see cref="ExportOptions.Original"/>.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput Mask(string state, string path) => new(path, "a mask", ".png", state, (source, file) =>
    {
        (int width, int height, byte[] levels) = source.Surfaces.Mask(StateOf(source, state));
        PngWriter.WriteGrey(file, width, height, levels);
    })
    {
        NeedsOriginal = true,
    };

    /// <summary>A PNG of the colour of each column's top cell.</summary>
    /// <exception cref="InputException">The path does not end in .png.</exception>
    public static ExtraOutput TopView(string path) =>
        new(path, "a top view", ".png", null, (source, file) => PngWriter.Write(file, TopsOf(source).TopView()));

    /// <summary>A CSV of the position, normal, jitter and value of each cell in which a state is not 0.</summary>
    /// <exception cref="InputException">The path does not end in .csv.</exception>
    public static ExtraOutput Points(string state, string path) => new(path, "a list of points", ".csv", state, (source, file) =>
        PointList.Write(source.Volume, StateOf(source, state), file, source.Context.Cancellation))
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
            folder, name, layout, files, source.Context));
    }

    /// <summary>The same output, with an animation of its own that has recorded nothing.</summary>
    internal ExtraOutput ForNewRun(WorkContext context) => Animation is null ? this : Animated(Animation.Blank(context), Path);

    /// <summary>Throws if this output needs a state that is neither built in nor one of these.</summary>
    internal void CheckState(IEnumerable<string> declared)
    {
        string[] known = [.. declared.Union(BuiltInStates).Order(StringComparer.Ordinal)];
        if (state is not null && !known.Contains(state))
            throw InputException.InFile(Path, null, $"there is no state called '{state}'. The states are {string.Join(", ", known)}.");
    }

    /// <summary><paramref name="name"/> is that of the main output, without its extension; or empty.</summary>
    internal void Write(Exporter source, OutputSet files, string name)
    {
        CheckState(source.Volume.StateNames);
        write(source, files, name);
    }

    private static ColumnTops TopsOf(Exporter source) => new(source.Volume, source.Context);

    private static StateChannel StateOf(Exporter source, string name) =>
        source.Volume.FindState(name) ?? new StateChannel(name, source.Volume.Grid);
}
