using System.Runtime.InteropServices;

namespace CaLang.Geometry;

/// <summary>From one to four numbers for each vertex of a <see cref="Primitive"/>. A file's are decoded when first wanted.</summary>
internal sealed class VertexAttribute(int width, Func<float[]> decode)
{
    public const string Position = "POSITION", Normal = "NORMAL", Tangent = "TANGENT";

    /// <summary>Linear, as in glTF.</summary>
    public const string Colour = "COLOR_0";

    private readonly Lazy<float[]> values = new(decode);

    public int Width { get; } = width;

    public float[] Values => values.Value;

    public int Count => Values.Length / Width;

    /// <summary>The accessor of the scene's glTF document that holds just these values.</summary>
    public int? Origin { get; init; }

    public static string Uvs(int set) => FormattableString.Invariant($"TEXCOORD_{set}");

    public static string Joints(int set) => FormattableString.Invariant($"JOINTS_{set}");

    public static string Weights(int set) => FormattableString.Invariant($"WEIGHTS_{set}");

    /// <summary>From floats, or vectors of them.</summary>
    public static unsafe VertexAttribute Of<T>(T[] vectors) where T : unmanaged =>
        new(sizeof(T) / sizeof(float), () => MemoryMarshal.Cast<T, float>(vectors.AsSpan()).ToArray());

    /// <summary>The values as floats, or vectors of them. Parts that the attribute lacks are 1, as a colour's alpha is.</summary>
    public unsafe T[] As<T>() where T : unmanaged
    {
        var vectors = new T[Count];
        Span<float> parts = MemoryMarshal.Cast<T, float>(vectors.AsSpan());
        (float[] source, int wanted) = (Values, sizeof(T) / sizeof(float));
        for (int vertex = 0; vertex < vectors.Length; vertex++)
        {
            for (int part = 0; part < wanted; part++)
                parts[vertex * wanted + part] = part < Width ? source[vertex * Width + part] : 1;
        }

        return vectors;
    }
}
