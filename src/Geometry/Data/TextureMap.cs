using System.Numerics;

namespace CaLang.Geometry;

/// <summary>What lies beyond a texture's edge.</summary>
internal enum Wrap
{
    Repeat,
    Clamp,
    Mirror,
}

/// <summary>A picture for materials: a file's bytes, which are decoded when first wanted, or pixels that we made.</summary>
internal sealed class TextureImage
{
    private readonly Lazy<RgbaImage?> pixels;

    public TextureImage(RgbaImage pixels) => this.pixels = new Lazy<RgbaImage?>(pixels);

    /// <summary><paramref name="decode"/> gives null if it fails, and warns of that itself.</summary>
    public TextureImage(Func<RgbaImage?> decode) => pixels = new Lazy<RgbaImage?>(decode);

    /// <summary>Null if they cannot be had.</summary>
    public RgbaImage? Pixels => pixels.Value;

    /// <summary>Whether the pixels have been wanted, and could not be had.</summary>
    public bool HasFailed => pixels is { IsValueCreated: true, Value: null };

    /// <summary>The file that it came from, which a writer copies if its format can hold that kind.</summary>
    public byte[]? Bytes { get; init; }

    public string? Name { get; init; }
}

/// <summary>Scales UVs, turns them and moves them, as KHR_texture_transform does.</summary>
internal sealed record UvTransform(Vector2 Scale, float Rotation, Vector2 Offset)
{
    public static UvTransform None { get; } = new(Vector2.One, 0, Vector2.Zero);

    /// <summary>This and then another, neither of which may turn.</summary>
    public UvTransform Then(UvTransform next) => new(Scale * next.Scale, 0, Offset * next.Scale + next.Offset);

    public Vector2[] Apply(Vector2[] uvs)
    {
        (float sine, float cosine) = MathF.SinCos(Rotation);
        return this == None ? uvs : Array.ConvertAll(
            uvs, uv => Offset + new Vector2(cosine, -sine) * (uv.X * Scale.X) + new Vector2(sine, cosine) * (uv.Y * Scale.Y));
    }
}

/// <summary>An image in one of a material's slots.</summary>
internal sealed record TextureMap(Slot Slot, TextureImage Image)
{
    /// <summary>Which of a primitive's sets of UVs it follows.</summary>
    public int UvSet { get; init; }

    /// <summary>From those UVs to the image.</summary>
    public UvTransform Transform { get; init; } = UvTransform.None;

    public (Wrap U, Wrap V) Wraps { get; init; }

    /// <summary>Null if the material says.</summary>
    public bool? Pixelated { get; init; }

    /// <summary>How many UDIM tiles were laid side by side to make the image.</summary>
    public (int Columns, int Rows) Tiles { get; init; } = (1, 1);

    /// <summary>The sampler of the scene's glTF document that it is read with.</summary>
    public int? Sampler { get; init; }
}
