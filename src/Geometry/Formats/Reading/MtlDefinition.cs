using System.Numerics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A material, and the statement of its colour map: an empty one if it has none.</summary>
internal sealed record MtlMaterial(PackedMaterial Material, MtlMap ColourMap);

/// <summary>The faces that have a material, by a value for each corner. Neither is worked out until it is read.</summary>
internal sealed record MtlFaces(IEnumerable<Vector2> Uvs, IEnumerable<Vector3> Colours);

/// <summary>The statements after one newmtl, in the MTL file <paramref name="library"/>.</summary>
internal sealed class MtlDefinition(ModelFile file, string library, bool fromBlender)
{
    private const int MostUnknownWords = 4;

    private readonly Dictionary<string, float[]> numbers = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<string, MtlMap> maps = [];
    private readonly HashSet<string> unknown = [];
    private Vector3 colour = Vector3.One;

    /// <summary>Whether it has our <see cref="MtlWords.LinearComment"/>.</summary>
    public bool IsMarkedLinear { get; set; }

    // Most programs have Kd in sRGB.
    private bool IsLinear => fromBlender || IsMarkedLinear;

    // Without the extension, Blender writes metalness as the ambient colour of a model that reflects.
    private float? BlendersMetalness => fromBlender && Number("illum") is 3 or 6 ? Number("Ka") : null;

    /// <summary>Takes up to three.</summary>
    public static float[] ReadNumbers(ref TextScanner text)
    {
        var read = new List<float>();
        while (read.Count < 3 && text.TryNumber(out double number))
            read.Add((float)number);
        return [.. read];
    }

    /// <summary>Reads what follows a word, which is in lower case.</summary>
    public void Read(string word, ref TextScanner text)
    {
        if (MtlWords.MapWord(word) is { } mapWord)
        {
            ReadMap(mapWord, ref text);
            return;
        }

        float[] values = ReadNumbers(ref text);
        bool known = word is "ke" or "d" or "tr" or "ns" or "pr" or "pm"
            || MtlWords.Others.Contains(word, StringComparer.OrdinalIgnoreCase);
        if (word == "kd" && (values.Length is 0 or 2 || (values.Length == 1 && !text.Word().IsEmpty)))
            file.Warn($"a colour is left out. {text.Fault("Kd must be followed by three numbers.").Message}");
        else if (word == "kd" && Rgb(values) is var given)
            colour = Vector3.Clamp(Vectors.Largest(given) >= 2 ? given / 255 : given, Vector3.Zero, Vector3.One);
        else if (known && values.Length > 0 && values.All(float.IsFinite))
            numbers[word] = values;
        else if (unknown.Count < MostUnknownWords)
            unknown.Add(word);
    }

    public MtlMaterial Load(string name, MtlFaces faces, ISet<string> losses)
    {
        losses.UnionWith(unknown.Select(word => $"the MTL statement {TextScanner.Quote(word, 20)}"));
        Vector3 shown = IsLinear ? Srgb.FromLinear(colour) : colour;
        bool isPlaceholder = fromBlender && BlenderColours.IsPlaceholder(shown) && faces.Colours.Any(tint => tint != Vector3.One);
        var material = new Material(name)
        {
            Colour = isPlaceholder ? Vector3.One : shown,
            HadSrgbKd = !IsLinear,
            Opacity = Opacity(),
            Metallic = Math.Clamp(Number("Pm") ?? BlendersMetalness ?? 0, 0, 1),
            Emission = Vector3.Max(Rgb(numbers.GetValueOrDefault("Ke", [0])), Vector3.Zero),
            Statements = [.. MtlWords.Others.Where(numbers.ContainsKey).Select(word => (word, numbers[word]))],
        };
        if ((Number("Pr") ?? (Number("Ns") is { } shininess ? MtlWords.RoughnessOf(shininess) : null)) is { } roughness)
            material = material with { Roughness = Math.Clamp(roughness, 0, 1) };
        foreach ((string word, MtlMap map) in maps.Where(each => each.Value.File != ""))
        {
            // The colour map is decoded now: if it is damaged, Kd stands in for it.
            if (map.Load(file, MtlWords.SlotOf(word), library, faces.Uvs) is { } loaded
                && (word != MtlWords.Colour || loaded.Image.Pixels is not null))
            {
                material = material.With(loaded) with
                {
                    MapOptions = [.. material.MapOptions, .. map.Options.Select(each => (word, each.Option, each.Value))],
                };
            }
        }

        if (material.Maps.Any(map => map.Tiles != (1, 1)))
            losses.Add(UdimTiles.Loss);
        return new MtlMaterial(PackedMaterial.Of(material), material[Slot.Colour] is null ? new MtlMap() : maps[MtlWords.Colour]);
    }

    private static Vector3 Rgb(float[] values) => values.Length < 3 ? new Vector3(values[0]) : new Vector3(values);

    private void ReadMap(string word, ref TextScanner text)
    {
        // Unless told to use the extension, Blender writes its roughness and metal maps under these words.
        word = !fromBlender ? word : word switch { "map_Ns" => MtlWords.Roughness.Path, "refl" => MtlWords.Metalness.Path, _ => word };
        MtlMap map = maps.GetValueOrDefault(word, new MtlMap()).Read(ref text);
        string? side = MtlWords.CubeSides.FirstOrDefault(side => map.Options.Any(each => side == $"{word} {each.Option} {each.Value}"));
        maps[side ?? word] = map;
    }

    private float? Number(string word) => numbers.GetValueOrDefault(word)?[0];

    // Some exporters write Tr 1 for what is opaque, and d 0 beside a map of opacity.
    private float Opacity() => Math.Clamp(
        Number("d") is { } opacity ? (opacity == 0 && maps.ContainsKey(MtlWords.Opacity.Path) ? 1 : opacity)
        : Number("Tr") is < 1 and { } transparency ? 1 - transparency
        : 1, 0, 1);
}
