using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads the materials in an OBJ's MTL files. Whatever is wrong in them is a warning.</summary>
internal sealed class MtlReader(ModelFile file)
{
    private const long LargestFile = 64 << 20;

    private readonly Dictionary<string, MtlDefinition> exact = [], loose = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The material for each name, which the mesh knows by its index. Only these materials' textures are loaded.</summary>
    public static List<MtlMaterial> Resolve(
        ModelFile file, List<string> libraries, IReadOnlyCollection<string> names, Mesh mesh, ISet<string> losses)
    {
        var reader = new MtlReader(file);
        bool complete = true;
        foreach (string library in libraries.Distinct())
            complete &= reader.ReadLibraries(library);

        // A renamed model often still names its old MTL file, or none.
        bool wanted = libraries.Count > 0 || names.Any(name => name != "");
        if (wanted && reader.exact.Count == 0 && file.Find(Path.GetFileNameWithoutExtension(file.Path) + ".mtl", file.Path) is { } namesake)
            reader.Read(namesake);
        var triangles = new Lazy<ILookup<int, int>>(() =>
            Enumerable.Range(0, mesh.TriangleCount).ToLookup(triangle => mesh.TriangleMaterials?[triangle] ?? 0));
        return [.. names.Select((name, index) => reader.Find(name, warnIfUnknown: complete).Load(name, FacesOf(index), losses))];

        MtlFaces FacesOf(int material) => new(
            mesh.Uvs is { } uvs ? CornersOf(material).Select(corner => uvs[corner]) : [],
            mesh.Colours is { } colours ? CornersOf(material).Select(corner => colours[mesh.Triangles[corner]]) : []);

        IEnumerable<int> CornersOf(int material)
        {
            foreach (int corner in triangles.Value[material].SelectMany(triangle => Enumerable.Range(3 * triangle, 3)))
                yield return corner;
        }
    }

    private static bool SaysBlender(string comment) => comment.TrimStart('#').TrimStart().StartsWith("Blender", StringComparison.Ordinal);

    private static string Spaced(string name) => string.Join(' ', name.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    // One line may name several files, or one file with spaces in its name.
    private bool ReadLibraries(string line)
    {
        string?[] paths = file.Find(line, file.Path) is { } whole ? [whole]
            : [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(64).Select(name => file.Find(name, file.Path))];
        foreach (string path in paths.OfType<string>())
            Read(path);
        if (paths.Contains(null))
            file.Warn($"the MTL file {TextScanner.Quote(line)} was not found, or is empty.");
        return !paths.Contains(null);
    }

    private void Read(string path)
    {
        try
        {
            var text = new TextScanner(TextFile.ToUtf8(TextFile.ReadBytes(path, LargestFile), path), path);
            bool fromBlender = false;
            for (MtlDefinition? current = null; !text.AtEnd; text.SkipLine())
            {
                string word = Encoding.UTF8.GetString(text.Word()).ToLowerInvariant();
                if (word == "newmtl" && text.Rest() is var name)
                    current = exact[name] = loose[Spaced(name)] = new MtlDefinition(file, path, fromBlender);
                else if (current is null)
                    fromBlender |= word == "" && SaysBlender(text.Rest());
                else if (word != "")
                    current.Read(word, ref text);
                else
                    current.IsMarkedLinear |= text.Rest() == MtlWords.LinearComment;
            }
        }
        catch (InputException fault)
        {
            file.Warn($"its materials are left out. {fault.Message}");
        }
    }

    private MtlDefinition Find(string name, bool warnIfUnknown)
    {
        // Faces with no material at all take the only one there is.
        MtlDefinition? found = exact.GetValueOrDefault(name) ?? loose.GetValueOrDefault(Spaced(name))
            ?? (name == "" && exact.Count == 1 ? exact.Values.First() : null);
        if (found is null && name != "" && warnIfUnknown)
            file.Warn($"no MTL file defines the material {TextScanner.Quote(name)}, so it is white.");
        return found ?? new MtlDefinition(file, file.Path, fromBlender: false);
    }
}
