using System.Numerics;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>What rules have changed.</summary>
[Flags]
internal enum MarkKinds
{
    None = 0,
    Colour = 1,

    /// <summary>Roughness or metalness.</summary>
    Finish = 2,
    Glow = 4,
    Coat = 8,

    /// <summary>Bumps, or shallow erosion.</summary>
    Relief = 16,

    /// <summary>The colour at the foot of growth. It softens the rim where there is other paint, but is no reason to paint.</summary>
    Growth = 32,
}

/// <summary>
/// What rules have done at a point, in a form that keeps the source's detail however fine it is: a value there becomes
/// source × (1 − hidden) + added. All zeros change nothing.
/// </summary>
internal struct Marks
{
    public MarkKinds Kinds;

    /// <summary>The sRGB that is added, and in w how much is hidden.</summary>
    public Vector4 Colour;

    /// <summary>The roughness and metalness that are added, and then how much of each is hidden.</summary>
    public Vector4 Finish;

    /// <summary>The linear light that is added, and in w how much is hidden.</summary>
    public Vector4 Light;

    /// <summary>The opacity of all coats together.</summary>
    public float Coat;

    /// <summary>To be added to the surface's normal, in cells.</summary>
    public Vector3 Tilt;

    public static Vector3 Over(Vector3 source, Vector4 mark) => source * (1 - mark.W) + mark.AsVector3();
}
