namespace CaLang.AssimpHost;

/// <summary>What the settings of FBX materials mean, in the words of MTL. Maya and 3ds Max have several shaders each.</summary>
internal static class FbxWords
{
    public const string Colour = "map_Kd", Roughness = "map_Pr", Metalness = "map_Pm", Occlusion = "occlusion";

    /// <summary>A setting that MTL has no word for keeps its own, in lower case.</summary>
    public static string Of(string property, FbxRecord material, bool fromBlender) => property[(property.LastIndexOf('|') + 1)..] switch
    {
        "DiffuseColor" or "baseColor" or "base_color" or "TEX_color_map" or "base_color_map" => Colour,
        "EmissiveColor" or "emissionColor" or "TEX_emissive_map" or "emit_color_map" => "map_Ke",
        "NormalMap" or "TEX_normal_map" or "norm_map" => "norm",
        "Bump" or "normalCamera" or "bump_map" => "bump",
        "TransparentColor" or "TransparencyFactor" or "opacity" or "opacity_map" or "cutout_map" => "map_d",
        "roughness" or "roughness_map" when material.Number("3dsMax|Parameters|roughness_inv") == 1 => "glossiness",
        "roughness" or "specularRoughness" or "TEX_roughness_map" or "roughness_map" => Roughness,
        "metallic" or "metalness" or "TEX_metallic_map" or "metalness_map" => Metalness,
        "TEX_ao_map" or "ao_map" => Occlusion,
        "Shininess" or "ShininessExponent" => fromBlender ? Roughness : "map_Ns",
        "ReflectionFactor" when fromBlender => Metalness,
        "ReflectionColor" => "refl",
        "SpecularColor" or "specularColor" => "map_Ks",
        "SpecularFactor" when fromBlender => "map_Ks",
        "AmbientColor" => "map_Ka",
        "DisplacementColor" or "displacement_map" => "disp",
        string other => string.Concat(other.Where(char.IsAsciiLetterOrDigit).DefaultIfEmpty('x')).ToLowerInvariant(),
    };
}
