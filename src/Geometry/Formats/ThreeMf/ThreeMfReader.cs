using System.Numerics;
using System.Xml;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>Reads what a 3MF file builds: a node for each item, and inside it one for each component.</summary>
internal sealed class ThreeMfReader(ThreeMfPackage package)
{
    private const int Deepest = 64, MostNodes = 200_000;

    private static readonly Material Plain = new("");

    private readonly ModelFile file = package.File;
    private readonly List<SceneNode> nodes = [];
    private readonly Dictionary<ThreeMfObject, SceneMesh?> meshes = [];

    public static (Mesh Mesh, Scene Scene) Read(ModelFile file)
    {
        try
        {
            using var package = new ThreeMfPackage(file);
            return new ThreeMfReader(package).Read(package.MainModel());
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or XmlException or NotSupportedException)
        {
            throw file.Fault("this is not a 3MF file, or its zip archive is cut short or damaged.", fault);
        }
    }

    private (Mesh, Scene) Read(ThreeMfModel main)
    {
        if (main.Items is [] && main.Objects.Count > 0)
            throw file.Fault("its <build> lists no item, so none of its objects is shown.");
        var scene = new Scene(nodes, [.. main.Items.Select(item => Add(item, main, 0))]);
        double metres = DeclaredUnit.Checked(file, DeclaredUnit.Named(main.Unit));
        return (new FlatScene(scene, file.Context.Cancellation).ToMesh(file) with { Unit = new(metres) }, scene);
    }

    private int Add(ThreeMfPlacing placing, ThreeMfModel namedIn, int depth)
    {
        if (depth > Deepest || nodes.Count > MostNodes)
            throw file.Fault($"an object is inside itself, or components are more than {Deepest} deep or {MostNodes} in all.");
        ThreeMfModel model = placing.Part is { } part ? package.Model(part) : namedIn;
        ThreeMfObject placed = model.Objects.GetValueOrDefault(placing.Id) ?? throw file.Fault($"it lacks its object {placing.Id}.");
        if (!meshes.TryGetValue(placed, out SceneMesh? mesh))
            meshes[placed] = mesh = MeshOf(placed);
        int[] children = [.. placed.Components.Select(component => Add(component, model, depth + 1))];
        nodes.Add(new SceneNode(placed.Name) { Local = placing.Place, Mesh = mesh, Children = children });
        return nodes.Count - 1;
    }

    private SceneMesh? MeshOf(ThreeMfObject source)
    {
        if (source.Triangles is [])
            return null;
        if (!source.IsPrinted)
        {
            file.Warn("objects of the type 'other', such as a slicer's modifiers, are left out.");
            return null;
        }

        return new SceneMesh(source.Name,
        [
            .. source.Triangles
                .GroupBy(triangle => triangle.Group?[triangle.Choices.X].Material ?? Plain, ReferenceEqualityComparer.Instance)
                .Select(alike => PolygonsOf(source, [.. alike])
                    .ToPrimitive((Material)alike.Key!, file, file.Context.Cancellation).Primitive),
        ]);
    }

    private static Polygons PolygonsOf(ThreeMfObject source, ThreeMfTriangle[] triangles)
    {
        int[] points = AtCorners((triangle, corner) => triangle.Vertices[corner]);
        return new Polygons(Array.ConvertAll(points, point => source.Vertices[point]), [.. Enumerable.Range(0, points.Length)])
        {
            Points = points,
            Colours = Optional(look => look.Colour, Vector4.One),
            Uvs = Optional(look => look.Uv, Vector2.Zero),
        };

        T[] AtCorners<T>(Func<ThreeMfTriangle, int, T> valueOf) =>
            [.. Enumerable.Range(0, 3 * triangles.Length).Select(corner => valueOf(triangles[corner / 3], corner % 3))];

        List<T[]> Optional<T>(Func<ThreeMfLook, T?> partOf, T blank) where T : struct =>
            Array.Exists(triangles, triangle => triangle.Group is { } group && partOf(group[triangle.Choices.X]) is not null)
                ? [AtCorners((triangle, corner) => partOf(triangle.Group?[triangle.Choices[corner]] ?? default) ?? blank)]
                : [];
    }
}
