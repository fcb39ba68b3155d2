using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>The MTL file and the textures that go beside an OBJ. An image that several maps share is one file.</summary>
internal sealed class MtlWriter
{
    private readonly Dictionary<int, string> names = [];
    private readonly OrderedDictionary<object, (string Path, MapFile File)> textures = [];
    private readonly StringBuilder text = new("# Written by CaLang\n");

    public MtlWriter(Mesh mesh, string objPath)
    {
        Path = Beside(objPath, ".mtl");
        SafeNames materialNames = new(), fileNames = new();
        foreach ((int index, Material material, List<int> triangles) in MaterialGroups.Of(mesh))
        {
            int place = names.Count;
            text.Append("\nnewmtl ").Append(names[index] = materialNames.Take(material.Name)).Append('\n');
            text.Append(new MtlEntry(material, mesh, triangles).ToText((word, file) =>
            {
                if (!textures.ContainsKey(file.Recipe))
                    textures[file.Recipe] = (Beside(objPath, $"_{fileNames.Take(RoleOf(word, place))}{file.Extension}"), file);
                return System.IO.Path.GetFileName(textures[file.Recipe].Path);
            }));
        }
    }

    public string Path { get; }

    public IEnumerable<string> Files => textures.Values.Select(texture => texture.Path).Prepend(Path);

    public static IEnumerable<string> PossibleFiles(string objPath, int materials) => Enumerable.Range(0, materials)
        .SelectMany(place => MtlWords.Maps.Select(word => Beside(objPath, $"_{RoleOf(word, place)}")))
        .SelectMany(stem => new[] { stem + ".png", stem + ".jpg" }).Prepend(Beside(objPath, ".mtl"));

    public static IEnumerable<string> Losses(Mesh mesh)
    {
        var groups = MaterialGroups.Of(mesh);
        IEnumerable<string> losses = groups.SelectMany(group => new MtlEntry(group.Material, mesh, group.Triangles).Losses).Distinct();
        bool renames = groups.Any(group => group.Material.Name is not "" and string name && SafeNames.OneWord(name) != name);
        return renames ? losses.Append("the spaces and signs in the materials' names") : losses;
    }

    /// <summary>The name in the file of the mesh's material of this index.</summary>
    public string NameOf(int material) => names[material];

    public void Write(OutputSet files, WorkContext context)
    {
        MapFile.WriteAll(textures.Values, files, context);
        files.Write(Path, stream => stream.Write(Encoding.UTF8.GetBytes(text.ToString())));
    }

    // Most go by their words, since a name such as land_height.png or wall_roughness.png may well be an input's or another output's.
    private static string RoleOf(string word, int material) => word switch
    {
        MtlWords.Colour => "colour",
        MtlWords.Normal => "normal",
        _ => word.StartsWith("map_", StringComparison.Ordinal) ? word : $"map_{word}",
    } + (material == 0 ? "" : FormattableString.Invariant($"{material + 1}"));

    private static string Beside(string path, string ending) => System.IO.Path.Join(
        System.IO.Path.GetDirectoryName(path), SafeNames.OneWord(System.IO.Path.GetFileNameWithoutExtension(path)) + ending);
}
