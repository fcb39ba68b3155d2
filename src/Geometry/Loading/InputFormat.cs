using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Formats.Fbx;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Formats.ThreeMf;

namespace CaLang.Geometry.Loading;

/// <summary>A kind of file that a model can be read from.</summary>
/// <param name="Extension">With its dot, in lower case.</param>
/// <param name="Read">Reads it.</param>
/// <param name="CarriesStates">Whether its cells can have states already.</param>
internal sealed record InputFormat(string Extension, Func<ModelFile, IModelContent> Read, bool CarriesStates = false)
{
    public static IReadOnlyList<InputFormat> All { get; } =
    [
        OfScene(".obj", ObjReader.Read),
        OfScene(".glb", GltfReader.Read),
        OfScene(".gltf", GltfReader.Read),
        OfScene(".fbx", FbxReader.Read),
        OfScene(".3mf", ThreeMfReader.Read),
        OfMesh(".off", OffReader.Read),
        OfMesh(".stl", StlReader.Read),
        OfMesh(".ply", PlyReader.Read),
        new(".csv", file => new CellListContent(CsvReader.Read(file)), CarriesStates: true),
        new(".vox", file => new CellListContent(VoxReader.Read(file))),
        new(".cav", file => new CavContent(CavReader.ReadBlocks(file), file.Path), CarriesStates: true),
        new(".rle", file => new PatternContent(RleReader.Read(file)), CarriesStates: true) { FlatAxes = new Int3(0, 0, 1) },
        .. Terrain.Extensions.Select(extension => new InputFormat(extension, Terrain.Read)),
        .. AssimpReader.Extensions.Select(extension => OfScene(extension, AssimpReader.Read)),
    ];

    /// <summary>1 along each axis on which such a model is always one cell thick.</summary>
    public Int3 FlatAxes { get; init; }

    /// <summary>All the extensions, as a list for messages.</summary>
    public static string Extensions => string.Join(", ", All.Select(format => format.Extension));

    /// <summary>The format of a path or of a bare extension, if there is one.</summary>
    public static InputFormat? Of(string path) =>
        All.FirstOrDefault(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static InputFormat OfMesh(string extension, Func<ModelFile, Mesh> read) =>
        new(extension, file => new MeshContent(read(file), file.Path));

    private static InputFormat OfScene(string extension, Func<ModelFile, (Mesh Mesh, Func<Scene> Scene)> read) => new(extension, file =>
    {
        (Mesh mesh, Func<Scene> scene) = read(file);
        return new MeshContent(mesh, file.Path) { Scene = new(scene) };
    });

    private static InputFormat OfScene(string extension, Func<ModelFile, (Mesh Mesh, Scene Scene)> read) => OfScene(extension, file =>
    {
        (Mesh mesh, Scene scene) = read(file);
        return (mesh, () => scene);
    });
}
