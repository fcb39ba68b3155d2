using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;

namespace CaLang.Geometry.Voxelising;

/// <summary>The light that a facet gives off: a factor, and the map that it multiplies.</summary>
internal sealed class FacetEmission(Vector3 factor, FacetTexture map)
{
    // Light outshines a colour if it is this bright, or this many times brighter. Less is an ambient lift, which must not hide a texture.
    private const float Bright = 0.5f, Brighter = 8;

    // The squared cosine between two colours of about one hue.
    private const float SameHue = 0.95f;

    // A colour that needs more glow than this is too dark to hold a hue.
    private const float MostGlow = 16;

    /// <summary>Linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 At(float u, float v) => factor * SrgbTable.ToLinear(map.At(u, v).AsVector3());

    /// <summary>A cell emits only its own colour. So light that outshines a colour which cannot give it takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 Over(Vector3 colour, float u, float v)
    {
        (Vector3 light, Vector3 own) = (At(u, v), SrgbTable.ToLinear(colour));
        (float brightest, float shared) = (Vectors.Largest(light), Vector3.Dot(own, light));
        bool isFaint = !(brightest >= MathF.Max(Channel.Glow.Format.Step, MathF.Min(Bright, Brighter * Vectors.Largest(own))));
        bool canGive = shared * shared > SameHue * own.LengthSquared() * light.LengthSquared() && shared <= MostGlow * own.LengthSquared();
        return isFaint || canGive ? colour : SrgbTable.FromLinear(light / MathF.Max(brightest, 1));
    }
}
