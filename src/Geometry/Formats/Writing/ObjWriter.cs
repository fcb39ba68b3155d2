using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes Wavefront OBJ, with an MTL file and PNG textures beside it. Those take their names from the OBJ's alone.</summary>
internal static class ObjWriter
{
    /// <summary>The files that may be written beside an OBJ of this many materials.</summary>
    public static IEnumerable<string> Companions(string path, int materials) =>
        Enumerable.Range(0, materials).SelectMany(index => new[] { TexturePath(path, "colour", index), TexturePath(path, "normal", index) })
            .Prepend(Beside(path, ".mtl"));

    public static void Write(Mesh mesh, string path, OutputSet files, WorkContext context)
    {
        var groups = MaterialGroups.Of(mesh);
        Material[] materials = WithSafeNames(groups.Select(group => group.Material));
        context.For(2, part =>
        {
            if (part == 0)
                WriteMaterials(materials, path, files, context);
            else
                files.Write(path, WriteMesh);
        });

        void WriteMesh(Stream stream)
        {
            var writer = new ChunkWriter(stream, context.Cancellation);
            writer.Text($"# Written by CaLang\nmtllib {Path.GetFileName(Beside(path, ".mtl"))}");
            WriteVertices(mesh, writer);
            for (int group = 0; group < groups.Count; group++)
            {
                writer.Text($"\nusemtl {materials[group].Name}");
                foreach (int triangle in groups[group].Triangles)
                    WriteFace(mesh, triangle, writer);
            }

            writer.Text("\n");
            writer.Flush();
        }
    }

    private static void WriteVertices(Mesh mesh, ChunkWriter writer)
    {
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
        {
            Vector3 position = mesh.Positions[vertex];
            writer.Text("\nv"u8);
            if (mesh.Offset == default)
            {
                WriteVector(position, writer);
            }
            else
            {
                writer.Number(' ', position.X + mesh.Offset.X);
                writer.Number(' ', position.Y + mesh.Offset.Y);
                writer.Number(' ', position.Z + mesh.Offset.Z);
            }

            if (mesh.Colours is not null)
                WriteVector(Vector3.Round(mesh.Colours[vertex] * 10_000) / 10_000, writer);
        }

        // OBJ counts v up from the bottom.
        foreach (Vector2 uv in mesh.Uvs?.Values ?? [])
        {
            writer.Text("\nvt"u8);
            writer.Number(' ', uv.X);
            writer.Number(' ', 1 - uv.Y);
        }

        foreach (Vector3 normal in mesh.Normals?.Values ?? [])
        {
            writer.Text("\nvn"u8);
            WriteVector(Vector3.Round(normal * 100_000) / 100_000, writer);
        }
    }

    private static void WriteFace(Mesh mesh, int triangle, ChunkWriter writer)
    {
        int first = triangle * 3;
        bool hasNormals = mesh.Normals is { } normals && normals[first] != default && normals[first + 1] != default
            && normals[first + 2] != default;
        writer.Text("\nf"u8);
        for (int corner = first; corner < first + 3; corner++)
        {
            writer.Number(' ', mesh.Triangles[corner] + 1);
            if (mesh.Uvs is not null)
                writer.Number('/', mesh.Uvs.Indices[corner] + 1);
            else if (hasNormals)
                writer.Text("/"u8);
            if (hasNormals)
                writer.Number('/', mesh.Normals!.Indices[corner] + 1);
        }
    }

    private static void WriteVector(Vector3 vector, ChunkWriter writer)
    {
        writer.Number(' ', vector.X);
        writer.Number(' ', vector.Y);
        writer.Number(' ', vector.Z);
    }

    private static void WriteMaterials(Material[] materials, string path, OutputSet files, WorkContext context)
    {
        var pngs = TextureFiles.Encode(materials, context).ToDictionary();
        var names = new Dictionary<RgbaImage, string>();
        var text = new StringBuilder("# Written by CaLang\n");
        foreach ((int index, Material material) in materials.Index())
        {
            Vector3 colour = material.Colour;
            text.Append(FormattableString.Invariant($"\nnewmtl {material.Name}\nKd {colour.X} {colour.Y} {colour.Z}\nKs 0 0 0\n"));
            if (material.Texture is { } texture)
                text.Append("map_Kd ").Append(NameOf(texture, TexturePath(path, "colour", index))).Append('\n');

            // Blender knows a normal map only as map_Bump; most other programs know it as norm.
            if (material.PixelsOf(Slot.Normal) is { } map && NameOf(map, TexturePath(path, "normal", index)) is var name)
                text.Append("norm ").Append(name).Append("\nmap_Bump ").Append(name).Append('\n');
        }

        files.Write(Beside(path, ".mtl"), stream => stream.Write(Encoding.UTF8.GetBytes(text.ToString())));

        string NameOf(RgbaImage image, string file)
        {
            if (names.TryAdd(image, Path.GetFileName(file)))
                files.Write(file, stream => stream.Write(pngs[image]));
            return names[image];
        }
    }

    private static Material[] WithSafeNames(IEnumerable<Material> materials)
    {
        var used = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. materials.Select(material =>
        {
            string word = OneWord(material.Name), name = word;
            for (int number = 2; !used.Add(name); number++)
                name = FormattableString.Invariant($"{word}_{number}");
            return material with { Name = name };
        })];
    }

    private static string TexturePath(string path, string kind, int material) =>
        Beside(path, material == 0 ? $"_{kind}.png" : FormattableString.Invariant($"_{kind}{material + 1}.png"));

    private static string Beside(string path, string ending) =>
        Path.Join(Path.GetDirectoryName(path), OneWord(Path.GetFileNameWithoutExtension(path)) + ending);

    // Neither format can quote: a space splits a name, # starts a comment, \ joins lines and a leading - is an option.
    private static string OneWord(string name) => name.Length == 0
        ? "unnamed"
        : string.Concat(name.Select((letter, at) => char.IsLetterOrDigit(letter) || (at > 0 && letter is ('-' or '.')) ? letter : '_'));
}
