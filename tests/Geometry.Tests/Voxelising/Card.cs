using System.Numerics;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>A unit square that faces +z, to see what cells take from a material.</summary>
internal static class Card
{
    /// <summary>Unless <paramref name="uv"/> says otherwise, u is x and v is y.</summary>
    public static Mesh Of(Material material, Func<Vector3, Vector2>? uv = null, Vector3? tint = null)
    {
        Model square = Soup.Quad(default, Vector3.UnitX, new(1, 1, 0), Vector3.UnitY)
            .ToModel(uv ?? (point => point.AsVector2()), tint is { } colour ? _ => colour : null);
        return square.Mesh! with { Materials = [material] };
    }

    public static RgbaImage Image(int width, int height, Func<int, int, Vector4> texelAt)
    {
        var image = new RgbaImage(width, height);
        for (int texel = 0; texel < width * height; texel++)
            image.Set(texel % width, texel / width, texelAt(texel % width, texel / width));
        return image;
    }

    public static Volume Voxelise(this Mesh mesh, int resolution, bool finishes = true, WorkContext? context = null)
    {
        var options = new LoadOptions { Resolution = resolution, Margin = 2, Finishes = finishes };
        return MeshVoxeliser.Run(mesh, "mesh", MeshFit.LayoutFor(mesh, options), options, context ?? WorkContext.Default);
    }
}
