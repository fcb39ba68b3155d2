using System.Numerics;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>
/// Paints one slot. A material's numbers would scale the new paint too, so the brush first moves them into the texels. Texels run
/// from 0 to 1.
/// </summary>
/// <param name="slot">The slot.</param>
/// <param name="plain">The material with those numbers at 1.</param>
internal abstract class Brush(Slot slot, Func<Material, Material> plain)
{
    public Slot Slot => slot;

    /// <summary>The marks that it answers to.</summary>
    public abstract MarkKinds Kinds { get; }

    /// <summary>What an empty slot stands for.</summary>
    public virtual Vector4 Blank => Vector4.One;

    /// <summary>Those that some marks call for. <paramref name="brightest"/> is the most light that the marks add.</summary>
    public static IEnumerable<Brush> For(Material material, MarkKinds kinds, float brightest)
    {
        bool isCoated = kinds.HasFlag(MarkKinds.Coat);
        if (kinds.HasFlag(MarkKinds.Colour))
            yield return new ColourBrush(material);
        if (kinds.HasFlag(MarkKinds.Finish))
            yield return new FinishBrush(material);
        if (kinds.HasFlag(MarkKinds.Relief) || (isCoated && material[Slot.Normal] is not null))
            yield return new ReliefBrush(material);
        if (kinds.HasFlag(MarkKinds.Glow) || (isCoated && material.Emission != default))
            yield return new GlowBrush(material, Math.Max(1, Math.Max(brightest, Vectors.Largest(material.Emission))));
    }

    public Material Plain(Material material) => plain(material);

    /// <summary>A texel times the material's numbers.</summary>
    public abstract Vector4 Fold(Vector4 texel);

    /// <summary>The tilt of <paramref name="marks"/> is in the texel's tangent space.</summary>
    public abstract Vector4 Paint(Vector4 texel, in Marks marks);
}

internal sealed class ColourBrush(Material material) : Brush(Slot.Colour, each => each with { Colour = Vector3.One, Opacity = 1 })
{
    private readonly Vector4 tint = new(SrgbTable.ToLinear(material.Colour), material.Opacity);

    public override MarkKinds Kinds => MarkKinds.Colour | MarkKinds.Growth;

    /// <summary><paramref name="tint"/> is linear.</summary>
    public static Vector4 Tinted(Vector4 texel, Vector4 tint) => tint.AsVector3() == Vector3.One
        ? texel * tint
        : new Vector4(SrgbTable.FromLinear(SrgbTable.ToLinear(texel.AsVector3()) * tint.AsVector3()), texel.W * tint.W);

    public override Vector4 Fold(Vector4 texel) => Tinted(texel, tint);

    // Dirt dims glass, but does not fill in the holes of a leaf or a grille.
    public override Vector4 Paint(Vector4 texel, in Marks marks) => new(
        Marks.Over(texel.AsVector3(), marks.Colour),
        material.AlphaMode == AlphaMode.Blend && texel.W > 0 ? float.Lerp(texel.W, 1, marks.Coat) : texel.W);
}

internal sealed class FinishBrush(Material material) : Brush(Slot.MetalRough, each => each with { Roughness = 1, Metallic = 1 })
{
    public override MarkKinds Kinds => MarkKinds.Finish;

    public override Vector4 Fold(Vector4 texel) => texel * new Vector4(1, material.Roughness, material.Metallic, 1);

    public override Vector4 Paint(Vector4 texel, in Marks marks) =>
        texel * new Vector4(1, 1 - marks.Finish.Z, 1 - marks.Finish.W, 1) + new Vector4(0, marks.Finish.X, marks.Finish.Y, 0);
}

internal sealed class GlowBrush(Material material, float brightest)
    : Brush(Slot.Emission, each => each with { Emission = new Vector3(brightest) })
{
    public override MarkKinds Kinds => MarkKinds.Glow | MarkKinds.Coat;

    public override Vector4 Fold(Vector4 texel) => ColourBrush.Tinted(texel, new Vector4(material.Emission / brightest, 1));

    public override Vector4 Paint(Vector4 texel, in Marks marks) =>
        new(SrgbTable.FromLinear(Marks.Over(SrgbTable.ToLinear(texel.AsVector3()) * brightest, marks.Light) / brightest), texel.W);
}

internal sealed class ReliefBrush(Material material) : Brush(Slot.Normal, each => each with { NormalScale = 1 })
{
    public override MarkKinds Kinds => MarkKinds.Relief | MarkKinds.Coat;

    public override Vector4 Blank => new(0.5f, 0.5f, 1, 1);

    public static Vector3 Decode(Vector4 texel) => texel.AsVector3() * 2 - Vector3.One;

    public static Vector4 Encode(Vector3 normal, float alpha) => new(normal.UnitOr(Vector3.UnitZ) / 2 + new Vector3(0.5f), alpha);

    public override Vector4 Fold(Vector4 texel) =>
        material.NormalScale == 1 ? texel : Encode(Decode(texel) * new Vector3(material.NormalScale, material.NormalScale, 1), texel.W);

    // Slopes add, and a coat flattens the source's.
    public override Vector4 Paint(Vector4 texel, in Marks marks)
    {
        Vector3 normal = Decode(texel);
        Vector2 slope = normal.AsVector2() / Math.Max(normal.Z, 0.1f) * (1 - marks.Coat) + marks.Tilt.AsVector2();
        return Encode(new Vector3(slope, 1), texel.W);
    }
}
