using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads the formats that Assimp knows, from what <see cref="AssimpHost.SceneWriter"/> makes of them.</summary>
internal sealed class AssimpReader(ModelFile file, BinaryReader scene)
{
    public static IReadOnlyList<string> Extensions { get; } =
    [
        ".fbx", ".dae", ".3ds", ".3mf", ".off", ".x", ".x3d", ".amf", ".dxf", ".ifc", ".lwo", ".lxo", ".ase", ".ac", ".b3d", ".cob",
        ".md2", ".md3", ".md5mesh", ".mdl", ".ms3d", ".nff", ".ogex", ".sib", ".smd", ".xgl", ".zgl", ".blend",
    ];

    public static Mesh Read(ModelFile file)
    {
        if (new FileInfo(file.Path).Length == 0)
            throw file.Fault("the file is empty.");
        using var scene = new BinaryReader(new MemoryStream(AssimpProcess.Run(file)));
        return new AssimpReader(file, scene).Read();
    }

    private Mesh Read()
    {
        List<(string Name, Vector3 Colour, string Texture, int Width, byte[] Embedded)> described =
            Many(() => (scene.ReadString(), One<Vector3>(), scene.ReadString(), scene.ReadInt32(), Array<byte>()));
        var used = new OrderedDictionary<int, Material>();
        List<ScenePart> parts = Many(() => new ScenePart(Array<Vector3>(), Array<int>(), Use(scene.ReadInt32()))
        {
            FaceSizes = Array<int>(),
            Normals = Array<Vector3>(),
            Uvs = Array<Vector2>(),
            Colours = Array<Vector3>(),
        });

        // Parents come before their children.
        var places = new List<Affine>();
        var instances = new List<(ScenePart, Affine)>();
        foreach ((int parent, Matrix4x4 local, int[] meshes) in Many(() => (scene.ReadInt32(), One<Matrix4x4>(), Array<int>())))
        {
            places.Add(new Affine(local).Then(parent < 0 ? Affine.Identity : places[parent]));
            instances.AddRange(meshes.Select(mesh => (parts[mesh], places[^1])));
        }

        return ScenePart.Assemble(file, used.Values, instances);

        int Use(int index)
        {
            if (!used.ContainsKey(index))
            {
                (string name, Vector3 colour, string texture, int width, byte[] embedded) = described[index];
                RgbaImage? image = width > 0 ? new RgbaImage(width, embedded.Length / 4 / width, embedded)
                    : embedded.Length > 0 ? file.EmbeddedTexture(embedded, texture)
                    : texture != "" ? file.Texture(texture, file.Path) : null;
                bool plain = image is null && !float.IsNaN(colour.LengthSquared());
                used[index] =
                    new Material(name) { Texture = image, Colour = plain ? Vector3.Clamp(colour, Vector3.Zero, Vector3.One) : Vector3.One };
            }

            return used.IndexOf(index);
        }
    }

    private List<T> Many<T>(Func<T> read) => [.. Enumerable.Range(0, scene.ReadInt32()).Select(_ => read())];

    private T One<T>() where T : unmanaged => Array<T>()[0];

    private T[] Array<T>() where T : unmanaged => MemoryMarshal.Cast<byte, T>(scene.ReadBytes(scene.ReadInt32())).ToArray();
}
