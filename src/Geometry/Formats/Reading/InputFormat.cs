using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Formats.Starts;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>What a file held, ready to become a volume any number of times.</summary>
internal interface IModelContent
{
    /// <summary>With <paramref name="like"/>, the volume has that layout and whatever lies outside it is left out.</summary>
    Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context);
}

internal sealed record MeshContent(Mesh Mesh, string Path) : IModelContent
{
    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context) =>
        MeshVoxeliser.Run(Mesh, Path, like ?? MeshFit.LayoutFor(Mesh, options), options, context);
}

/// <summary>A kind of file that a model can be read from.</summary>
/// <param name="Extension">With its dot, in lower case.</param>
/// <param name="Read">Reads it.</param>
/// <param name="CarriesStates">Whether its cells can have states already.</param>
internal sealed record InputFormat(string Extension, Func<ModelFile, IModelContent> Read, bool CarriesStates = false)
{
    public static IReadOnlyList<InputFormat> All { get; } =
    [
        OfMesh(".obj", ObjReader.Read),
        OfMesh(".glb", GltfReader.Read),
        OfMesh(".gltf", GltfReader.Read),
        OfMesh(".stl", StlReader.Read),
        OfMesh(".ply", PlyReader.Read),
        new(".csv", CsvReader.Read, CarriesStates: true),
        new(".vox", VoxReader.Read),
        new(".cav", CavContent.Read, CarriesStates: true),
        new(".rle", RleReader.Read, CarriesStates: true),
        .. Terrain.Extensions.Select(extension => new InputFormat(extension, Terrain.Read)),
        .. AssimpReader.Extensions.Select(extension => OfMesh(extension, AssimpReader.Read)),
    ];

    /// <summary>All the extensions, as a list for messages.</summary>
    public static string Extensions => string.Join(", ", All.Select(format => format.Extension));

    /// <summary>The format of a path or of a bare extension, if there is one.</summary>
    public static InputFormat? Of(string path) =>
        All.FirstOrDefault(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static InputFormat OfMesh(string extension, Func<ModelFile, Mesh> read) =>
        new(extension, file => new MeshContent(read(file), file.Path));
}
