using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// A normal and a tangent for each corner of a surface, averaged over the triangles that meet there without a crease.
/// Tangents follow the texture's U (Lengyel, "Computing Tangent Space Basis Vectors for an Arbitrary Mesh", 2001).
/// </summary>
internal sealed class CornerFrames
{
    /// <summary>The cosine of 50°: triangles that turn by more than that meet in a crease.</summary>
    private const float Crease = 0.64f;

    private readonly Surface surface;
    private readonly bool zUp;
    private readonly int[] fans;
    private readonly Vector3[] normals;
    private readonly Vector3[]? tangents;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CornerFrames(Surface surface, bool zUp)
    {
        (this.surface, this.zUp) = (surface, zUp);
        var faceNormals = new Vector3[surface.Count];
        for (int triangle = 0; triangle < surface.Count; triangle++)
            faceNormals[triangle] = Vectors.Unit(surface.Facets[triangle].AreaNormal);
        fans = new int[surface.Vertices.Length];
        normals = new Vector3[NumberFans(faceNormals)];
        tangents = surface.Mesh.Uvs is null ? null : new Vector3[normals.Length];
        for (int triangle = 0; triangle < surface.Count; triangle++)
        {
            surface.Cancellation.ThrowIfCancellationRequested();
            Facet facet = surface.Facets[triangle];
            Vector3 tangent = tangents is null ? default : FaceTangent(triangle);
            for (int corner = 0; corner < 3; corner++)
            {
                float weight = AngleBetween(facet[(corner + 1) % 3] - facet[corner], facet[(corner + 2) % 3] - facet[corner]);
                normals[fans[3 * triangle + corner]] += faceNormals[triangle] * weight;
                if (tangents is not null)
                    tangents[fans[3 * triangle + corner]] += tangent * weight;
            }
        }

        for (int fan = 0; fan < normals.Length; fan++)
        {
            normals[fan] = Vectors.Unit(normals[fan]);

            // Where a mirrored texture's tangents cancel, what is left has no meaning.
            if (tangents is not null)
                tangents[fan] = tangents[fan].LengthSquared() > 1e-4f ? Vectors.Unit(tangents[fan]) : default;
        }
    }

    /// <summary>The file's own normal if it is believable, or else the average.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Normal(int corner, Vector3 faceNormal)
    {
        if (surface.Mesh.Normals is { } given)
        {
            Vector3 normal = given[surface.MeshCorners[corner]];
            normal = zUp ? new Vector3(normal.X, normal.Z, -normal.Y) : normal;
            float agreement = Vector3.Dot(normal, faceNormal);
            if (MathF.Abs(agreement) > Crease)
                return agreement > 0 ? normal : -normal;
        }

        return normals[fans[corner]];
    }

    /// <summary>Zero where the texture gives no direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Tangent(int corner) => tangents is null ? default : tangents[fans[corner]];

    /// <summary>Gives the corners round each vertex one number as far as the next crease. Returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberFans(Vector3[] faceNormals)
    {
        Array.Fill(fans, -1);
        int count = 0;
        for (int start = 0; start < fans.Length; start++)
        {
            if (fans[start] >= 0)
                continue;
            surface.Cancellation.ThrowIfCancellationRequested();
            fans[start] = count;
            for (int way = 0; way < 2; way++)
            {
                for (int corner = start; ; fans[corner] = count)
                {
                    int across = surface.Neighbours[way == 0 ? corner : Surface.Next(Surface.Next(corner))];
                    if (across < 0 || Vector3.Dot(faceNormals[corner / 3], faceNormals[across]) < Crease)
                        break;
                    corner = surface.CornerAt(across, surface.Vertices[start]);
                    if (fans[corner] >= 0)
                        break;
                }
            }

            count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3 FaceTangent(int triangle)
    {
        CornerAttribute<Vector2> uvs = surface.Mesh.Uvs!;
        Facet facet = surface.Facets[triangle];
        Vector2 origin = uvs[surface.MeshCorners[3 * triangle]];
        Vector2 toB = uvs[surface.MeshCorners[3 * triangle + 1]] - origin, toC = uvs[surface.MeshCorners[3 * triangle + 2]] - origin;
        return Vectors.Unit(((facet.B - facet.A) * toC.Y - (facet.C - facet.A) * toB.Y) / (toB.X * toC.Y - toC.X * toB.Y));
    }

    // Abramowitz and Stegun 4.4.45, since the platform's arc cosine may round differently from another's.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float AngleBetween(Vector3 one, Vector3 other)
    {
        float cosine = Vector3.Dot(Vectors.Unit(one), Vectors.Unit(other)), x = float.MinNative(MathF.Abs(cosine), 1);
        float angle = MathF.Sqrt(1 - x) * (1.5707288f + x * (-0.2121144f + x * (0.074261f - 0.0187293f * x)));
        return cosine < 0 ? MathF.PI - angle : angle;
    }
}
