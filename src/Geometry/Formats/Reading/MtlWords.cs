namespace CaLang.Geometry.Formats.Reading;

/// <summary>The words of MTL, with its extension for physically based materials, and the slots that they stand for.</summary>
internal static class MtlWords
{
    public const string Colour = "map_Kd", Emission = "map_Ke", Normal = "norm";

    /// <summary>Our mark, in a material, that its Kd is as Blender would write it.</summary>
    public const string LinearComment = "# Kd is linear light";

    /// <summary>Maps that glTF holds as channels of others. They keep these slots only where they cannot be packed.</summary>
    public static Slot Roughness { get; } = new("map_Pr");

    /// <inheritdoc cref="Roughness"/>
    public static Slot Metalness { get; } = new("map_Pm");

    /// <inheritdoc cref="Roughness"/>
    public static Slot Opacity { get; } = new("map_d");

    public static Slot Height { get; } = new("bump");

    /// <summary>The well-known maps.</summary>
    public static IReadOnlyList<string> Maps { get; } =
    [
        Colour, Normal, Emission, Roughness.Path, Metalness.Path, Opacity.Path, Height.Path, "map_Ka", "map_Ks", "map_Ns", "map_Ps", "disp",
        "decal", "refl",
    ];

    /// <summary>The statements that go into <see cref="Material.Statements"/>.</summary>
    public static IReadOnlyList<string> Others { get; } =
        ["Ka", "Ks", "Kt", "Tf", "Ni", "illum", "sharpness", "Ps", "Pc", "Pcr", "aniso", "anisor"];

    /// <summary>The sides of a cube map, each of which has a statement of its own.</summary>
    public static IReadOnlyList<string> CubeSides { get; } =
        [.. "top bottom front back left right".Split(' ').Select(side => $"refl -type cube_{side}")];

    /// <summary>The usual spelling of a word in lower case, or null if it names no map.</summary>
    public static string? MapWord(string word) => word switch
    {
        "map_bump" => Height.Path,
        "map_norm" or "map_normal" or "map_kn" => Normal,
        "map_disp" => "disp",
        "map_refl" => "refl",
        "map_emissive" => Emission,
        "map_opacity" => Opacity.Path,
        "map_aat" => null,
        _ => Maps.FirstOrDefault(known => known.Equals(word, StringComparison.OrdinalIgnoreCase)) ?? (IsExtension(word) ? word : null),
    };

    public static Slot SlotOf(string word) => word switch
    {
        Colour => Slot.Colour,
        Emission => Slot.Emission,
        Normal => Slot.Normal,
        _ => new Slot(word),
    };

    /// <summary>Null if MTL has no single word for the slot.</summary>
    public static string? WordOf(Slot slot) => Maps.FirstOrDefault(word => SlotOf(word) == slot)
        ?? (IsExtension(slot.Path) || CubeSides.Contains(slot.Path) ? slot.Path : null);

    /// <summary>From the exponent Ns, as Blender reads it.</summary>
    public static float RoughnessOf(float shininess) => 1 - MathF.Sqrt(Math.Clamp(shininess, 0, 1000) / 1000);

    public static float ShininessOf(float roughness) => 1000 * (1 - roughness) * (1 - roughness);

    public static bool IsWordLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    // Programs make up their own, such as map_ao.
    private static bool IsExtension(string word) => word.StartsWith("map_", StringComparison.Ordinal) && word.Length is > 4 and < 40
        && word.All(IsWordLetter);
}
