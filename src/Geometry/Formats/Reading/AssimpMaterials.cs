using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Ir;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>The materials that <see cref="AssimpHost.MaterialWriter"/> wrote. Only those that are asked for load their images.</summary>
internal sealed class AssimpMaterials
{
    private const int Clamp = 1, Mirror = 2, Decal = 3;

    private readonly ModelFile file;
    private readonly ISet<string> losses;
    private readonly bool fromBlender;
    private readonly List<Description> described;
    private readonly List<Lazy<TextureImage?>> images;

    public AssimpMaterials(ModelFile file, AssimpStream stream, ISet<string> losses)
    {
        (this.file, this.losses, fromBlender) = (file, losses, stream.ReadBoolean());
        described = stream.Many(() => Describe(stream));
        images = stream.Many(() =>
        {
            (string name, int width, byte[] bytes) = (stream.ReadString(), stream.ReadInt32(), stream.Array<byte>());
            return new Lazy<TextureImage?>(() => Load(name, width, bytes));
        });
    }

    /// <summary>By their places in the file, in the order of first use.</summary>
    public OrderedDictionary<int, PackedMaterial> Used { get; } = [];

    /// <summary>The set of UVs that the tangents of cells follow, even if its image is missing.</summary>
    public int MainUvSet(int material) => described[material].Maps.Find(map => map.Slot == Slot.Colour)?.UvSet ?? 0;

    /// <summary>The place of a material in <see cref="Used"/>.</summary>
    public int Use(int material)
    {
        if (!Used.ContainsKey(material))
            Used[material] = Load(described[material]);
        return Used.IndexOf(material);
    }

    /// <summary>Takes Blender's placeholder grey from a material of meshes that all have colours of their own.</summary>
    public void ShowVertexColours(int material)
    {
        if (fromBlender && described[material] is var old && BlenderColours.IsPlaceholder(old.Bare.Colour))
            described[material] = old with { Bare = old.Bare with { Colour = Vector3.One } };
    }

    private Description Describe(AssimpStream stream)
    {
        (string name, Vector3 colour) = (stream.ReadString(), Colour());
        (Vector3 emission, Vector3 ambient, Vector3 specular) = (Light(), Light(), Light());
        (string Word, Vector3 Colour)[] others = [("Ka", ambient), ("Ks", specular)];
        var bare = new Material(name)
        {
            Colour = fromBlender ? Srgb.FromLinear(colour) : colour,
            Emission = emission,
            Statements = [.. others.Where(each => each.Colour != default).Select(each => (each.Word, Numbers(each.Colour)))],

            // Exporters disagree on whether 0 is opaque or invisible, and nobody models what cannot be seen.
            Opacity = Share(1) is > 0 and float opacity ? opacity : 1,
            Roughness = Share(Channel.Roughness.Blank),
            NormalScale = stream.ReadSingle() is > 0 and < float.PositiveInfinity and float scale ? scale : 1,
            DoubleSided = stream.ReadBoolean(),
        };
        return new Description(bare, stream.Many(() => ReadMap(stream)));

        Vector3 Colour() => stream.One<Vector3>() is var given && !float.IsNaN(given.LengthSquared())
            ? Vector3.Clamp(given, Vector3.Zero, Vector3.One)
            : Vector3.One;

        Vector3 Light() => stream.One<Vector3>() is var light && float.IsFinite(light.Length()) ? Vector3.Max(light, default) : default;

        float Share(float otherwise) => stream.ReadSingle() is var share && float.IsFinite(share) ? Math.Clamp(share, 0, 1) : otherwise;

        static float[] Numbers(Vector3 colour) => [colour.X, colour.Y, colour.Z];
    }

    private static Map ReadMap(AssimpStream stream)
    {
        Slot slot = MtlWords.SlotOf(stream.ReadString());
        return new Map(slot, stream.ReadInt32(), stream.ReadInt32() is >= 0 and < 8 and int set ? set : 0, (ReadWrap(), ReadWrap()));

        Wrap ReadWrap() => stream.ReadInt32() switch { Clamp or Decal => Wrap.Clamp, Mirror => Wrap.Mirror, _ => Wrap.Repeat };
    }

    private PackedMaterial Load(Description description)
    {
        Material material = description.Bare;
        foreach (IGrouping<Slot, Map> layers in description.Maps.GroupBy(map => map.Slot))
        {
            if (layers.Skip(1).Any())
                losses.Add($"all but the first layer of a {TextScanner.Quote(layers.Key.Word, 40)} map");
            if (layers.Select(Load).FirstOrDefault(map => map is not null) is { } map)
                material = material.With(map);
        }

        return PackedMaterial.Of(material);
    }

    private TextureMap? Load(Map map) =>
        images[map.Image].Value is { } image && (map.Slot != Slot.Colour || image.Pixels is not null)
            ? new TextureMap(map.Slot, image) { UvSet = map.UvSet, Wraps = map.Wraps }
            : null;

    private TextureImage? Load(string name, int width, byte[] bytes) =>
        width > 0 ? new TextureImage(new RgbaImage(width, bytes.Length / 4 / width, bytes))
        : bytes.Length > 0 ? file.EmbeddedImage(bytes, Path.GetFileNameWithoutExtension(name.Split('/', '\\')[^1]))
        : file.Image(name, file.Path);

    /// <summary>A material without its maps, and those.</summary>
    private sealed record Description(Material Bare, List<Map> Maps);

    private sealed record Map(Slot Slot, int Image, int UvSet, (Wrap U, Wrap V) Wraps);
}
