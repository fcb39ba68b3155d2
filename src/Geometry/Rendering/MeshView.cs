using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>A mesh in a camera's coordinates, ready for rays.</summary>
internal sealed class MeshView
{
    // Where a face leans further than this cosine from its vertex's mean normal, the vertex is on a sharp edge.
    private const float Crease = 0.77f;

    // See-through triangles this close along a ray count once, since neighbours overlap. One this far behind a solid lies on it.
    private const float Touching = 1e-4f;

    // Less light than this changes no pixel.
    private const float Dark = 1e-3f;

    private readonly Mesh mesh;
    private readonly CellFinish? finish;
    private readonly Vector3[] positions;
    private readonly CornerAttribute<Vector3> normals;

    // The last is for triangles that name no material.
    private readonly MaterialView[] materials;

    // See-through triangles have a tree of their own, so that the others stop a ray with no look at their materials.
    private readonly TriangleTree solids;
    private readonly TriangleTree? veils;

    public MeshView(Mesh mesh, CellFinish? finish, Camera camera, CancellationToken cancellation)
    {
        (this.mesh, this.finish) = (mesh, finish);
        positions = Array.ConvertAll(mesh.Positions, camera.ToScene);
        normals = mesh.Normals is { } given
            ? given with { Values = Array.ConvertAll(given.Values, camera.Upright) }
            : new CornerAttribute<Vector3>(VertexNormals(), mesh.Triangles);
        materials = [.. mesh.Materials.Append(new Material("plain")).Select(material => new MaterialView(mesh, material))];

        ILookup<bool, int>? seeThrough = materials.Any(material => material.IsSeeThrough)
            ? Enumerable.Range(0, mesh.TriangleCount).ToLookup(triangle => MaterialOf(triangle).IsSeeThrough)
            : null;
        solids = TriangleTreeBuilder.Build(positions, mesh.Triangles, cancellation, seeThrough?[false]);
        veils = seeThrough is null ? null : TriangleTreeBuilder.Build(positions, mesh.Triangles, cancellation, seeThrough[true]);
    }

    /// <summary>Whether <see cref="See"/> may give a point that is not opaque.</summary>
    public bool HasGlass => materials.Any(material => material.Blends);

    /// <summary>
    /// The next thing along a ray, if anything. <paramref name="passed"/> starts at 0; ask again, with what it has become, for what is
    /// behind a point that is not opaque.
    /// </summary>
    public bool See(Vector3 origin, Vector3 direction, ref float passed, out SurfacePoint point)
    {
        bool stopped = solids.Intersect(origin, direction, out RayHit solid);
        while (veils is not null && veils.Intersect(origin, direction, passed, solid.Distance + Touching, out RayHit veil))
        {
            passed = veil.Distance + Touching;
            if (MaterialOf(veil.Triangle).OpacityAt(veil) is > 0 and var opacity)
            {
                Describe(veil, direction, opacity, out point);
                return true;
            }
        }

        if (stopped)
            Describe(solid, direction, 1, out point);
        else
            point = default;
        return stopped;
    }

    /// <summary>The share of light that gets this far along a ray.</summary>
    public float Passes(Vector3 origin, Vector3 direction, float reach)
    {
        if (solids.IsBlocked(origin, direction, reach))
            return 0;

        float share = 1, passed = 0;
        while (veils is not null && share > Dark && veils.Intersect(origin, direction, passed, reach, out RayHit veil))
            (share, passed) = (share * (1 - MaterialOf(veil.Triangle).OpacityAt(veil)), veil.Distance + Touching);
        return share;
    }

    private MaterialView MaterialOf(int triangle) =>
        materials[Math.Min((uint)(mesh.TriangleMaterials?[triangle] ?? 0), (uint)materials.Length - 1)];

    private void Describe(RayHit hit, Vector3 direction, float opacity, out SurfacePoint point)
    {
        int corner = 3 * hit.Triangle;
        int[] triangles = mesh.Triangles;
        (Vector3 a, Vector3 b, Vector3 c) =
            (positions[triangles[corner]], positions[triangles[corner + 1]], positions[triangles[corner + 2]]);
        MaterialView material = MaterialOf(hit.Triangle);
        Vector3 face = Vectors.AreaNormal(a, b, c).UnitOr(-direction);

        // As in glTF, a normal map on a mesh without normals leans those of flat faces.
        Vector3 smooth = material.HasNormalMap && mesh.Normals is null
            ? face
            : hit.Blend(NormalAt(corner), NormalAt(corner + 1), NormalAt(corner + 2)).UnitOr(face);
        Vector3 normal = material.HasNormalMap ? material.Bend(smooth, hit, b - a, c - a) : smooth;

        point = new SurfacePoint { Position = hit.Blend(a, b, c), Opacity = opacity };
        point.Face = Vector3.Dot(face, direction) > 0 ? -face : face;
        point.Normal = Vector3.Dot(smooth, point.Face) < -0.5f ? -normal : normal;
        material.Paint(hit, mesh.Colours is { } colours ? hit.Blend(colours, triangles) : Vector3.One, ref point);
        finish?.Apply(hit, ref point);

        Vector3 NormalAt(int at) => normals[at] == Vector3.Zero ? face : normals[at];
    }

    private Vector3 FaceNormal(int corner) => AreaNormal(corner).UnitOr(Vector3.Zero);

    private Vector3 AreaNormal(int corner) => Vectors.AreaNormal(positions, mesh.Triangles, corner);

    // Zero at a sharp edge, where each face uses its own normal.
    // Faces count by area, because the specks that marching cubes leaves around a cell's centre may lean any way.
    private Vector3[] VertexNormals()
    {
        int[] triangles = mesh.Triangles;
        var sums = new Vector3[positions.Length];
        for (int corner = 0; corner < triangles.Length; corner += 3)
        {
            Vector3 face = AreaNormal(corner);
            foreach (int vertex in triangles.AsSpan(corner, 3))
                sums[vertex] += face;
        }

        Vector3[] means = Array.ConvertAll(sums, sum => sum.UnitOr(Vector3.Zero));
        for (int corner = 0; corner < triangles.Length; corner += 3)
        {
            Vector3 face = FaceNormal(corner);
            foreach (int vertex in triangles.AsSpan(corner, 3))
                means[vertex] = face == Vector3.Zero || Vector3.Dot(means[vertex], face) > Crease ? means[vertex] : Vector3.Zero;
        }

        return means;
    }
}
