using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>A map's texture and how it is read, as <see cref="TextureMap"/> describes.</summary>
internal sealed record MapTexture(MipTexture Texture, (Wrap U, Wrap V) Wraps, bool IsPixelated, Vector2 Tiles);

/// <summary>The maps that a surface's materials have in one slot. Those of one image share its halvings.</summary>
internal sealed class SurfaceMaps
{
    private readonly Surface surface;
    private readonly CornerAttribute<Vector2>? uvs;
    private readonly MapTexture?[] maps;

    public SurfaceMaps(Surface surface, IEnumerable<Material> materials, Slot slot)
    {
        (this.surface, uvs) = (surface, surface.Mesh.UvsOf(slot));
        var textures = new Dictionary<RgbaImage, MipTexture>();
        maps = [.. materials.Select(material =>
        {
            surface.Cancellation.ThrowIfCancellationRequested();
            if (uvs is null || material[slot] is not { Image.Pixels: { } image } map)
                return null;
            textures.TryAdd(image, new MipTexture(image, isLinear: slot == Slot.MetalRough, surface.Cancellation));
            return new MapTexture(textures[image], map.Wraps, material.IsPixelated(map), new Vector2(map.Tiles.Columns, map.Tiles.Rows));
        })];
    }

    /// <summary>Whether every material has a map, with sharp texels.</summary>
    public bool ArePixelated => Array.TrueForAll(maps, map => map is { IsPixelated: true });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FacetTexture On(in Piece piece) =>
        maps[surface.MaterialOf(piece.Triangle)] is { } map ? new FacetTexture(map, uvs!, surface, piece) : default;
}
