using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>The finishes of the tile that a <see cref="BandPass"/> is writing. A channel gets storage only when a cell needs it.</summary>
internal sealed class FinishTile(SurfaceFinish surface, ExposedSurface exposed, uint meanColour, Volume volume)
{
    private readonly Layer roughness = new(Channel.Roughness, surface.Mean.Roughness, volume),
        metallic = new(Channel.Metallic, surface.Mean.Metallic, volume), glow = new(Channel.Glow, surface.Mean.GlowOf(meanColour), volume);

    // Neighbouring cells are mostly nearest the same few facets.
    private readonly (int FacetPlusOne, FacetFinish Finish)[] recent = new (int, FacetFinish)[256];

    private Layer[] Layers => field ??= [roughness, metallic, glow];

    /// <summary>Gives a tile that is far inside the mean.</summary>
    public void FillDeep(int tile)
    {
        foreach (Layer layer in Layers)
            layer.FillDeep(tile);
    }

    /// <summary>Every cell has the mean until it is <see cref="Set"/>.</summary>
    public void Start() => Array.ForEach(Layers, layer => layer.Start());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int index, int facet, float u, float v, uint colour)
    {
        ref (int FacetPlusOne, FacetFinish Finish) kept = ref recent[facet & (recent.Length - 1)];
        if (kept.FacetPlusOne != facet + 1)
            kept = (facet + 1, surface.Of(exposed.PieceOf(facet)));
        PointFinish finish = kept.Finish.At(u, v);
        roughness.Set(index, finish.Roughness);
        metallic.Set(index, finish.Metallic);
        glow.Set(index, finish.GlowOf(colour));
    }

    /// <summary>Cells at a positive distance are off, and stay blank.</summary>
    public void Store(int tile, ReadOnlySpan<short> distances)
    {
        foreach (Layer layer in Layers)
            layer.Store(tile, distances);
    }

    private sealed class Layer(Channel finish, float meanValue, Volume volume)
    {
        private readonly FixedPoint format = finish.Format;
        private readonly short blank = finish.StoredBlank, mean = finish.Format.Pack(meanValue);
        private readonly short[] values = new short[TileGrid.Cells];

        public void FillDeep(int tile)
        {
            if (mean != blank)
                volume.Numbers(finish).Fill(tile, mean);
        }

        public void Start() => Array.Fill(values, mean);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(int index, float value) => values[index] = format.Pack(value);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Store(int tile, ReadOnlySpan<short> distances)
        {
            if (!values.AsSpan().ContainsAnyExcept(blank))
                return;
            for (int index = 0; index < values.Length; index++)
                values[index] = distances[index] > 0 ? blank : values[index];
            if (values.AsSpan().ContainsAnyExcept(blank))
                volume.Numbers(finish).Store(tile, values);
        }
    }
}
