using System.Globalization;
using System.Numerics;
using System.Text;
using CaLang.Geometry;
using CaLang.Geometry.Formats.Images;

namespace ExampleModels;

/// <summary>How a material shines, each from 0 to 1.</summary>
internal sealed record Finish(float Roughness, float Metalness = 0);

/// <summary>Collects quads and saves them as a small OBJ, with its MTL and textures.</summary>
internal sealed class ObjModel(string name)
{
    private readonly StringBuilder positions = new(), faces = new(), materials = new();
    private readonly OrderedDictionary<string, int> uvs = [], normals = [];
    private readonly List<int> vertexNormals = [];
    private readonly Dictionary<string, RgbaImage> textures = [];

    /// <summary>The decimal places of positions. A small model needs more, or its curves come out lumpy.</summary>
    public int Decimals { get; init; } = 3;

    /// <summary>The quads that follow have this material.</summary>
    public void UseMaterial(string material, RgbaImage texture, Finish? finish = null)
    {
        string file = $"{name}-{material}.png";
        textures[file] = texture;
        StartMaterial(material, $"Kd 1 1 1\nmap_Kd {file}\n", finish);
    }

    /// <summary>The quads that follow have one colour, in sRGB.</summary>
    public void UseMaterial(string material, Vector3 colour, Finish finish) =>
        StartMaterial(material, $"Kd {colour.X} {colour.Y} {colour.Z}\n", finish);

    public int AddVertex(Vector3 position, Vector3 normal)
    {
        positions.Append(CultureInfo.InvariantCulture, $"v {Text(position.X)} {Text(position.Y)} {Text(position.Z)}\n");
        normal = Vector3.Round(100 * Vector3.Normalize(normal)) / 100 + Vector3.Zero;
        vertexNormals.Add(NumberOf(normals, $"vn {normal.X:0.##} {normal.Y:0.##} {normal.Z:0.##}\n"));
        return vertexNormals.Count;

        string Text(float value) => value.ToString("0." + new string('#', Decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>Corners run anticlockwise from outside, and (0, 0) is the texture's top left.</summary>
    public void AddQuad(IEnumerable<(int Vertex, Vector2 Uv)> corners)
    {
        faces.Append('f');
        foreach ((int vertex, Vector2 uv) in corners)
        {
            int uvNumber = NumberOf(uvs, $"vt {uv.X:0.###} {1 - uv.Y:0.###}\n");
            faces.Append(CultureInfo.InvariantCulture, $" {vertex}/{uvNumber}/{vertexNormals[vertex - 1]}");
        }

        faces.Append('\n');
    }

    public void Save(string folder)
    {
        string header = $"# Made by tools/ExampleModels.\nmtllib {name}.mtl\no {name}\n";
        File.WriteAllText(
            Path.Combine(folder, $"{name}.obj"), $"{header}{positions}{string.Concat(uvs.Keys.Concat(normals.Keys))}s 1\n{faces}");
        File.WriteAllText(Path.Combine(folder, $"{name}.mtl"), materials.ToString());
        foreach ((string file, RgbaImage texture) in textures)
            File.WriteAllBytes(Path.Combine(folder, file), PngWriter.Encode(texture));
    }

    private void StartMaterial(string material, FormattableString colour, Finish? finish)
    {
        materials.Append(CultureInfo.InvariantCulture, $"newmtl {material}\n{FormattableString.Invariant(colour)}");
        if (finish is not null)
            materials.Append(CultureInfo.InvariantCulture, $"Pr {finish.Roughness}\nPm {finish.Metalness}\n");
        faces.Append(CultureInfo.InvariantCulture, $"usemtl {material}\n");
    }

    // Equal lines are written once.
    private static int NumberOf(OrderedDictionary<string, int> lines, FormattableString line)
    {
        string text = FormattableString.Invariant(line);
        lines.TryAdd(text, lines.Count + 1);
        return lines[text];
    }
}
