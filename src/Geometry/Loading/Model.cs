using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Loading;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using CaLang.Text;

namespace CaLang.Geometry;

/// <summary>A mesh or a set of cells, as read from a file. It can be made into a volume any number of times.</summary>
public sealed class Model
{
    private readonly IModelContent content;

    private Model(IModelContent content, string name, IReadOnlyList<string> sourceFiles) =>
        (this.content, Name, SourceFiles) = (content, name, sourceFiles);

    /// <summary>What messages call it: the path it was read from.</summary>
    internal string Name { get; }

    /// <summary>Null for a file of cells.</summary>
    internal Mesh? Mesh => (content as MeshContent)?.Mesh;

    /// <summary>The mesh as its author built it; null for a file of cells.</summary>
    internal Scene? Scene => (content as MeshContent)?.Scene.Value;

    /// <summary>The full path of every file that was read, textures included.</summary>
    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>Reads a file in the format of its extension. A missing texture, and the like, is a warning.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not what its extension says.</exception>
    public static Model Read(string path, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        context ??= WorkContext.Default;
        context.Report("Reading", 0);
        if (!File.Exists(context.Confined(path)))
            TextFile.Open(path).Dispose();
        InputFormat format = InputFormat.Of(path) ?? throw InputException.InFile(
            path, null, $"the extension picks the format, and a model's must be one of {InputFormat.Extensions}.");
        var file = new ModelFile(path, context);
        IModelContent content = format.Read(file);
        file.WarnOfOutsiders();
        context.Report("Reading", 1);
        return new Model(content is MeshContent mesh ? mesh with { Scene = new(SceneAndItsFiles) } : content, path, file.Sources);

        // A scene may want maps that the cells did not.
        Scene SceneAndItsFiles()
        {
            Scene scene = ((MeshContent)content).Scene.Value;
            file.WarnOfOutsiders();
            return scene;
        }
    }

    /// <summary>A model of a mesh that a program already holds. The arrays are copied.</summary>
    /// <param name="positions">The vertices, in any units.</param>
    /// <param name="triangles">Three indices into <paramref name="positions"/> for each triangle.</param>
    /// <param name="uvs">One for each vertex, or none. Tangents follow u.</param>
    /// <param name="colours">One for each vertex, or none: sRGB from 0 to 1.</param>
    /// <exception cref="ArgumentException">The lengths do not match, or an index is out of range.</exception>
    /// <exception cref="InputException">There are no triangles, or they have no size.</exception>
    public static Model FromArrays(
        ReadOnlySpan<Vector3> positions,
        ReadOnlySpan<int> triangles,
        ReadOnlySpan<Vector2> uvs = default,
        ReadOnlySpan<Vector3> colours = default)
    {
        if (triangles.Length % 3 != 0 || triangles.ContainsAnyExceptInRange(0, positions.Length - 1)
            || (positions.IsEmpty && !triangles.IsEmpty))
            throw new ArgumentException("Each triangle needs three indices of positions.", nameof(triangles));
        if (!uvs.IsEmpty && uvs.Length != positions.Length)
            throw new ArgumentException("There must be one for each position, or none.", nameof(uvs));
        if (!colours.IsEmpty && colours.Length != positions.Length)
            throw new ArgumentException("There must be one for each position, or none.", nameof(colours));

        const string Name = "mesh";
        var builder = new MeshBuilder(new ModelFile(Name, WorkContext.Default));
        builder.Uvs.AddRange(uvs);
        for (int index = 0; index < positions.Length; index++)
        {
            builder.AddPosition(positions[index].X, positions[index].Y, positions[index].Z);
            if (!colours.IsEmpty)
                builder.SetColour(Vector3.Min(colours[index], Vector3.One));
        }

        for (int corner = 0; corner < triangles.Length; corner++)
        {
            builder.AddCorner(triangles[corner], uvs.IsEmpty ? MeshBuilder.None : triangles[corner]);
            if (corner % 3 == 2)
                builder.EndFace();
        }

        return new Model(new MeshContent(builder.Build(), Name), Name, []);
    }

    /// <summary>A new volume of the model, for rules to run on.</summary>
    /// <exception cref="InputException">An option is out of range, or the volume would not fit in memory.</exception>
    public Volume ToVolume(LoadOptions? options = null, WorkContext? context = null) => ToVolume(options, null, context);

    /// <summary>A volume with the layout of another, so that equal cells are at equal places in the models' units.</summary>
    internal Volume ToVolumeLike(Volume main, LoadOptions? options = null, WorkContext? context = null) =>
        ToVolume(options, main.Layout, context);

    /// <summary>The <see cref="Volume.Scale"/> that these options give.</summary>
    internal ModelScale ScaleFor(LoadOptions options, WorkContext context)
    {
        options.Check();
        return content.LayoutFor(options, context).ScaleFor(options.CellSize);
    }

    private Volume ToVolume(LoadOptions? options, VolumeLayout? like, WorkContext? context)
    {
        options ??= new LoadOptions();
        options.Check();
        Volume volume = content.ToVolume(options, like, context ?? WorkContext.Default);
        volume.Scale = volume.Layout.ScaleFor(options.CellSize);
        return volume;
    }
}
