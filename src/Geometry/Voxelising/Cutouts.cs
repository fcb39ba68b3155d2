using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Takes from a surface what its materials' opacity hides, so that a leaf is not a whole card. What can be seen through encloses
/// nothing, and so becomes a sheet. A solid with only a few such holes stays whole, as it would with any others.
/// </summary>
internal sealed class Cutouts
{
    // In cells. A piece this small stays or goes as a whole.
    private const float Smallest = 0.7f;

    // How much must be gone of a part that is joined in its UVs, or of a whole connected one, for it to be a sheet.
    private const float OfIsland = 0.05f, OfPart = 0.25f;

    // A blended map is cut only where it is all but clear, and only if it is solid elsewhere. Any other is glass.
    private const float Clear = 0.05f, Solid = 0.5f;

    // With its facet and its share of a tree.
    private const int BytesPerPiece = 300;

    private static readonly RgbaImage Opaque = new(1, 1, [255, 255, 255, 255]);

    private readonly Surface surface;
    private readonly Bounds space;
    private readonly Mask?[] masks;
    private readonly List<Piece>?[] remains;
    private readonly Dictionary<(MapReader, float), Stencil> stencils = [];

    private Cutouts(Surface surface, Bounds space)
    {
        (this.surface, this.space) = (surface, space);
        masks = [.. surface.Mesh.Materials.Select(MaskOf)];
        remains = new List<Piece>?[masks.Any(mask => mask is not null) ? surface.Count : 0];
    }

    /// <summary>
    /// Sets <see cref="Surface.Remains"/> and marks sheets, within <paramref name="space"/>. Returns the materials to paint with, in
    /// which the colours of what was cut away do not tint the rest.
    /// </summary>
    public static IReadOnlyList<Material> Apply(Surface surface, Bounds space, string path, WorkContext context)
    {
        var cutouts = new Cutouts(surface, space);
        cutouts.CutAll(path, context);
        if (Array.TrueForAll(cutouts.remains, pieces => pieces is null))
            return surface.Mesh.Materials;
        if (Array.TrueForAll(cutouts.remains, pieces => pieces is []))
        {
            context.Warn($"{path}: its materials' opacity hides every face, so cells ignore it.");
            return surface.Mesh.Materials;
        }

        cutouts.ChooseSheets();
        surface.Remains = Array.Exists(cutouts.remains, pieces => pieces is not null) ? cutouts.remains : null;
        return cutouts.BledMaterials();
    }

    private static bool IsSolidAnywhere(RgbaImage image) => image.Words.IndexOfAnyInRange((uint)(255 * Solid) << 24, uint.MaxValue) >= 0;

    private Mask? MaskOf(Material material)
    {
        if (material.AlphaMode == AlphaMode.Opaque)
            return null;
        TextureMap? map = material.OpacityMap ?? material[Slot.Colour];
        CornerAttribute<Vector2>? uvs = map is null ? null : surface.Mesh.UvsOf(map.Slot);
        MapReader reader = (uvs is null ? null : MapReader.Of(material, map)) ?? new MapReader(Opaque, default, Pixelated: true);
        bool blends = material.AlphaMode == AlphaMode.Blend;
        float leastAlpha = blends ? Clear : material.AlphaCutoff / material.Opacity;
        if (!(leastAlpha > 0) || (blends && !IsSolidAnywhere(reader.Image)))
            return null;
        if (!stencils.TryGetValue((reader, leastAlpha), out Stencil? stencil))
            stencils[(reader, leastAlpha)] = stencil = new Stencil(reader, leastAlpha, surface.Cancellation);
        return stencil.HidesAny ? new Mask(stencil, uvs, blends) : null;
    }

    private void CutAll(string path, WorkContext context)
    {
        long count = 0;
        context.ForRuns(remains.Length, length: 16, body: (first, end) =>
        {
            for (int triangle = first; triangle < end; triangle++)
            {
                if (masks[surface.MaterialOf(triangle)] is not { } mask)
                    continue;
                var uvs = new Facet(UvAt(3 * triangle), UvAt(3 * triangle + 1), UvAt(3 * triangle + 2));
                var pieces = new List<Piece>();
                remains[triangle] = Cut(Piece.Whole(triangle), uvs, mask.Stencil, pieces) ? null : pieces;
                if (pieces.Count > 1)
                    MemoryLimit.Require((double)Interlocked.Add(ref count, pieces.Count) * BytesPerPiece, path);
            }
        });
    }

    /// <summary>Halves a piece until each part is hidden, shown or small. Returns whether it lost nothing, and is back in one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cut(Piece piece, in Facet triangleUvs, Stencil stencil, List<Piece> kept)
    {
        surface.Cancellation.ThrowIfCancellationRequested();
        (Facet facet, Facet uvs) = (piece.Of(surface.Facets[piece.Triangle]), piece.Of(triangleUvs));
        double share = stencil.ShareUnder(uvs.Bounds);
        bool isSmall = Vectors.Largest(facet.Bounds.Size) <= Smallest;
        if (share == 0 || (share < 1 && isSmall && !stencil.Keeps(uvs)))
            return false;
        if (share < 1 && !isSmall && facet.Bounds.SquaredGap(space) == 0)
        {
            ((_, Piece one), (_, Piece other)) = piece.Halves(facet);
            if (!(Cut(one, triangleUvs, stencil, kept) & Cut(other, triangleUvs, stencil, kept)))
                return false;
            kept.RemoveRange(kept.Count - 2, 2);
        }

        kept.Add(piece);
        return true;
    }

    private void ChooseSheets()
    {
        foreach (List<int> island in Groups(ContinuesAcross))
        {
            // Nobody models what cannot be seen, so this is the clearest of glass.
            if (masks[surface.MaterialOf(island[0])] is { Blends: true } && island.TrueForAll(triangle => remains[triangle] is []))
                island.ForEach(triangle => remains[triangle] = null);
            MarkIfOpen(island, OfIsland);
        }

        foreach (List<int> part in Groups(_ => true))
            MarkIfOpen(part, OfPart);
        for (int triangle = 0; triangle < surface.Count; triangle++)
            remains[triangle] = surface.IsSheet[triangle] ? remains[triangle] : null;
    }

    private void MarkIfOpen(List<int> group, float least)
    {
        double area = 0, lost = 0;
        foreach (int triangle in group)
        {
            Facet facet = surface.Facets[triangle];
            area += facet.Area;
            lost += remains[triangle] is { } pieces ? facet.Area - pieces.Sum(piece => piece.Of(facet).Area) : 0;
        }

        if (lost >= least * area)
            group.ForEach(triangle => surface.IsSheet[triangle] = true);
    }

    /// <summary>The sets of triangles that some edges join, and that have lost something.</summary>
    private IEnumerable<List<int>> Groups(Func<int, bool> joins)
    {
        bool[] reached = new bool[surface.Count];
        for (int seed = 0; seed < surface.Count; seed++)
        {
            if (reached[seed] || remains[seed] is null)
                continue;
            List<int> group = [seed];
            reached[seed] = true;
            for (int next = 0; next < group.Count; next++)
            {
                surface.Cancellation.ThrowIfCancellationRequested();
                for (int edge = 3 * group[next]; edge < 3 * group[next] + 3; edge++)
                {
                    if (surface.Neighbours[edge] is not (>= 0 and int neighbour) || reached[neighbour] || !joins(edge))
                        continue;
                    reached[neighbour] = true;
                    group.Add(neighbour);
                }
            }

            yield return group;
        }
    }

    private bool ContinuesAcross(int edge)
    {
        int neighbour = surface.Neighbours[edge];
        return surface.MaterialOf(neighbour) == surface.MaterialOf(edge / 3) && Agrees(edge) && Agrees(Surface.Next(edge));

        bool Agrees(int corner) => UvAt(corner) == UvAt(surface.CornerAt(neighbour, surface.Vertices[corner]));
    }

    private Vector3 UvAt(int corner) => new(masks[surface.MaterialOf(corner / 3)]!.Uvs?[surface.MeshCorners[corner]] ?? default, 0);

    private Material[] BledMaterials()
    {
        Material[] materials = [.. surface.Mesh.Materials];
        var bled = new Dictionary<(Stencil, RgbaImage), TextureImage>();
        IEnumerable<int> cut = Enumerable.Range(0, surface.Count).Where(triangle => remains[triangle] is not null);
        foreach (int index in cut.Select(surface.MaterialOf).Distinct())
        {
            surface.Cancellation.ThrowIfCancellationRequested();
            (Material material, Stencil stencil) = (materials[index], masks[index]!.Stencil);
            if (material[Slot.Colour] is not { Image.Pixels: { } pixels } map
                || !PackedMaterial.AreAligned(map, material.OpacityMap ?? map))
                continue;
            bled.TryAdd((stencil, pixels), new TextureImage(() => stencil.Bleed(pixels)));
            materials[index] = material.With(map with { Image = bled[(stencil, pixels)] });
        }

        return materials;
    }

    private sealed record Mask(Stencil Stencil, CornerAttribute<Vector2>? Uvs, bool Blends);
}
