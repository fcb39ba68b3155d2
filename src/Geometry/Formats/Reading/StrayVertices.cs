using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// Finds vertices so far from the rest of a mesh that the rest would get few cells. A stray is the tip of a spike, or part of a lone
/// speck. A floor, a pole or a distant part has edges of its own out there, and is no stray.
/// </summary>
internal static class StrayVertices
{
    // How many times farther from the middle the farthest vertex must lie than all that are not strays.
    private const float Ratio = 100;

    private const int Samples = 1024;

    /// <summary>What to warn of, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static string? WarningFor(Mesh mesh)
    {
        (Vector3[] positions, int[] triangles) = (mesh.Positions, mesh.Triangles);
        Vector3 middle = Median(mesh);
        (int farthest, float reach) = (0, 0);
        for (int corner = 0; corner < triangles.Length; corner++)
        {
            if (Gap(positions[triangles[corner]], middle) is var gap && gap > reach)
                (farthest, reach) = (corner, gap);
        }

        var strays = new HashSet<Vector3>();
        (int near, int specks, float limit) = (0, 0, reach / Ratio);
        for (int first = 0; first < triangles.Length; first += 3)
        {
            Vector3 a = positions[triangles[first]], b = positions[triangles[first + 1]], c = positions[triangles[first + 2]];
            if (!IsFar(a) && !IsFar(b) && !IsFar(c))
            {
                near++;
                continue;
            }

            Vector3[] far = [.. new[] { a, b, c }.Where(IsFar).Distinct()];
            if (far.Length > 1 && (Gap(a, b) + Gap(a, c) > limit || ++specks > 1))
                return null;
            strays.UnionWith(far);
        }

        return near == 0 || strays.Count == 0 ? null : Describe(mesh, farthest, strays.Count);

        bool IsFar(Vector3 point) => Gap(point, middle) > limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Gap(Vector3 one, Vector3 other) => Vectors.Largest(Vector3.Abs(one - other));

    /// <summary>Of whole triangles, spread over the mesh.</summary>
    private static Vector3 Median(Mesh mesh)
    {
        int count = Math.Min(Samples, mesh.TriangleCount);
        Vector3[] points =
        [
            .. Enumerable.Range(0, 3 * count)
                .Select(at => mesh.Positions[mesh.Triangles[(long)(at / 3) * mesh.TriangleCount / count * 3 + at % 3]]),
        ];
        return new Vector3(Along(0), Along(1), Along(2));

        float Along(int axis) => points.Select(point => point[axis]).Order().ElementAt(points.Length / 2);
    }

    private static string Describe(Mesh mesh, int corner, int count)
    {
        Vector3 at = mesh.Positions[mesh.Triangles[corner]];
        string place = FormattableString.Invariant(
            $"({at.X + mesh.Offset.X:0.###}, {at.Y + mesh.Offset.Y:0.###}, {at.Z + mesh.Offset.Z:0.###})");
        string owner = mesh.Objects.LastOrDefault(run => 3 * run.FirstTriangle <= corner).Name is { Length: > 0 } name
            ? $" in {TextScanner.Quote(name)}"
            : "";
        return (count == 1 ? $"the vertex at {place}{owner} lies" : $"{count} vertices, the farthest at {place}{owner}, lie")
            + " far from the rest of the model, so the rest gets few cells or none. Delete strays, or move them back.";
    }
}
