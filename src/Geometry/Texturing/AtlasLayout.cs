using System.Numerics;

namespace CaLang.Geometry.Texturing;

/// <summary>Where each chart lies in a texture.</summary>
/// <param name="Width">In texels.</param>
/// <param name="Height">In texels.</param>
/// <param name="Gutter">What keeps the charts apart.</param>
/// <param name="Scale">Texels to a cell.</param>
/// <param name="Fill">The share of the texture that lies inside triangles.</param>
/// <param name="Charts">In the order in which they were placed.</param>
/// <param name="Places">One for each chart.</param>
internal sealed record AtlasLayout(int Width, int Height, Gutter Gutter, float Scale, float Fill, Chart[] Charts, ChartPlace[] Places)
{
    /// <summary>Where a point of a chart lies, in texels.</summary>
    public Vector2 TexelOf(int chart, Vector2 flat) => new Vector2(Places[chart].X, Places[chart].Y) * Gutter.Block
        + Places[chart].Footprint.Turn(flat * Scale + new Vector2(Gutter.Inset), Gutter.Block);
}
