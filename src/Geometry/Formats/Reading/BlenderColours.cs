using System.Numerics;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>What Blender means by the colours of materials in the formats that have no place for its nodes.</summary>
internal static class BlenderColours
{
    private static readonly Vector3 Placeholder = Srgb.FromLinear(new Vector3(0.8f));

    /// <summary>Whether an sRGB colour is the grey that it writes when the real one comes from elsewhere, such as the vertices.</summary>
    public static bool IsPlaceholder(Vector3 colour) => Vector3.Distance(colour, Placeholder) < 1e-4f;
}
