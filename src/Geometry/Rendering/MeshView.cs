using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>A point of the mesh as the camera sees it: every normal is on the camera's side.</summary>
/// <param name="Position">In the scene's coordinates.</param>
/// <param name="Face">The triangle's own normal.</param>
/// <param name="Normal">The smooth normal, bent by the normal map.</param>
/// <param name="Albedo">Linear.</param>
internal readonly record struct SurfacePoint(Vector3 Position, Vector3 Face, Vector3 Normal, Vector3 Albedo);

/// <summary>A mesh in a camera's coordinates, ready for rays.</summary>
internal sealed class MeshView
{
    // Where a face leans further than this cosine from its vertex's mean normal, the vertex is on a sharp edge.
    private const float Crease = 0.77f;

    private static readonly Material Plain = new("plain");

    private readonly Mesh mesh;
    private readonly Camera camera;
    private readonly Vector3[] positions;
    private readonly CornerAttribute<Vector3> normals;
    private readonly Material[] materials;

    public MeshView(Mesh mesh, Camera camera, CancellationToken cancellation)
    {
        (this.mesh, this.camera) = (mesh, camera);
        positions = Array.ConvertAll(mesh.Positions, camera.ToScene);
        normals = mesh.Normals is { } given
            ? given with { Values = Array.ConvertAll(given.Values, camera.Upright) }
            : new CornerAttribute<Vector3>(VertexNormals(), mesh.Triangles);
        materials = [.. mesh.Materials];
        Tree = TriangleTreeBuilder.Build(positions, mesh.Triangles, cancellation);
    }

    public TriangleTree Tree { get; }

    /// <summary>What the camera sees in this direction, if anything.</summary>
    public bool See(Vector3 direction, out SurfacePoint point)
    {
        point = default;
        if (!Tree.Intersect(camera.Eye, direction, out RayHit hit))
            return false;

        int corner = 3 * hit.Triangle;
        (int a, int b, int c) = (mesh.Triangles[corner], mesh.Triangles[corner + 1], mesh.Triangles[corner + 2]);
        Vector3 face = FaceNormal(corner);
        Vector3 normal = UnitOr(Blend(NormalAt(corner), NormalAt(corner + 1), NormalAt(corner + 2), hit), face);

        int chosen = mesh.TriangleMaterials?[hit.Triangle] ?? 0;
        Material material = (uint)chosen < materials.Length ? materials[chosen] : Plain;
        Vector3 colour = material.Colour;
        if (mesh.Colours is { } colours)
            colour *= Blend(colours[a], colours[b], colours[c], hit);
        if (mesh.Uvs is { } uvs)
        {
            Vector2 first = uvs[corner + 1] - uvs[corner], second = uvs[corner + 2] - uvs[corner];
            Vector2 uv = uvs[corner] + hit.U * first + hit.V * second;
            if (material.Texture is { } texture)
                colour *= Sample(texture, uv);
            if (material.PixelsOf(Slot.Normal) is { } map)
                normal = Bend(
                    normal, 2 * Sample(map, uv) - Vector3.One, (positions[b] - positions[a], first), (positions[c] - positions[a], second));
        }

        face = Vector3.Dot(face, direction) > 0 ? -face : face;
        normal = Vector3.Dot(normal, face) < -0.5f ? -normal : normal;
        point = new SurfacePoint(Blend(positions[a], positions[b], positions[c], hit), face, normal, SrgbTable.ToLinear(colour));
        return true;

        Vector3 NormalAt(int at) => normals[at] == Vector3.Zero ? face : normals[at];
    }

    private static Vector3 Blend(Vector3 a, Vector3 b, Vector3 c, RayHit hit) => a + hit.U * (b - a) + hit.V * (c - a);

    private static Vector3 UnitOr(Vector3 vector, Vector3 fallback) =>
        vector.LengthSquared() > 1e-36f ? vector / vector.Length() : fallback;

    // The tangent frame of Lengyel, "Computing Tangent Space Basis Vectors for an Arbitrary Mesh". Green points up the
    // texture, to smaller v.
    private static Vector3 Bend(Vector3 normal, Vector3 mapped, (Vector3 Edge, Vector2 Uv) first, (Vector3 Edge, Vector2 Uv) second)
    {
        float sign = first.Uv.X * second.Uv.Y < second.Uv.X * first.Uv.Y ? -1 : 1;
        Vector3 alongU = sign * (first.Edge * second.Uv.Y - second.Edge * first.Uv.Y);
        Vector3 alongV = sign * (second.Edge * first.Uv.X - first.Edge * second.Uv.X);
        Vector3 tangent = UnitOr(alongU - normal * Vector3.Dot(alongU, normal), Vector3.Zero);
        Vector3 bitangent = Vector3.Cross(normal, tangent);
        bitangent = Vector3.Dot(bitangent, alongV) > 0 ? -bitangent : bitangent;
        return UnitOr(mapped.X * tangent + mapped.Y * bitangent + mapped.Z * normal, normal);
    }

    // Bilinear and wrapping.
    private static Vector3 Sample(RgbaImage image, Vector2 uv)
    {
        float x = (uv.X - MathF.Floor(uv.X) + 1) * image.Width - 0.5f, y = (uv.Y - MathF.Floor(uv.Y) + 1) * image.Height - 0.5f;
        int left = (int)x, top = (int)y;
        Vector3 upper = Vector3.Lerp(Texel(left, top), Texel(left + 1, top), x - left);
        Vector3 lower = Vector3.Lerp(Texel(left, top + 1), Texel(left + 1, top + 1), x - left);
        return Vector3.Lerp(upper, lower, y - top) / byte.MaxValue;

        Vector3 Texel(int column, int row)
        {
            int at = 4 * (row % image.Height * image.Width + column % image.Width);
            return new Vector3(image.Pixels[at], image.Pixels[at + 1], image.Pixels[at + 2]);
        }
    }

    private Vector3 FaceNormal(int corner) => UnitOr(AreaNormal(corner), Vector3.Zero);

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

        Vector3[] means = Array.ConvertAll(sums, sum => UnitOr(sum, Vector3.Zero));
        for (int corner = 0; corner < triangles.Length; corner += 3)
        {
            Vector3 face = FaceNormal(corner);
            foreach (int vertex in triangles.AsSpan(corner, 3))
                means[vertex] = face == Vector3.Zero || Vector3.Dot(means[vertex], face) > Crease ? means[vertex] : Vector3.Zero;
        }

        return means;
    }
}
