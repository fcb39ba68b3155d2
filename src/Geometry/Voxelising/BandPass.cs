using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>All that is known of a surface before its cells are written.</summary>
internal sealed record BandSource(Surface Surface, ExposedSurface Exposed, Interior Interior, ThinParts Thin, SurfacePaint Paint)
{
    public CornerFrames? Frames { get; init; }

    public uint MeanColour { get; } = Paint.MeanColour();

    /// <summary>Whether off cells get the nearest colour too.</summary>
    public bool PaintsOutside { get; init; }
}

/// <summary>Writes a volume tile by tile, giving each cell near the surface what its nearest surface point has. One for each thread.</summary>
internal sealed class BandPass(BandSource source, Volume volume)
{
    private const int Lanes = NearestSearch.Lanes, Blocks = TileGrid.Cells / Lanes;

    // No colour has its top bits set.
    private const uint NoColour = uint.MaxValue;

    private readonly Interior interior = source.Interior;
    private readonly NearestSearch search = new(source.Exposed.Tree);
    private readonly FacetLook[] looks = new FacetLook[1024];
    private readonly short[] distances = new short[TileGrid.Cells];
    private readonly uint[] colours = new uint[TileGrid.Cells], frames = new uint[TileGrid.Cells];
    private readonly ushort[] materials = new ushort[TileGrid.Cells];
    private readonly (int Index, Vector3 Offset)[] lanes = [.. Enumerable.Range(0, Lanes).Select(NearestSearch.OffsetOf)
        .Select(offset => (TileGrid.IndexOf(offset), new Vector3(offset.X, offset.Y, offset.Z)))];

    private bool tileHasSurface;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteTile(Int3 corner)
    {
        int tile = volume.Grid.TileOf(corner);
        bool outside = interior.Cells.IsBackground(tile);
        float reach = outside ? PackedDistance.Band : volume.KnownDepth;
        if (interior.Cells.IsUniform(tile) && !source.Exposed.Tree.AnyNear(interior.CentresOf(corner, TileGrid.Side), reach))
        {
            if (outside)
                return;
            volume.On.Fill(tile, true);
            volume.Distances.Fill(tile, -PackedDistance.Far);
            volume.Colours.Fill(tile, source.MeanColour);
            return;
        }

        StartTile(MemoryMarshal.Cast<ulong, ushort>(interior.Cells.Read(tile)));
        Int3 extent = volume.Grid.ExtentOf(tile);
        for (int block = 0; block < Blocks; block++)
        {
            Int3 offset = NearestSearch.OffsetOf(block) * NearestSearch.Side;
            float largest = SetReaches(offset, extent);
            if (search.Run(interior.CentreOf(corner + offset), largest))
                WriteBlock(corner + offset);
        }

        if (tileHasSurface || !outside)
            Store(tile);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartTile(ReadOnlySpan<ushort> insideRows)
    {
        Vector256<ushort> bits = Vector256.Create((ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        for (int row = 0; row < insideRows.Length; row++)
        {
            Vector256<short> inside = Vector256.Equals(Vector256.Create(insideRows[row]) & bits, bits).AsInt16();
            Vector256.ConditionalSelect(inside, Vector256.Create((short)-PackedDistance.Far), Vector256.Create(PackedDistance.Far))
                .CopyTo(distances, row * TileGrid.Side);
            (Vector256<int> first, Vector256<int> second) = Vector256.Widen(inside);
            (Vector256.Create(source.MeanColour) | ~first.AsUInt32()).CopyTo(colours, row * TileGrid.Side);
            (Vector256.Create(source.MeanColour) | ~second.AsUInt32()).CopyTo(colours, row * TileGrid.Side + 8);
        }

        if (source.Frames is not null)
            Array.Clear(frames);
        tileHasSurface = false;
    }

    /// <summary>Tells the search how far each cell of a block looks, and returns the square of the farthest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SetReaches(Int3 offset, Int3 extent)
    {
        // A little more, so that a cell at exactly the band's distance is in it.
        float inwards = volume.KnownDepth * volume.KnownDepth + 0.01f, outwards = PackedDistance.Band * PackedDistance.Band + 0.01f;
        if (volume.KnownDepth == PackedDistance.Band && extent == new Int3(TileGrid.Side))
        {
            search.Squared.AsSpan().Fill(outwards);
            return outwards;
        }

        var space = new CellBox(default, extent);
        float largest = 0;
        for (int lane = 0; lane < Lanes; lane++)
        {
            Int3 cell = offset + NearestSearch.OffsetOf(lane);
            search.Squared[lane] = !space.Contains(cell) ? 0 : distances[TileGrid.IndexOf(cell)] < 0 ? inwards : outwards;
            largest = float.MaxNative(largest, search.Squared[lane]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBlock(Int3 first)
    {
        Vector3 origin = interior.CentreOf(first);
        int firstIndex = TileGrid.IndexOf(first);
        bool withFrames = source.Frames is not null;
        for (int lane = 0; lane < Lanes; lane++)
        {
            int facet = search.Facets[lane];
            if (facet < 0)
                continue;
            ref FacetLook look = ref looks[facet & (looks.Length - 1)];
            if (!look.Shows(facet))
                look.Load(facet, source);

            int index = firstIndex + lanes[lane].Index;
            bool inside = distances[index] < 0;
            var at = new Vector2(search.U[lane], search.V[lane]);
            float distance = MathF.Sqrt(search.Squared[lane]), signed = inside ? -distance : distance;
            bool mayBeThin = distance < (inside ? 1 : ThinParts.Reach) || look.IsSheet;
            if (mayBeThin || withFrames)
            {
                Vector3 nearest = look.Position.At(at);
                Vector3 outwards = distance > 0.02f ? (origin + lanes[lane].Offset - nearest) * (1 / signed) : look.FaceNormal;
                if (mayBeThin)
                    signed -= source.Thin.Swelling(nearest, outwards, look.IsSheet);

                // Seen from behind, as a sheet can be, the surface faces the other way.
                if (withFrames)
                    frames[index] = look.FrameAt(at, turned: Vector3.Dot(outwards, look.FaceNormal) < -0.01f);
            }

            // Swelling must not take a model out of its own box.
            bool on = inside || (signed <= 0 && interior.Box.Contains(first + NearestSearch.OffsetOf(lane)));
            int packed = Vectors.Floor(signed * PackedDistance.PerCell + 0.5f);
            distances[index] = (short)(on ? packed : Math.Max(packed, 1));
            if (on || source.PaintsOutside)
                colours[index] = look.ColourAt(at, source);

            // Cells with no surface near share the first material, so that most tiles need no page for it.
            if (!tileHasSurface)
                materials.AsSpan().Fill(look.Material);
            materials[index] = look.Material;
            tileHasSurface = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int tile)
    {
        Span<ushort> onRows = MemoryMarshal.Cast<ulong, ushort>(volume.On.Write(tile));
        for (int row = 0; row < onRows.Length; row++)
            onRows[row] = (ushort)Vector256.LessThanOrEqual(Vector256.Create(distances, row * TileGrid.Side), Vector256<short>.Zero).ExtractMostSignificantBits();
        volume.On.Compact(tile);
        TilePages.Store(volume.Distances, tile, distances);

        int painted = colours.AsSpan().IndexOfAnyExcept(NoColour);
        if (painted >= 0)
        {
            colours.AsSpan().Replace(NoColour, colours[painted]);
            TilePages.Store(volume.Colours, tile, colours);
        }

        if (!tileHasSurface)
            return;
        TilePages.Store(volume.Materials, tile, materials);
        if (source.Frames is not null)
            TilePages.Store(volume.Frames, tile, frames);
    }
}
