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

    /// <summary>Null if the finishes are blank everywhere, or not wanted.</summary>
    public SurfaceFinish? Finish { get; init; }

    public uint MeanColour { get; } = Paint.MeanColour();

    /// <summary>Whether off cells get the nearest colour too.</summary>
    public bool PaintsOutside { get; init; }
}

/// <summary>
/// Writes a volume tile by tile, giving each cell near the surface what its nearest surface point has. One for each thread.
/// </summary>
internal sealed class BandPass
{
    private const int Blocks = TileGrid.Cells / Block.Cells;

    // No colour has its top bits set.
    private const uint NoColour = uint.MaxValue;

    private readonly BandSource source;
    private readonly Volume volume;
    private readonly Interior interior;
    private readonly NearestSearch search;
    private readonly BlockShader shader;
    private readonly FinishTile? finishes;
    private readonly short[] distances = new short[TileGrid.Cells];
    private readonly uint[] colours = new uint[TileGrid.Cells], frames = new uint[TileGrid.Cells];
    private readonly ushort[] materials = new ushort[TileGrid.Cells];
    private readonly int[] indexOfLane = new int[Block.Cells];

    public BandPass(BandSource source, Volume volume)
    {
        (this.source, this.volume, interior) = (source, volume, source.Interior);
        search = new NearestSearch(source.Exposed.Tree);
        shader = new BlockShader(source, search);
        finishes = source.Finish is null ? null : new FinishTile(source.Finish, source.Exposed, source.MeanColour, volume);
        for (int lane = 0; lane < Block.Cells; lane++)
            indexOfLane[lane] = TileGrid.IndexOf(Block.OffsetOf(lane));
    }

    /// <summary>
    /// Writes tiles along x, and returns the cells that are on only by thickening, if there is any solid to join them to.
    /// </summary>
    public List<SwollenCell> WriteRow(Int3 corner, int tiles)
    {
        shader.Swollen = interior.Cells.WasWritten ? [] : null;
        for (int along = 0; along < tiles; along++)
            WriteTile(corner + new Int3(along * TileGrid.Side, 0, 0));
        return shader.Swollen ?? [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteTile(Int3 corner)
    {
        source.Surface.Cancellation.ThrowIfCancellationRequested();
        int tile = volume.Grid.TileOf(corner);
        bool outside = interior.Cells.IsBackground(tile), found = false;
        bool near = search.Confine(interior.CentresOf(corner, TileGrid.Side), (outside ? PackedDistance.Band : volume.KnownDepth) + 0.01f);
        if (!near && interior.Cells.IsUniform(tile))
        {
            if (!outside)
                FillDeepTile(tile);
            return;
        }

        ReadOnlySpan<ushort> insideRows = MemoryMarshal.Cast<ulong, ushort>(interior.Cells.Read(tile));
        StartTile(insideRows);
        Int3 extent = volume.Grid.ExtentOf(tile);
        for (int block = 0; block < Blocks; block++)
        {
            Int3 offset = Block.OffsetOf(block) * Block.Side;
            ulong inside = InsideCells(insideRows, offset);
            if (!search.Run(interior.CentreOf(corner + offset), SetReaches(inside, extent - offset)))
                continue;
            shader.Shade(corner + offset, inside);
            CopyBlock(TileGrid.IndexOf(offset));
            found = true;
        }

        if (found || !outside)
            Store(tile);
    }

    /// <summary>A bit for each cell of a block, in its own order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong InsideCells(ReadOnlySpan<ushort> rows, Int3 offset)
    {
        ulong cells = 0;
        for (int z = 0; z < Block.Side; z++)
        {
            // Four rows in a word: pairs along x go 8 bits apart, rows in a pair 2, and pairs of rows 16.
            ulong slice =
                MemoryMarshal.Cast<ushort, ulong>(rows.Slice((offset.Z + z) * TileGrid.Side + offset.Y, Block.Side))[0] >> offset.X;
            slice = (slice & 0x0003_0003_0003_0003) | ((slice & 0x000C_000C_000C_000C) << 6);
            slice = (slice | (slice >> 14)) & 0x0000_0F0F_0000_0F0F;
            cells |= (ulong)(uint)(slice | (slice >> 16)) << (4 * (z & 1) + 16 * (z & 2));
        }

        return cells;
    }

    private void FillDeepTile(int tile)
    {
        volume.On.Fill(tile, true);
        volume.Distances.Fill(tile, -PackedDistance.Far);
        volume.Colours.Fill(tile, source.MeanColour);
        finishes?.FillDeep(tile);
        if (source.Paint.OnlyMaterial is ushort material)
            volume.Materials.Fill(tile, material);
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

        finishes?.Start();
        if (source.Frames is not null)
            Array.Clear(frames);
        if (source.Paint.OnlyMaterial is null)
            Array.Clear(materials);
    }

    /// <summary>Tells the search how far each cell of a block looks, and returns the square of the farthest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SetReaches(ulong inside, Int3 roomInSpace)
    {
        // A little more, so that a cell at exactly the band's distance is in it.
        float inwards = volume.KnownDepth * volume.KnownDepth + 0.01f, outwards = PackedDistance.Band * PackedDistance.Band + 0.01f;
        for (int group = 0; group < Block.Groups; group++)
            search.Squared.Group(group) = Vector256.Create(outwards);
        for (ulong deep = inwards > outwards ? inside : 0; deep != 0; deep &= deep - 1)
            search.Squared[BitOperations.TrailingZeroCount(deep)] = inwards;
        if (Int3.Min(roomInSpace, new Int3(Block.Side)) != new Int3(Block.Side))
        {
            for (int lane = 0; lane < Block.Cells; lane++)
                search.Squared[lane] *= new CellBox(default, Int3.Max(roomInSpace, default)).Contains(Block.OffsetOf(lane)) ? 1 : 0;
        }

        return inside == 0 ? outwards : inwards;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyBlock(int firstIndex)
    {
        bool withMaterials = source.Paint.OnlyMaterial is null;
        for (ulong cells = shader.Found; cells != 0; cells &= cells - 1)
        {
            int lane = BitOperations.TrailingZeroCount(cells) & (Block.Cells - 1), index = firstIndex + indexOfLane[lane];
            distances[index] = (short)shader.PackedDistances[lane];
            frames[index] = shader.Frames[lane];
            if (withMaterials)
                materials[index] = (ushort)shader.Materials[lane];
        }

        for (ulong cells = source.PaintsOutside ? shader.Found : shader.On; cells != 0; cells &= cells - 1)
        {
            int lane = BitOperations.TrailingZeroCount(cells) & (Block.Cells - 1);
            colours[firstIndex + indexOfLane[lane]] = shader.Colours[lane];
            finishes?.Set(firstIndex + indexOfLane[lane], search.Facets[lane], search.U[lane], search.V[lane], shader.Colours[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int tile)
    {
        Span<ulong> on = stackalloc ulong[BitChannel.Words];
        PackedDistance.MarkAtMost(distances, 0, on);
        volume.On.Store(tile, on);
        volume.Distances.Store(tile, distances);
        finishes?.Store(tile, distances);

        int painted = colours.AsSpan().IndexOfAnyExcept(NoColour);
        if (painted >= 0)
        {
            colours.AsSpan().Replace(NoColour, colours[painted]);
            volume.Colours.Store(tile, colours);
        }

        // A model of one material has it throughout, which takes no pages.
        if (source.Paint.OnlyMaterial is ushort material)
            volume.Materials.Fill(tile, material);
        else
            volume.Materials.Store(tile, materials);
        if (source.Frames is not null)
            volume.Frames.Store(tile, frames);
    }
}
