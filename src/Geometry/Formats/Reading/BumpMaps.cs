using System.Numerics;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Tells normal maps from height maps, both of which files call bump maps.</summary>
internal static class BumpMaps
{
    private const int Samples = 4096;

    // Steps of this size spread evenly, and fall in with no pattern.
    private const double GoldenStep = 0.6180339887;

    /// <summary>By its name if that says so, which saves decoding it, and otherwise by whether its colours are unit vectors.</summary>
    public static bool HoldsNormals(TextureImage image)
    {
        if (image.Name?.ToUpperInvariant().Split('_', '-', ' ', '.')[^1] is "NORMAL" or "NORMALS" or "NORMALGL" or "NRM")
            return true;
        if (image.Pixels is not { } pixels)
            return false;

        // Grey texels say nothing, since the space between a normal map's charts is often black.
        Vector3[] coloured =
        [
            .. Enumerable.Range(0, Samples).Select(sample => (int)(sample * GoldenStep % 1 * pixels.Words.Length))
                .Select(texel => Texel.Unpack(pixels.Words[texel]))
                .Where(colour => Vectors.Largest(colour) + Vectors.Largest(-colour) > 0.1f),
        ];
        int normals = coloured.Select(colour => 2 * colour - Vector3.One)
            .Count(normal => normal.Z > 0.5f && normal.Length() is > 0.8f and < 1.25f);
        return normals > coloured.Length / 2 && normals > Samples / 100;
    }
}
