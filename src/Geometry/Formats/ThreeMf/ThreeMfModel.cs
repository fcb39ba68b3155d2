using System.Numerics;
using System.Xml;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>One model part of a 3MF file: its objects, and in the main one, what is built of them.</summary>
internal sealed class ThreeMfModel
{
    // Extensions that add no shape, by a word in their namespaces.
    private static readonly string[] Understood = ["/core/", "/material/", "/production/", "/trianglesets/", "/slice/"];

    private readonly ModelFile file;
    private readonly ThreeMfGroups groups;
    private ThreeMfObject current = new(null);
    private (int? Group, int Choice) usual;

    public ThreeMfModel(ThreeMfPackage package, string part)
    {
        (file, groups) = (package.File, new ThreeMfGroups(package));
        try
        {
            foreach (XmlReader reader in package.ElementsOf(part))
            {
                if (reader.Depth == 0)
                    ReadRoot(reader);
                else
                    Read(new ThreeMfElement(reader));
            }
        }
        catch (XmlException fault)
        {
            throw file.Fault($"its part {TextScanner.Quote(part)} is damaged: {TextScanner.Quote(fault.Message)}", fault);
        }
    }

    public string? Unit { get; private set; }

    public Dictionary<int, ThreeMfObject> Objects { get; } = [];

    public List<ThreeMfPlacing> Items { get; } = [];

    private void ReadRoot(XmlReader root)
    {
        Unit = root["unit"];
        foreach (string prefix in root["requiredextensions"]?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            string name = root.LookupNamespace(prefix) ?? prefix;
            if (!Understood.Any(word => name.Contains(word, StringComparison.Ordinal)))
                throw file.Fault($"it needs the extension {TextScanner.Quote(name)}, which is not supported. Export it without.");
        }
    }

    private void Read(ThreeMfElement element)
    {
        switch (element.Name)
        {
            case "vertex" when element["z"] is not null:
                current.Vertices.Add(new Vector3(element.Number("x"), element.Number("y"), element.Number("z")));
                break;
            case "triangle":
                ReadTriangle(element);
                break;
            case "object":
                Objects[element.Index("id")] = current = new ThreeMfObject(element["name"]) { IsPrinted = element["type"] != "other" };
                usual = (element.IndexIfAny("pid"), element.IndexIfAny("pindex") ?? 0);
                break;
            case "component" or "item":
                (element.Name == "item" ? Items : current.Components)
                    .Add(new ThreeMfPlacing(element.Extended("path"), element.Index("objectid"), element.Transform()));
                break;
            case "beamlattice" or "booleanshape" or "displacementmesh" or "levelset":
                file.Warn($"each <{element.Name}> is left out: only plain triangles are read.");
                break;
            default:
                groups.Read(element);
                break;
        }
    }

    private void ReadTriangle(ThreeMfElement element)
    {
        int count = current.Vertices.Count;
        var vertices = new Int3(element.Index("v1", count), element.Index("v2", count), element.Index("v3", count));
        int? first = element.IndexIfAny("p1");
        ThreeMfGroup? group = ((first is null ? null : element.IndexIfAny("pid")) ?? usual.Group) is { } id ? groups.Find(id) : null;
        Int3 choices = first is not { } own
            ? new Int3(usual.Choice)
            : new Int3(own, element.IndexIfAny("p2") ?? own, element.IndexIfAny("p3") ?? own);
        if (choices.Largest >= group?.Count)
            throw element.Fault($"a triangle uses colour or material {choices.Largest}, and its group has only {group.Count}.");
        if ((element["paint_color"] ?? element["slic3rpe:mmu_segmentation"]) is not null)
            file.Warn("the colours that were painted on in a slicer are left out.");
        current.Triangles.Add(new ThreeMfTriangle(vertices, group, choices));
    }
}
