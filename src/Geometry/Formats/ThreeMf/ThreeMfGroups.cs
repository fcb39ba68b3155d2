using System.Numerics;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>The base materials of a 3MF model, and the colours, textures, mixtures and layers of the materials extension.</summary>
internal sealed class ThreeMfGroups(ThreeMfPackage package)
{
    private readonly Dictionary<int, ThreeMfGroup> groups = [];
    private readonly Dictionary<int, Material?> textures = [];

    // The group that is being read, and what its members draw on.
    private ThreeMfGroup current = [];
    private Material? texture;
    private ThreeMfLook[] ingredients = [];
    private ThreeMfGroup?[] layers = [];

    /// <summary>Null, after a warning, if no such group came before.</summary>
    public ThreeMfGroup? Find(int id)
    {
        if (!groups.TryGetValue(id, out ThreeMfGroup? group))
            package.File.Warn($"no materials or colours have the number {id}, so what uses them is white.");
        return group;
    }

    /// <summary>Does nothing with an element that is not about looks.</summary>
    public void Read(ThreeMfElement element)
    {
        if (element.Name is "basematerials" or "colorgroup" or "texture2dgroup" or "compositematerials" or "multiproperties")
            groups[element.Index("id")] = current = [];
        switch (element.Name)
        {
            case "base":
                current.Add(Solid(element["name"] ?? "", element.Colour("displaycolor")));
                break;
            case "color":
                current.Add(new ThreeMfLook(Colour: element.Colour("color")));
                break;
            case "texture2d":
                textures[element.Index("id")] = Textured(element);
                break;
            case "texture2dgroup":
                texture =
                    textures.TryGetValue(element.Index("texid"), out Material? known) ? known : throw element.Fault("no such texture.");
                break;
            case "tex2coord":
                current.Add(new ThreeMfLook(texture, Uv: new Vector2(element.Number("u"), 1 - element.Number("v"))));
                break;
            case "compositematerials":
                ThreeMfGroup? bases = Find(element.Index("matid"));
                ingredients = [.. element.Numbers("matindices").Select(index => bases?.ElementAtOrDefault((int)index) ?? default)];
                break;
            case "composite":
                current.Add(Mixed(element.Numbers("values")));
                break;
            case "multiproperties":
                layers = [.. element.Numbers("pids").Select(id => Find((int)id))];
                break;
            case "multi":
                double[] choices = element.Numbers("pindices");
                current.Add(layers.Select((layer, index) => layer?.ElementAtOrDefault((int)choices.ElementAtOrDefault(index)) ?? default)
                    .DefaultIfEmpty().Aggregate(Over));
                break;
        }
    }

    private static ThreeMfLook Solid(string name, Vector4 colour) => new(new Material(name)
    {
        Colour = colour.AsVector3(),
        Opacity = colour.W > 0 ? colour.W : 1,
        AlphaMode = colour.W is > 0 and < 1 ? AlphaMode.Blend : AlphaMode.Opaque,
    });

    private static Vector3 ColourOf(ThreeMfLook look) => look.Colour?.AsVector3() ?? look.Material?.Colour ?? Vector3.One;

    private static Wrap WrapOf(string? style) =>
        style switch { "clamp" or "none" => Wrap.Clamp, "mirror" => Wrap.Mirror, _ => Wrap.Repeat };

    private ThreeMfLook Over(ThreeMfLook below, ThreeMfLook above)
    {
        if (below.Uv is null && above.Colour is { } colour)
            return new ThreeMfLook(Colour: new Vector4(Vector3.Lerp(ColourOf(below), colour.AsVector3(), colour.W), 1));
        package.File.Warn("where a texture is one of several layers, only the uppermost texture is read.");
        return above.Uv is null ? below : above;
    }

    private ThreeMfLook Mixed(double[] shares)
    {
        float[] parts = [.. ingredients.Select((_, index) => (float)Math.Clamp(shares.ElementAtOrDefault(index), 1e-9, 1))];
        Vector3 sum = ingredients.Zip(parts, (look, part) => ColourOf(look) * part).Aggregate(Vector3.Zero, Vector3.Add);
        return new ThreeMfLook(Colour: new Vector4(sum / parts.Sum(), 1));
    }

    private Material? Textured(ThreeMfElement element) => package.Image(element["path"] ?? "") is not { } image
        ? null
        : new Material(image.Name ?? "") { Pixelated = element["filter"] == "nearest" }
            .With(new TextureMap(Slot.Colour, image) { Wraps = (WrapOf(element["tilestyleu"]), WrapOf(element["tilestylev"])) });
}
