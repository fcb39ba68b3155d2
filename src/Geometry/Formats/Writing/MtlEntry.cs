using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>
/// A material as MTL holds it. Some readers multiply a map by its factor, and others let it replace the factor. So the factor goes
/// into the map, and is written as 1.
/// </summary>
internal sealed class MtlEntry
{
    private readonly Material material;
    private readonly Dictionary<Slot, string> placings = [];
    private readonly OrderedDictionary<string, (string Options, MapFile File)> maps = [];
    private readonly List<string> losses = [];
    private float opacity = 1, emissionStrength = 1;

    /// <summary><paramref name="triangles"/> are those of the mesh that have the material.</summary>
    public MtlEntry(Material material, Mesh mesh, List<int> triangles)
    {
        foreach (TextureMap map in material.Maps)
        {
            if (map.Slot != Slot.MetalRough && MtlWords.WordOf(map.Slot) is null)
                losses.Add($"the {SafeNames.OneWord(map.Slot.Word)} maps");
            else if (MtlPlacing.OptionsFor(mesh, map.Slot, triangles) is { } options)
                placings[map.Slot] = options + (map.Wraps == (Wrap.Clamp, Wrap.Clamp) ? " -clamp on" : "");
            else
                losses.Add($"the {SafeNames.OneWord(map.Slot.Word)} maps on a second or turned set of UVs");
        }

        // Without its map, the whole surface would glow.
        this.material = material with
        {
            Maps = [.. material.Maps.Where(map => placings.ContainsKey(map.Slot))],
            Emission = material[Slot.Emission] is null || placings.ContainsKey(Slot.Emission) ? material.Emission : Vector3.Zero,
        };
    }

    public IEnumerable<string> Losses => losses.Concat(new (bool Present, string What)[]
    {
        (material.Maps.Any(map => map.Wraps.U != map.Wraps.V || map.Wraps.U == Wrap.Mirror), "how some maps repeat"),
        (material.DoubleSided, "the two-sidedness of materials"),
        (material.Maps.Any(material.IsPixelated), "the sharp edges of texels"),
    }.Where(each => each.Present).Select(each => each.What));

    /// <summary>Its statements. <paramref name="nameOf"/> gives the name of the file for a map of some word.</summary>
    public string ToText(Func<string, MapFile, string> nameOf)
    {
        ChooseMaps();
        var text = new StringBuilder();
        WriteNumbers(text);
        foreach ((string word, (string options, MapFile file)) in maps)
        {
            string rest = $"{options} {nameOf(word, file)}\n";
            text.Append(word).Append(rest);

            // Blender knows a normal map only as map_Bump; most other programs know it as norm.
            if (word == MtlWords.Normal && !maps.ContainsKey(MtlWords.Height.Path))
                text.Append("map_Bump").Append(rest);
        }

        return text.ToString();
    }

    private void ChooseMaps()
    {
        maps.Clear();
        AddColour();
        AddMetalRough(MtlWords.Roughness, ImagePlane.Green, material.Roughness);
        AddMetalRough(MtlWords.Metalness, ImagePlane.Blue, material.Metallic);
        (MapFile? emission, emissionStrength) = MapFile.EmissionOf(material);
        Add(MtlWords.Emission, Slot.Emission, emission, OptionsOf(MtlWords.Emission));
        string strength = material.NormalScale == 1 ? "" : FormattableString.Invariant($" -bm {material.NormalScale}");
        Add(MtlWords.Normal, Slot.Normal, MapFile.Of(material[Slot.Normal]?.Image), strength);
        foreach (TextureMap map in material.Maps.Where(map => !map.Slot.IsInGltf))
            Copy(map, map.Slot);
    }

    private void AddColour()
    {
        TextureMap? ownOpacity = material.AlphaMode == AlphaMode.Blend ? PartOf(Slot.Colour, MtlWords.Opacity) : null;
        Material coloured = ownOpacity is null ? material
            : PartOf(Slot.Colour, Slot.Colour) is { } own ? material.With(own)
            : material.Without(Slot.Colour);
        Add(MtlWords.Colour, Slot.Colour, MapFile.ColourOf(coloured), OptionsOf(MtlWords.Colour));
        opacity = (float)Shown(1);
        if (ownOpacity is not null)
        {
            Copy(ownOpacity, Slot.Colour);
        }
        else if (material.AlphaMode != AlphaMode.Opaque && ImagePlane.Of(material.Texture, ImagePlane.Alpha) is { IsWhite: false } alpha)
        {
            // Blender reads this map's alpha, and most other programs its grey.
            var recipe = (material.Texture, material.AlphaMode, material.Opacity, material.AlphaCutoff);
            Add(MtlWords.Opacity.Path, Slot.Colour, MapFile.Of(recipe, () => InEveryChannel(alpha.Through(Shown))));
            opacity = 1;
        }

        static RgbaImage InEveryChannel(ImagePlane plane) => ImagePlane.Join(plane, plane, plane, plane);
    }

    /// <summary>The opacity that a level of the colour map's alpha gives.</summary>
    private double Shown(double alpha) => material.AlphaMode switch
    {
        AlphaMode.Blend => alpha * material.Opacity,
        AlphaMode.Mask when alpha * material.Opacity < material.AlphaCutoff => 0,
        _ => 1,
    };

    private void AddMetalRough(Slot slot, int channel, float factor)
    {
        TextureMap? own = PartOf(Slot.MetalRough, slot);
        bool isAsRead = material.PackedParts.Any(each => each.Packed == material[Slot.MetalRough]?.Image);
        if (factor == 0 || (isAsRead && own is null))
            return;

        // An image that holds both is unpacked, since readers would take its brightness.
        bool holdsBoth = PartOf(Slot.MetalRough, MtlWords.Roughness)?.Image == PartOf(Slot.MetalRough, MtlWords.Metalness)?.Image;
        if (own is not null && factor == 1 && !holdsBoth)
            Copy(own, Slot.MetalRough);
        else if (material.PixelsOf(Slot.MetalRough) is { } pixels)
            Add(slot.Path, Slot.MetalRough, MapFile.Of((pixels, channel, factor), () => ImagePlane.Of(pixels, channel).Times(factor)));
    }

    /// <summary>The file's own map for a quantity, if the slot still holds the image that it was packed into.</summary>
    private TextureMap? PartOf(Slot packed, Slot part) =>
        material.PackedParts.FirstOrDefault(each => each.Packed == material[packed]?.Image && each.Part.Slot == part).Part;

    private string OptionsOf(string word) => string.Concat(material.MapOptions
        .Where(each => each.Word == word && !word.Contains(each.Option, StringComparison.Ordinal))
        .Select(each => $" {each.Option} {each.Value}"));

    private void Copy(TextureMap map, Slot placedAs) => Add(map.Slot.Path, placedAs, MapFile.Of(map.Image), OptionsOf(map.Slot.Path));

    private void Add(string word, Slot placedAs, MapFile? file, string options = "")
    {
        if (file is not null)
            maps.TryAdd(word, (placings[placedAs] + options, file));
    }

    private void WriteNumbers(StringBuilder text)
    {
        Vector3 colour = maps.ContainsKey(MtlWords.Colour) ? Vector3.One : material.Colour;
        Vector3 kd = material.HadSrgbKd ? colour : new Vector3(Linear(colour.X), Linear(colour.Y), Linear(colour.Z));
        if (kd != colour)
            text.Append(MtlWords.LinearComment).Append('\n');
        WriteColour("Kd", kd);
        foreach ((string word, float[] numbers) in material.Statements)
            Write(word, numbers);

        // What is not matt needs a highlight to show it. Blender takes a half for the 4% that glTF reflects.
        float roughness = material.Roughness * ImagePlane.Of(material.PixelsOf(Slot.MetalRough), ImagePlane.Green).Mean;
        if (material.Statements.All(statement => statement.Word != "Ks"))
            WriteColour("Ks", new Vector3(roughness == Ir.Channel.Roughness.Blank && material.Metallic == 0 ? 0 : 0.5f));
        Write("Ns", MathF.Round(MtlWords.ShininessOf(roughness), 3));
        Write("Pr", maps.ContainsKey(MtlWords.Roughness.Path) ? 1 : material.Roughness);
        Write("Pm", maps.ContainsKey(MtlWords.Metalness.Path) ? 1 : material.Metallic);
        if (opacity < 1)
            Write("d", opacity);
        if (material.Emission != Vector3.Zero)
            WriteColour("Ke", maps.ContainsKey(MtlWords.Emission) ? new Vector3(emissionStrength) : material.Emission);

        // As Blender reads it.
        static float Linear(float srgb) => (float)Math.Round(Srgb.ToLinear(srgb), 6);

        void WriteColour(string word, Vector3 colour) => Write(word, colour.X, colour.Y, colour.Z);

        void Write(string word, params float[] numbers) =>
            text.Append(word).AppendJoin("", numbers.Select(number => FormattableString.Invariant($" {number}"))).Append('\n');
    }
}
