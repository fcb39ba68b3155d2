using System.Numerics;

namespace ExampleModels;

/// <summary>Flat shapes, for the profiles, sections and paths of a <see cref="Loft"/>.</summary>
internal static class Outlines
{
    public static Vector2 Direction(float turns) => new(float.CosPi(2 * turns), float.SinPi(2 * turns));

    public static Vector2[] Circle(int sides) => [.. Enumerable.Range(0, sides).Select(side => Direction((float)side / sides))];

    /// <summary>A regular polygon in the unit circle, with a share of each side cut off at the corners.</summary>
    public static Vector2[] Polygon(int sides, float cut = 0.09f) =>
    [
        .. from side in Enumerable.Range(0, sides)
           from share in new[] { cut, 1 - cut }
           select Vector2.Lerp(Direction((float)side / sides), Direction((side + 1f) / sides), share),
    ];

    /// <summary>Part of an ellipse, with both its ends. Angles are in turns, anticlockwise from +x.</summary>
    public static Vector2[] Arc(Vector2 centre, Vector2 radii, float from, float to, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(step => centre + radii * Direction(float.Lerp(from, to, (float)step / steps)))];

    /// <summary>The profile of a disc's rim, bevelled above and below.</summary>
    public static Vector2[] Rim(float radius, float bottom, float top, float bevel) =>
        [new(radius - bevel, bottom), new(radius, bottom + bevel), new(radius, top - bevel), new(radius - bevel, top)];
}
