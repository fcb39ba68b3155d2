using System.Numerics;
using CaLang.Ir;

namespace CaLang.Geometry;

/// <summary>What a material's opacity does.</summary>
internal enum AlphaMode
{
    Opaque,
    Mask,
    Blend,
}

/// <summary>A metal-and-roughness material, as in glTF: numbers, each of which multiplies the map in its slot.</summary>
internal sealed record Material(string Name)
{
    /// <summary>sRGB.</summary>
    public Vector3 Colour { get; init; } = Vector3.One;

    public float Opacity { get; init; } = 1;

    public float Roughness { get; init; } = Channel.Roughness.Blank;

    public float Metallic { get; init; }

    /// <summary>Linear light, which may pass 1.</summary>
    public Vector3 Emission { get; init; }

    public float NormalScale { get; init; } = 1;

    public float OcclusionStrength { get; init; } = 1;

    public AlphaMode AlphaMode { get; init; }

    public float AlphaCutoff { get; init; } = 0.5f;

    public bool DoubleSided { get; init; }

    /// <summary>Whether texels should show as sharp squares when seen close up.</summary>
    public bool Pixelated { get; init; }

    /// <summary>At most one for each slot.</summary>
    public IReadOnlyList<TextureMap> Maps { get; init; } = [];

    /// <summary>Where opacity is not the alpha of the colour map: one of <see cref="Maps"/>, with an image whose alpha it is.</summary>
    public TextureMap? OpacityMap { get; init; }

    /// <summary>Whether the colour comes from an MTL file that held it in sRGB, as an MTL file of ours then does too.</summary>
    public bool HadSrgbKd { get; init; }

    /// <summary>The place, in the scene's glTF document, of the material that this is or was made from.</summary>
    public int? Origin { get; init; }

    /// <summary>The numbers that only MTL has a place for, such as Ks and Ni, by their words.</summary>
    public IReadOnlyList<(string Word, float[] Numbers)> Statements { get; init; } = [];

    /// <summary>The options of an MTL file's maps that a <see cref="TextureMap"/> has no place for, by the maps' words.</summary>
    public IReadOnlyList<(string Word, string Option, string Value)> MapOptions { get; init; } = [];

    /// <summary>The file's own maps that a reader packed into one image. While a slot holds that, a writer may copy them.</summary>
    public IReadOnlyList<(TextureImage Packed, TextureMap Part)> PackedParts { get; init; } = [];

    /// <summary>The pixels of <see cref="Slot.Colour"/>.</summary>
    public RgbaImage? Texture
    {
        get => PixelsOf(Slot.Colour);
        init => Maps = With(Slot.Colour, value).Maps;
    }

    public TextureMap? this[Slot slot] => Maps.FirstOrDefault(map => map.Slot == slot);

    public RgbaImage? PixelsOf(Slot slot) => this[slot]?.Image.Pixels;

    public bool IsPixelated(TextureMap map) => map.Pixelated ?? Pixelated;

    public Material With(TextureMap map) => this with { Maps = [.. Without(map.Slot).Maps, map] };

    /// <summary>With null, the slot is emptied.</summary>
    public Material With(Slot slot, RgbaImage? pixels) =>
        pixels is null ? Without(slot) : With(new TextureMap(slot, new TextureImage(pixels)));

    public Material Without(Slot slot) => this with { Maps = [.. Maps.Where(map => map.Slot != slot)] };
}
