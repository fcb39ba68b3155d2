using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>Turns an offset in a cell's tangent frame into a cell, in whole numbers so that every engine agrees.</summary>
internal static class TangentMoves
{
    /// <summary>The cell reached, before wrapping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Int3 Resolve(RunState run, Int3 from, Int3 offset)
    {
        var frame = new PackedFrame(run.Volume.Frames[from]);
        Int3 up = NearestAxis(frame.Normal);
        if (offset is { X: 0, Z: 0 })
            return from + up * offset.Y;

        Int3 along = frame.Tangent * offset.X + frame.Bitangent * offset.Z;
        Int3 beside = from + new Int3(Rounded(along.X, frame.Scale), Rounded(along.Y, frame.Scale), Rounded(along.Z, frame.Scale));
        short distance = run.Volume.Distances[from];
        if (PackedDistance.IsKnown(distance))
            beside = NearestInLayer(run, beside, up, Layer(distance, frame));
        return beside + up * offset.Y;
    }

    // On a tie y wins, and then x.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int3 NearestAxis(Int3 normal)
    {
        (int x, int y, int z) = (Math.Abs(normal.X), Math.Abs(normal.Y), Math.Abs(normal.Z));
        return y >= x && y >= z
            ? new Int3(0, Math.Sign(normal.Y), 0)
            : x >= z ? new Int3(Math.Sign(normal.X), 0, 0) : new Int3(0, 0, Math.Sign(normal.Z));
    }

    // Halves go away from zero, so that opposite moves mirror each other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Rounded(int value, int scale) => (2 * value + (value < 0 ? -scale : scale)) / (2 * scale);

    // ceil(distance / largest part of the normal): how many steps along the nearest axis lead to the surface.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Layer(short distance, PackedFrame frame)
    {
        int step = frame.Normal.Abs().Largest * PackedDistance.PerCell;
        int scaled = distance * frame.Scale;
        return (scaled > 0 ? scaled + step - 1 : scaled) / step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Int3 NearestInLayer(RunState run, Int3 beside, Int3 up, int layer)
    {
        (Int3 best, int smallestGap) = (beside, int.MaxValue);
        for (int attempt = 0; attempt < 3 && smallestGap > 0; attempt++)
        {
            Int3 candidate = beside + up * (attempt == 2 ? 1 : -attempt);
            Int3 cell = run.Wrapped(candidate);
            int gap = Math.Abs(Layer(run.Volume.Distances[cell], new PackedFrame(run.Volume.Frames[cell])) - layer);
            if (gap < smallestGap)
                (best, smallestGap) = (candidate, gap);
        }

        return best;
    }
}
