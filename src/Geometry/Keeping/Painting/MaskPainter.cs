using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Draws states, as seen from outside, in the UVs of some parts' colours.</summary>
internal sealed class MaskPainter
{
    private readonly Patchwork surface;
    private readonly Lookout lookout;
    private readonly UvSheet sheet;

    /// <exception cref="InputException">No part has UVs.</exception>
    public MaskPainter(Placed[] parts, Lookout lookout, int? side, WorkContext context)
    {
        surface = new Patchwork(Array.FindAll(parts, part => UvsOf(part) is not null));
        if (surface.TriangleCount == 0)
            throw new InputException("--mask paints into a model's own UVs, and this model has none. Unwrap it first.");
        RgbaImage? texture =
            side is null ? parts.Select(part => part.Primitive.Material?.Texture).FirstOrDefault(image => image is not null) : null;
        int width = texture?.Width ?? side ?? UvSheet.UsualSide;
        (this.lookout, sheet) = (lookout, new UvSheet(surface, surface.Join(UvsOf), width, texture?.Height ?? width, context));
    }

    /// <summary>Whether the state would show where it belongs, and nowhere else.</summary>
    public bool Holds(StateChannel state) => sheet.Holds(point => StateAt(point, state) != 0);

    /// <summary>A state as levels of grey: 0 is black, and white is 1 or the largest value on the surface if that is more.</summary>
    public (int Width, int Height, byte[] Levels) Paint(StateChannel state)
    {
        float[] values = new float[sheet.Width * sheet.Height];
        sheet.Visit((int texel, in TexelPoint point) => values[texel] = StateAt(point, state));
        float white = values.Where(float.IsFinite).Append(1).Max();
        return (sheet.Width, sheet.Height, Array.ConvertAll(values, value => (byte)(Math.Clamp(value / white, 0, 1) * 255 + 0.5f)));
    }

    private static Vector2[]? UvsOf(Placed part) => part.Primitive.UvsOf(part.Primitive.Material?[Slot.Colour]);

    private float StateAt(in TexelPoint point, StateChannel state)
    {
        Vector3 place = surface.At(point), outward = lookout.Outward(place, surface.AreaNormal(point.Triangle).UnitOr(default));
        return lookout.Mean(lookout.Visible(place, outward), state);
    }
}
