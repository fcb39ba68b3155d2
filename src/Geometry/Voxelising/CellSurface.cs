using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Gives bare cells the distances and frames of a smooth surface round them, by blurring their distance transform.
/// One for each thread.
/// </summary>
internal sealed class CellSurface(Volume volume, CellChannel<short> squared, bool withFrames)
{
    // The blur reaches two cells, and the slope one more.
    private const int Halo = 3, Side = TileGrid.Side + 2 * Halo, Cells = Side * Side * Side;

    private readonly float[] field = new float[Cells + 2 * Side * Side + Vector<float>.Count],
        spare = new float[Cells + 2 * Side * Side + Vector<float>.Count];
    private readonly short[] distances = new short[TileGrid.Cells];
    private readonly uint[] frames = new uint[TileGrid.Cells];

    public static void Add(Volume volume, LoadOptions options, string path, WorkContext context)
    {
        var near = new HashSet<int>();
        foreach (int tile in volume.On.UsedTiles())
        {
            for (int around = 0; around < 27; around++)
                near.Add(volume.Grid.TileOf(
                    volume.Grid.CornerOf(tile) + new Int3(around % 3 - 1, around / 3 % 3 - 1, around / 9 - 1) * TileGrid.Side));
        }

        near.Remove(volume.Grid.Outside);
        int[] tiles = [.. near];
        long cells = (long)tiles.Count(tile => !volume.On.IsFull(tile)) * TileGrid.Cells;
        if (cells * (3 * sizeof(short) + sizeof(uint)) > MemoryLimit.Available / 2)
        {
            context.Warn($"{path}: its cells are too scattered to be given distances and frames in the memory here, so they have none.");
            return;
        }

        volume.KnownDepth = tiles.Length == 0 ? 0 : options.KnownDepth;
        CellChannel<short> squared = CellDistances.Find(volume.On, tiles, PackedDistance.Band + Halo, options.KnownDepth + Halo, context);
        context.For(tiles.Length, () => new CellSurface(volume, squared, options.Frames), (job, surface) => surface.WriteTile(tiles[job]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteTile(int tile)
    {
        ReadOnlySpan<short> own = squared.Read(tile);
        int inwards = volume.KnownDepth * (volume.KnownDepth + 1), outwards = PackedDistance.Band * (PackedDistance.Band + 1);
        bool inBand = own.ContainsAnyInRange((short)-inwards, (short)outwards);
        if (inBand)
        {
            Gather(volume.Grid.CornerOf(tile) - new Int3(Halo));
            Blur(field, spare, 1);
            Blur(spare, field, Side);
            Blur(field, spare, Side * Side);
            if (withFrames)
                FindFrames();
        }

        for (int index = 0; index < own.Length; index++)
        {
            if (own[index] >= -inwards && own[index] <= outwards)
                SetDistance(index, on: own[index] < 0);
            else
                (distances[index], frames[index]) = (own[index] < 0 ? (short)-PackedDistance.Far : PackedDistance.Far, PackedFrame.World);
        }

        volume.Distances.Store(tile, distances);
        volume.Frames.Store(tile, frames);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDistance(int index, bool on)
    {
        // The blur may swallow a small feature; the surface must still pass round it.
        float depth = on ? -spare[WindowIndex(index)] : spare[WindowIndex(index)];
        depth = Math.Clamp(depth < 0 ? MathF.Min(-depth, 0.5f) : depth, 0.02f, on ? volume.KnownDepth : PackedDistance.Band);
        distances[index] = PackedDistance.Pack(on ? -depth : depth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WindowIndex(int index) => ((index / 256 + Halo) * Side + index / 16 % 16 + Halo) * Side + index % 16 + Halo;

    /// <summary>Normals point up the blurred distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFrames()
    {
        for (int index = 0; index < frames.Length; index += Vector256<uint>.Count)
            FramePacking.Pack(new Vector3Wide(Slope(index, 1), Slope(index, Side), Slope(index, Side * Side)), default)
                .CopyTo(frames, index);

        Vector256<float> Slope(int index, int stride) =>
            Vector256.Create(spare, WindowIndex(index) + stride) - Vector256.Create(spare, WindowIndex(index) - stride);
    }

    /// <summary>Distances to the faces between on and off cells. Beyond space is off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Int3 first)
    {
        Int3 last = volume.Grid.Size - new Int3(1);
        for (int at = 0; at < Cells; at++)
        {
            Int3 cell = first + new Int3(at % Side, at / Side % Side, at / (Side * Side)),
                inSpace = Int3.Min(Int3.Max(cell, default), last);
            int value = squared[inSpace];
            if (cell != inSpace)
            {
                Int3 beyond = cell - inSpace;
                value = Math.Max(value, 0) + beyond.X * beyond.X + beyond.Y * beyond.Y + beyond.Z * beyond.Z;
            }

            field[at] = value < 0 ? 0.5f - MathF.Sqrt(-value) : MathF.Sqrt(value) - 0.5f;
        }
    }

    /// <summary>Binomial weights along one axis. Within two cells of the window's edge the result means nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blur(float[] from, float[] to, int stride)
    {
        for (int at = 2 * stride; at < Cells; at += Vector<float>.Count)
        {
            Vector<float> outer = new Vector<float>(from, at - 2 * stride) + new Vector<float>(from, at + 2 * stride);
            Vector<float> inner = new Vector<float>(from, at - stride) + new Vector<float>(from, at + stride);
            ((outer + inner * 4 + new Vector<float>(from, at) * 6) * (1f / 16)).CopyTo(to, at);
        }
    }
}
