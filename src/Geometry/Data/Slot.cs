namespace CaLang.Geometry;

/// <summary>A place for a texture in a material. Besides the five below, a file may bring any others.</summary>
/// <param name="Path">
/// Where a glTF material holds it, with a slash between names. A slot that glTF lacks has its own format's word, such as map_Ka.
/// </param>
internal sealed record Slot(string Path)
{
    /// <summary>sRGB, with opacity in alpha.</summary>
    public static Slot Colour { get; } = new("pbrMetallicRoughness/baseColorTexture");

    /// <summary>Roughness in green and metalness in blue.</summary>
    public static Slot MetalRough { get; } = new("pbrMetallicRoughness/metallicRoughnessTexture");

    /// <summary>In tangent space, green up.</summary>
    public static Slot Normal { get; } = new("normalTexture");

    /// <summary>In red.</summary>
    public static Slot Occlusion { get; } = new("occlusionTexture");

    /// <summary>sRGB.</summary>
    public static Slot Emission { get; } = new("emissiveTexture");

    public bool IsInGltf => Path.EndsWith("Texture", StringComparison.Ordinal);

    /// <summary>Whether its texels are directions in tangent space, which turn with the UVs.</summary>
    public bool HoldsNormals => Path.EndsWith("normalTexture", StringComparison.OrdinalIgnoreCase);

    /// <summary>One word for messages and file names.</summary>
    public string Word =>
        this == Colour ? "colour"
        : this == MetalRough ? "metal-rough"
        : this == Emission ? "emission"
        : Path[(Path.LastIndexOf('/') + 1)..^(IsInGltf ? "Texture".Length : 0)];
}
