using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>A point of a mesh as a ray sees it, in the scene's coordinates and in linear light.</summary>
internal struct SurfacePoint
{
    /// <summary>The roughness from which a surface mirrors nothing. The default is just above it, however that was rounded.</summary>
    public const float Matt = 0.84f;

    // Rays start this far off the surface, so that the facets of a smooth mesh cast no shadows on each other.
    private const float Lift = 1.5e-3f;

    public Vector3 Position;

    /// <summary>The triangle's own normal, on the side that the ray came from.</summary>
    public Vector3 Face;

    /// <summary>The smooth normal on that side, bent by the normal map.</summary>
    public Vector3 Normal;

    public Vector3 Albedo, Emission;
    public float Roughness, Metallic, Opacity;

    /// <summary>The share of the sky that the occlusion map leaves open.</summary>
    public float Unoccluded;

    public readonly bool IsMatt => Metallic == 0 && Roughness >= Matt;

    /// <summary>Where rays that leave the point start.</summary>
    public readonly Vector3 Above => Position + Lift * Face;
}
