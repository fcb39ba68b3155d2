using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Writing;
using CaLang.Runtime;

namespace CaLang.Geometry.Export;

/// <summary>Something that can be saved as a mesh or a picture.</summary>
internal interface IMeshSource
{
    /// <summary>Closed, with shared vertices.</summary>
    Mesh Shape { get; }

    /// <summary>With a colour at each vertex.</summary>
    Mesh Coloured { get; }

    /// <summary>With UVs, normals and materials.</summary>
    Mesh Textured { get; }

    /// <summary>With nodes and all else that glTF can hold.</summary>
    Scene Scene => MeshScene.Of(Textured, null);

    RgbaImage TakePicture();

    /// <summary>What a format has lost of it, each as a few words.</summary>
    IEnumerable<string> LossesIn(Carries format) => [];
}

/// <summary>How much of a model a format of meshes can hold. Each includes those before it.</summary>
internal enum Carries
{
    Shape,
    Colours,
    Materials,
    Scene,
}

/// <summary>Where a format's writer puts its work.</summary>
/// <param name="Path">The path that the user asked for.</param>
/// <param name="Files">Where every file must go.</param>
/// <param name="Context">For the writer.</param>
internal sealed record OutputTarget(string Path, OutputSet Files, WorkContext Context)
{
    /// <summary>What the writer could not put in the file, each as a few words.</summary>
    public List<string> Losses { get; } = [];

    /// <summary>Writes the one file of a format that has no others.</summary>
    public void Write(Action<Stream> write) => Files.Write(Path, write);
}

/// <summary>A kind of file that a <typeparamref name="TSource"/> can be saved as.</summary>
/// <param name="Extension">How its name ends, in lower case.</param>
/// <param name="Write">Writes it.</param>
internal sealed record OutputFormat<TSource>(string Extension, Action<TSource, OutputTarget> Write)
{
    /// <summary>The other files that may be written beside a path, for a mesh of at most this many materials.</summary>
    public Func<string, int, IEnumerable<string>> Companions { get; init; } = (_, _) => [];

    /// <summary>Null if it is not a mesh.</summary>
    public Carries? Carries { get; init; }

    /// <summary>Whether it stores the cells' tangent frames.</summary>
    public bool HoldsFrames { get; init; }

    /// <summary>Whether it has a use for the roughness, metalness and glow that the cells take from a model.</summary>
    public bool ShowsFinishes { get => field || Carries >= Export.Carries.Materials; init; }
}

/// <summary>The formats of meshes and pictures, which every source has, and after them a source's own.</summary>
internal sealed class OutputFormats<TSource>(params OutputFormat<TSource>[] own) where TSource : IMeshSource
{
    private readonly OutputFormat<TSource>[] all =
    [
        new(".glb", (source, to) => to.Write(file => GltfWriter.WriteBinary(source.Scene, file, to.Losses, to.Context)))
        {
            Carries = Carries.Scene,
        },
        new(".gltf", (source, to) => GltfWriter.WriteText(source.Scene, to.Path, to.Files, to.Losses, to.Context))
        {
            Carries = Carries.Scene,
            Companions = (path, _) => [GltfWriter.BufferBeside(path)],
        },
        new(".obj", WriteObj) { Carries = Carries.Materials, Companions = ObjWriter.Companions },
        new(".ply", (source, to) => to.Write(file => PlyWriter.Write(source.Coloured, file, to.Context))) { Carries = Carries.Colours },
        new(".png", (source, to) => to.Write(file => PngWriter.Write(file, source.TakePicture(), to.Context.Cancellation)))
        {
            ShowsFinishes = true,
        },
        new(".stl", (source, to) => to.Write(file => StlWriter.Write(source.Shape, file, to.Context))) { Carries = Carries.Shape },
        .. own,
    ];

    public IEnumerable<string> Extensions => all.Select(format => format.Extension);

    /// <summary>The format with the longest extension that the path ends in.</summary>
    public OutputFormat<TSource> Of(string path) =>
        all.Where(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase)).MaxBy(format => format.Extension.Length)
        ?? throw InputException.InOptions($"{path}: the extension picks the format, and must be one of {string.Join(", ", Extensions)}.");

    /// <summary>Every file that saving these paths may write, companions included.</summary>
    public List<string> FilesOf(IEnumerable<string> paths, int mostMaterials = 1) =>
        [.. paths.SelectMany(path => Of(path).Companions(path, mostMaterials).Prepend(path))];

    public void Write(TSource source, IEnumerable<string> paths, OutputSet files, WorkContext context)
    {
        foreach (string path in paths)
        {
            (OutputFormat<TSource> format, var target) = (Of(path), new OutputTarget(path, files, context));
            format.Write(source, target);
            string[] losses = [.. (format.Carries is { } held ? source.LossesIn(held) : []).Union(target.Losses)];
            if (losses.Length > 0)
                context.Warn($"{path}: not carried over: {string.Join("; ", losses)}.");
        }
    }

    private static void WriteObj(TSource source, OutputTarget to)
    {
        ObjWriter.Write(source.Textured, to.Path, to.Files, to.Context);
        to.Losses.AddRange(ObjWriter.Losses(source.Textured));
    }
}
