using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Tiling;

namespace CaLang.Geometry.Tests.Tiling;

public sealed class TerrainMeshTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Subdivision_gives_back_a_bilinear_surface()
    {
        static double Level(double x, double z) => 0.1 + 0.05 * x + 0.02 * z + 0.02 * x * z;
        var terrain = TiledTerrain.Create(
            shop.Map(6, 4, (x, y) => Level(x, y)), shop.Set("{}"), new() { Columns = 18, TerrainHeight = 0.5 });
        MeshPart mesh = terrain.ToMeshPart();
        Assert.Equal((18, 12, 18 * 12 * 6), (terrain.Columns, terrain.Rows, mesh.Indices.Length));
        Assert.Equal((6, 4), (mesh.Positions.Max(at => at.X), mesh.Positions.Max(at => at.Z)));
        Assert.All(mesh.Positions, at => Assert.Equal(3 * Level(Math.Clamp(at.X - 0.5, 0, 5), Math.Clamp(at.Z - 0.5, 0, 3)), at.Y, 1e-4));
        Assert.All(mesh.Indices.Chunk(3).Select(corners => Array.ConvertAll(corners, corner => mesh.Positions[corner])),
            at => Assert.True(Vector3.Cross(at[1] - at[0], at[2] - at[0]).Y > 0));
        Assert.All(mesh.Normals!, normal => Assert.True(normal is { X: <= 0, Y: > 0, Z: <= 0 }));
    }

    [Fact]
    public void A_tile_lies_north_up_on_its_quad()
    {
        shop.Image("t.png", 10, (x, y) => 0xFF000000 | (uint)(y << 8 | x));
        MeshPart mesh = TiledTerrain.Create(shop.Map(1, 1), shop.Set("{'rect':[2,3,4,6]}")).ToMeshPart();
        Vector2 middle = mesh.Uvs!.Aggregate(Vector2.Add) / 4;
        Assert.All(mesh.Positions.Zip(mesh.Uvs!), corner =>
        {
            Vector2 pixel = Vector2.Lerp(corner.Second, middle, 0.1f) * new Vector2(mesh.Texture!.Width, mesh.Texture.Height);
            int at = 4 * ((int)pixel.Y * mesh.Texture.Width + (int)pixel.X);
            Assert.Equal((2 + 3 * corner.First.X, 3 + 5 * corner.First.Z), (mesh.Texture.Rgba[at], mesh.Texture.Rgba[at + 1]));
        });
    }

    [Fact]
    public void No_mipmap_down_to_a_64th_mixes_two_tiles()
    {
        int[] sides = [1, 16, 48, 64, 100];
        foreach (int side in sides)
            shop.Image($"t{side}.png", side, (_, _) => 0xFF000000 | (uint)side);
        var terrain = TiledTerrain.Create(shop.Map(8, 8), shop.Set(string.Join(',', sides.Select(side => $"{{'image':'t{side}.png'}}"))));
        Assert.Equal(sides.Length, Workshop.Names(terrain).Distinct().Count());
        MeshPart mesh = terrain.ToMeshPart();
        MeshTexture texture = mesh.Texture!;
        Assert.Equal((0, 0), (texture.Width % 64, texture.Height % 64));

        foreach (int[] triangle in mesh.Indices.Chunk(3))
        {
            Vector3 middle = triangle.Select(corner => mesh.Positions[corner]).Aggregate(Vector3.Add) / 3;
            int red = int.Parse(terrain.TileAt((int)middle.X, (int)middle.Z)[1..], null);
            foreach (Vector2 uv in triangle.Select(corner => mesh.Uvs![corner]))
            {
                // A texel of that mipmap is the mean of a block, and the filter blends the four that are nearest.
                Vector2 texel = uv * new Vector2(texture.Width, texture.Height) / 64 - new Vector2(0.5f);
                for (int y = 64 * (int)MathF.Floor(texel.Y + 1e-3f); y < 64 * (MathF.Ceiling(texel.Y - 1e-3f) + 1); y++)
                {
                    for (int x = 64 * (int)MathF.Floor(texel.X + 1e-3f); x < 64 * (MathF.Ceiling(texel.X - 1e-3f) + 1); x++)
                        Assert.True(texture.Rgba[4 * (y * texture.Width + x)] == red);
                }
            }
        }
    }

    [Theory]
    [InlineData("land.glb", 2 * 5 * 3)]
    [InlineData("land.obj", 2 * 5 * 3)]
    [InlineData("land.ply", 2 * 5 * 3)]
    [InlineData("land.stl", 2 * 5 * 3 + 3 * 16)]
    public void Each_mesh_format_reads_back(string name, int triangles)
    {
        string path = shop.Save(TiledTerrain.Create(shop.Map(5, 3, (x, _) => x / 4.0), shop.Set("{}")), name);
        Mesh mesh = Model.Read(path, new() { Warning = Assert.Fail }).Mesh!;
        Assert.Equal((triangles, new Vector3(5, 1.25f, 3)), (mesh.TriangleCount, mesh.Positions.Aggregate(Vector3.Max)));
        if (name == "land.ply")
            Assert.All(mesh.Colours!, colour => Assert.Equal(128 / 255f, colour.X, 1e-3));
        else if (name != "land.stl")
            Assert.Equal(128, mesh.Materials[0].Texture!.Pixels[0]);
    }

    [SkippableFact]
    public void An_stl_is_closed_to_admesh()
    {
        string path = shop.Save(TiledTerrain.Create(shop.Map(7, 5, (x, y) => x * y % 3 / 2.0), shop.Set("{}")), "land.stl");
        string report = OutsideTool.Run("admesh", path).Output;
        Assert.Matches(@"Total disconnected facets\s*:\s*0\s+0", report);
        Assert.Matches(@"Facets reversed\s*:\s*0\s", report);
    }

    [Fact]
    public void A_save_that_fails_leaves_no_file()
    {
        var terrain = TiledTerrain.Create(shop.Map(2, 2), shop.Set("{}"));
        string[] before = Directory.GetFiles(shop.Root);
        Assert.Throws<InputException>(() => terrain.Save([shop.PathOf("land.glb"), shop.PathOf("land.vox")]));
        Assert.Throws<InputException>(() => terrain.Save([shop.PathOf("land.glb"), shop.PathOf("none/land.csv")]));
        Assert.Equal(before, Directory.GetFiles(shop.Root));
    }
}
