using System.Numerics;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Rendering;

/// <summary>Squares to take small pictures of.</summary>
internal static class Cards
{
    public static readonly RenderOptions FaceOn = new() { Width = 40, Height = 40, Azimuth = 0, Elevation = 0 };

    /// <summary>Shows its emission and nothing else, from face-on: black metal reflects no light.</summary>
    public static Material Lamp(Vector3 light) => new("lamp") { Colour = Vector3.Zero, Metallic = 1, Roughness = 0, Emission = light };

    /// <summary>It faces +z, and spans −1 to 1 and the whole of a texture.</summary>
    public static Mesh Of(Material material) => new()
    {
        Positions = [new(-1, -1, 0), new(1, -1, 0), new(1, 1, 0), new(-1, 1, 0)],
        Triangles = [0, 1, 2, 0, 2, 3],
        Uvs = new([new(0, 1), new(1, 1), new(1, 0), new(0, 0)], [0, 1, 2, 0, 2, 3]),
        Materials = [material],
    };

    public static Mesh Moved(this Mesh card, Matrix4x4 move) =>
        card with { Positions = Array.ConvertAll(card.Positions, position => Vector3.Transform(position, move)) };

    public static Mesh Moved(this Mesh card, float x, float y, float z) => card.Moved(Matrix4x4.CreateTranslation(x, y, z));

    public static Mesh WithUvs(this Mesh card, Func<Vector2, Vector2> change) =>
        card with { Uvs = card.Uvs! with { Values = [.. card.Uvs.Values.Select(change)] } };

    public static Mesh Join(params Mesh[] cards)
    {
        int[] triangles = [.. cards.SelectMany((card, index) => card.Triangles.Select(vertex => vertex + 4 * index))];
        return new Mesh
        {
            Positions = [.. cards.SelectMany(card => card.Positions)],
            Triangles = triangles,
            Uvs = new([.. cards.SelectMany(card => card.Uvs!.Values)], triangles),
            Materials = [.. cards.Select(card => card.Materials[0])],
            TriangleMaterials = [.. Enumerable.Range(0, 2 * cards.Length).Select(triangle => triangle / 2)],
        };
    }

    public static RgbaImage Picture(this Mesh mesh, RenderOptions? options = null) =>
        Renderer.Render(mesh, options ?? FaceOn, WorkContext.Default);

    /// <summary>The point of a mesh that lies under the middle of its picture from face-on.</summary>
    public static SurfacePoint Middle(this Mesh mesh, CellFinish? finish = null, bool zUp = false)
    {
        var camera = new Camera(mesh.Positions, FaceOn with { ZUp = zUp });
        float passed = 0;
        Assert.True(new MeshView(mesh, finish, camera, default).See(camera.Eye, camera.RayThrough(20, 20), ref passed, out var point));
        return point;
    }
}
