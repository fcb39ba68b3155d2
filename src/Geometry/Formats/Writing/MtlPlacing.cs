using System.Numerics;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>OBJ has one set of UVs. A map that follows another can stay only if that is the first one scaled and moved.</summary>
internal static class MtlPlacing
{
    private const float Tolerance = 1e-4f;

    /// <summary>The options that take these triangles' UVs to those of a slot: none if they are the same, and null if none would.</summary>
    public static string? OptionsFor(Mesh mesh, Slot slot, List<int> triangles)
    {
        if (mesh.Uvs is not { } from || !mesh.OtherUvs.TryGetValue(slot, out CornerAttribute<Vector2>? to))
            return "";

        // OBJ counts v up from the bottom.
        int[] corners = [.. triangles.SelectMany(triangle => Enumerable.Range(3 * triangle, 3))];
        if (Fit(corners, corner => (from[corner].X, to[corner].X)) is not { } u
            || Fit(corners, corner => (1.0 - from[corner].Y, 1.0 - to[corner].Y)) is not { } v)
            return null;
        return ((u.Scale, v.Scale) == (1, 1) ? "" : FormattableString.Invariant($" -s {u.Scale} {v.Scale} 1"))
            + ((u.Offset, v.Offset) == (0, 0) ? "" : FormattableString.Invariant($" -o {u.Offset} {v.Offset} 0"));
    }

    private static (double Scale, double Offset)? Fit(int[] corners, Func<int, (double From, double To)> at)
    {
        (double From, double To) least = corners.Min(at), most = corners.Max(at);
        double scale = most.From > least.From ? Math.Round((most.To - least.To) / (most.From - least.From), 5) : 1;
        double offset = Math.Round(least.To - scale * least.From, 5) + 0.0;
        double slack = Tolerance * Math.Max(1, Math.Abs(most.From) + Math.Abs(least.From) + Math.Abs(scale));
        return corners.Select(at).All(uv => Math.Abs(uv.From * scale + offset - uv.To) <= slack) ? (scale, offset) : null;
    }
}
