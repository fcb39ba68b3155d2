using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes Wavefront OBJ, with an MTL file and textures beside it. Those take their names from the OBJ's alone.</summary>
internal static class ObjWriter
{
    /// <summary>
    /// The files that may be written beside an OBJ of this many materials, if their maps have well-known words and are of kinds that
    /// we decode.
    /// </summary>
    public static IEnumerable<string> Companions(string path, int materials) => MtlWriter.PossibleFiles(path, materials);

    /// <summary>Just the files that will be written beside this mesh.</summary>
    public static IEnumerable<string> Companions(string path, Mesh mesh) => new MtlWriter(mesh, path).Files;

    /// <summary>What a mesh has and OBJ cannot hold, each as a few words.</summary>
    public static IReadOnlyList<string> Losses(Mesh mesh)
    {
        IEnumerable<string> losses = MtlWriter.Losses(mesh);
        return [.. mesh.Objects.All(run => OneLine(run.Name) == run.Name) ? losses : losses.Append("some signs in the objects' names")];
    }

    public static void Write(Mesh mesh, string path, OutputSet files, WorkContext context)
    {
        var library = new MtlWriter(mesh, path);
        context.For(2, part =>
        {
            if (part == 0)
                library.Write(files, context);
            else
                files.Write(path, stream => WriteMesh(ObjVertices.Join(mesh), library, new ChunkWriter(stream, context.Cancellation)));
        });
    }

    private static void WriteMesh(Mesh mesh, MtlWriter library, ChunkWriter writer)
    {
        writer.Text($"# Written by CaLang\nmtllib {Path.GetFileName(library.Path)}");
        WriteVertices(mesh, writer);
        (string? Name, int First)[] runs = [(null, 0), .. mesh.Objects, (null, mesh.TriangleCount)];
        string? open = null;
        foreach (((string? name, int first), (_, int end)) in runs.Zip(runs.Skip(1)).Where(run => run.First.First < run.Second.First))
        {
            // Some programs split a file by its objects, and others only by its groups.
            if (name?.Split(ObjScene.GroupMark, 2) is { } names)
            {
                if (names[0] != open || names.Length == 1)
                    writer.Text($"\no {OneLine(open = names[0])}");
                writer.Text($"\ng {OneLine(names[^1])}");
            }

            foreach ((int material, _, List<int> triangles) in MaterialGroups.Of(mesh, Enumerable.Range(first, end - first)))
            {
                writer.Text($"\nusemtl {library.NameOf(material)}");
                foreach (int triangle in triangles)
                    WriteFace(mesh, triangle, writer);
            }
        }

        writer.Text("\n");
        writer.Flush();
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

    // OBJ cannot quote: # starts a comment, and \ joins lines.
    private static string OneLine(string name) => string.IsNullOrWhiteSpace(name) ? SafeNames.Unnamed : string.Concat(name.Trim().Select(
        letter => char.IsControl(letter) || letter is '#' or '\\' || (char.IsWhiteSpace(letter) && letter != ' ') ? '_' : letter));
}
