using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>The colours that pass for one that a user names.</summary>
/// <param name="Colour">sRGB from 0 to 1.</param>
/// <param name="Tolerance">From 0, for that colour alone, to 1, for all.</param>
internal readonly record struct ColourMatch(Vector3 Colour, float Tolerance = ColourMatch.UsualTolerance)
{
    public const float UsualTolerance = 0.1f;

    // A palette's swatch runs from light to dark, often further than it lies from the swatch of another tint.
    private const float BrightnessWeight = 0.25f;

    // Colours are named in 8 bits and stored in 10.
    private const float Rounding = 1f / 255;

    public bool Accepts(uint packed)
    {
        Vector3 difference = PackedColour.Unpack(packed) - Colour;
        float brighter = (difference.X + difference.Y + difference.Z) / 3;
        Vector3 tint = Vector3.Abs(difference - new Vector3(brighter));
        float distance = MathF.Max(BrightnessWeight * MathF.Abs(brighter), MathF.Max(tint.X, MathF.Max(tint.Y, tint.Z)));
        return MathF.Min(distance, 1) <= Tolerance + Rounding;
    }
}
