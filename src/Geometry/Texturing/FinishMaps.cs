using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>Puts a volume's roughness, metalness and glow into a material: as factors, with maps only for what varies.</summary>
internal sealed class FinishMaps(Volume volume, WorkContext context)
{
    private readonly SurfaceRange roughness = SurfaceRange.Of(volume, Channel.Roughness, context);
    private readonly SurfaceRange metallic = SurfaceRange.Of(volume, Channel.Metallic, context);
    private readonly SurfaceRange glow = SurfaceRange.Of(volume, Channel.Glow, context);

    /// <summary>How many images there are to paint.</summary>
    public int Count => (HasMetalRough ? 1 : 0) + (glow.Varies ? 1 : 0);

    private bool HasMetalRough => roughness.Varies || metallic.Varies;

    /// <summary>Gives a texel for each image, where the surface has this sRGB colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shade(Finish finish, Vector3 colour, Span<uint> texels)
    {
        if (HasMetalRough)
            texels[0] = Texel.Pack(new Vector3(1, roughness.Varies ? finish.Roughness : 1, metallic.Varies ? finish.Metallic : 1));
        if (glow.Varies)
            texels[^1] = Texel.Pack(SrgbTable.FromLinear(SrgbTable.ToLinear(colour) * MathF.Min(1, finish.Glow / glow.Most)));
    }

    /// <summary>Takes a material with a colour map, and the painted images.</summary>
    public Material AddTo(Material material, ReadOnlySpan<RgbaImage> images)
    {
        material = material with { Roughness = roughness.Varies ? 1 : roughness.Most, Metallic = metallic.Varies ? 1 : metallic.Most };

        // An atlas may cover only a part of the surface, on which nothing varies after all.
        if (HasMetalRough && images[0].Words.ContainsAnyExcept(images[0].Words[0]))
        {
            material = material.With(Slot.MetalRough, images[0]);
        }
        else if (HasMetalRough)
        {
            Vector3 levels = Texel.Unpack(images[0].Words[0]);
            material = material with { Roughness = material.Roughness * levels.Y, Metallic = material.Metallic * levels.Z };
        }

        if (glow.Most <= 0 || (glow.Varies && !images[^1].Words.ContainsAnyExcept(Texel.Opaque)))
            return material;
        material = material with { Emission = new Vector3(glow.Most) };
        return glow.Varies ? material.With(Slot.Emission, images[^1]) : material.With(material[Slot.Colour]! with { Slot = Slot.Emission });
    }
}
