using System.Numerics;
using CaLang.Geometry.Formats.Reading;
using CaLang.Ir;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>
/// What the settings of an FBX material mean: those of Lambert and Phong, which Blender puts to its own uses, and those of Maya's
/// Standard Surface, OpenPBR and Stingray, and of 3ds Max's Physical and PBR materials.
/// </summary>
internal sealed class FbxShader(FbxObject material, bool fromBlender)
{
    /// <summary>A slot whose map is roughness, turned over.</summary>
    public static Slot Glossiness { get; } = new("glossiness");

    /// <summary>Whether it is one of Maya's or 3ds Max's own, whose settings have prefixes.</summary>
    public bool IsSpecial => material.Settings.Keys.Any(name => name.Contains('|', StringComparison.Ordinal));

    private bool HasGlossiness => Number("roughness_inv") == 1 || Number("useGlossiness") == 1;

    /// <summary>How strongly it emits, if it says.</summary>
    private double? Glow => Number("emission", "emissive_intensity", "emissionWeight", "emission_weight")
        ?? (Number("emissionLuminance") is { } nits ? nits / 1000 : null);

    /// <summary>All but its maps.</summary>
    public Material Bare()
    {
        // Blender's specular colour is only its base colour again, and a special shader's are only stand-ins.
        (string Word, Vector3 Colour)[] others =
            fromBlender || IsSpecial ? [] : [("Ka", Classic("Ambient") ?? default), ("Ks", Classic("Specular") ?? default)];
        return new Material(material.Name)
        {
            Colour = BaseColour(),
            Emission = Colour("emissionColor", "emission_color", "emit_color", "emissive") is { } light
                ? light * (float)Math.Clamp(Glow ?? 1, 0, 1e6)
                : Classic("Emissive") ?? default,

            // Exporters disagree on whether 0 is opaque or invisible, and nobody models what cannot be seen.
            Opacity = Share(Opacity()) is > 0 and float opacity ? opacity : 1,
            Roughness = Share(Roughness()) ?? Channel.Roughness.Blank,
            Metallic = Share(Number("metalness", "metallic", "baseMetalness", "base_metalness")
                ?? (fromBlender ? material.Number("ReflectionFactor") : null)) ?? 0,
            NormalScale = material.Number("BumpFactor") is > 0 and < 1e6 and double scale ? (float)scale : 1,
            Statements =
            [
                .. others.Where(each => each.Colour != default)
                    .Select(each => (each.Word, new[] { each.Colour.X, each.Colour.Y, each.Colour.Z })),
            ],
        };
    }

    /// <summary>Where a map on a setting goes; null if it is switched off. A setting that MTL has no word for keeps its own.</summary>
    public Slot? SlotOf(string setting)
    {
        string name = LastPart(setting);
        if (material.Number(setting + "_on") == 0 || (name.StartsWith("TEX_", StringComparison.Ordinal) && Number("use_" + name[4..]) == 0))
            return null;
        return name switch
        {
            "DiffuseColor" or "baseColor" or "base_color" or "TEX_color_map" or "base_color_map" => Slot.Colour,
            "emissionColor" or "TEX_emissive_map" or "emit_color_map" or "emission_color_map" when Glow == 0 => null,
            "EmissiveColor" or "emissionColor" or "TEX_emissive_map" or "emit_color_map" or "emission_color_map" => Slot.Emission,

            // 3ds Max lists each map again, by its number.
            ['m', 'a', 'p', 'M', >= '0' and <= '9', ..] => null,
            "NormalMap" or "TEX_normal_map" or "norm_map" => Slot.Normal,
            "Bump" or "normalCamera" or "bump_map" => MtlWords.Height,
            "TransparentColor" or "TransparencyFactor" or "opacity" or "geometryOpacity" or "opacity_map" or "cutout_map" =>
                MtlWords.Opacity,
            "roughness" or "roughness_map" => HasGlossiness ? Glossiness : MtlWords.Roughness,
            "glossiness_map" => Number("useGlossiness") == 2 ? MtlWords.Roughness : Glossiness,
            "specularRoughness" or "specular_roughness_map" or "TEX_roughness_map" => MtlWords.Roughness,
            "metallic" or "metalness" or "baseMetalness" or "base_metalness_map" or "TEX_metallic_map" or "metalness_map" =>
                MtlWords.Metalness,
            "TEX_ao_map" or "ao_map" => Slot.Occlusion,
            "Shininess" or "ShininessExponent" => fromBlender ? MtlWords.Roughness : new Slot("map_Ns"),
            "ReflectionFactor" when fromBlender => MtlWords.Metalness,
            "ReflectionColor" => new Slot("refl"),
            "SpecularColor" or "specularColor" => new Slot("map_Ks"),
            "SpecularFactor" when fromBlender => new Slot("map_Ks"),
            "AmbientColor" => new Slot("map_Ka"),
            "DisplacementColor" or "displacement_map" => new Slot("disp"),
            _ => new Slot(WordFor(name.Replace("_map", "", StringComparison.Ordinal))),
        };
    }

    private static string LastPart(string setting) => setting[(setting.LastIndexOf('|') + 1)..];

    private static string WordFor(string name) =>
        string.Concat(name.Where(char.IsAsciiLetterOrDigit).DefaultIfEmpty('x')).ToLowerInvariant();

    private static float? Share(double? share) => share is { } given && double.IsFinite(given) ? (float)Math.Clamp(given, 0, 1) : null;

    private static Vector3? Light((double X, double Y, double Z)? colour, double times = 1) =>
        colour is var (red, green, blue) && new Vector3((float)red, (float)green, (float)blue) * (float)times is var light
            && float.IsFinite(light.LengthSquared())
            ? Vector3.Max(light, default)
            : null;

    // Physically based shaders, Blender's among them, hold linear light. The others hold what the screen shows.
    private Vector3 BaseColour() =>
        Colour("baseColor", "base_color", "basecolor") is { } light ? Srgb.FromLinear(light)
        : Classic("Diffuse") is not { } diffuse ? Vector3.One
        : fromBlender ? Srgb.FromLinear(diffuse)
        : Vector3.Min(diffuse, Vector3.One);

    private double? Opacity() =>
        (Colour("opacity") is { } shares ? Vector3.Sum(shares) / 3 : Number("opacity", "geometryOpacity"))
        ?? material.Number("Opacity")
        ?? 1 - Vector3.Sum(Light(material.Vector("TransparentColor"), material.Number("TransparencyFactor") ?? 0) ?? default) / 3;

    // Blender writes 100 (1 - roughness)² as its shininess. A true Phong exponent converts as in Walter et al., 2007.
    private double? Roughness() =>
        Number("specularRoughness", "specular_roughness")
        ?? (Number("roughness") is { } roughness ? (HasGlossiness ? 1 - roughness : roughness) : 1 - Number("glossiness"))
        ?? ((material.Number("ShininessExponent") ?? material.Number("Shininess")) is not { } shininess ? null
            : fromBlender ? 1 - Math.Sqrt(shininess) / 10
            : shininess > 0 ? Math.Pow(2 / (shininess + 2), 0.25)
            : null);

    /// <summary>A colour of Lambert or Phong. Exporters may add the product of the colour and its factor, under the bare name.</summary>
    private Vector3? Classic(string name) =>
        Light(material.Vector(name)) ?? Light(material.Vector(name + "Color"), material.Number(name + "Factor") ?? 1);

    private IEnumerable<string> Special(string[] names) =>
        material.Settings.Keys.Where(setting => setting.Contains('|', StringComparison.Ordinal) && names.Contains(LastPart(setting)));

    private double? Number(params string[] names) => Special(names).Select(material.Number).FirstOrDefault();

    private Vector3? Colour(params string[] names) =>
        Light(Special(names).Where(material.IsVector).Select(material.Vector).FirstOrDefault());
}
