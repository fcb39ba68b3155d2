using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;
using Ints = System.Runtime.Intrinsics.Vector512<int>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary><see cref="TangentMoves"/>, sixteen lanes at a time and with the same results.</summary>
internal static unsafe class LaneTangents
{
    /// <summary>Gives the coordinates of the cells reached, before wrapping.</summary>
    [MethodImpl(Bits.Hot)]
    public static void Resolve(LaneCells* to, LaneCells* from, Int3 offset, RunState run, Arena scratch)
    {
        const int N = Batch.Vectors;
        Arena.Position top = scratch.Top;
        Ints* frames = scratch.Take<Ints>(N), up = scratch.Take<Ints>(3 * N);
        Ints* origin = (Ints*)from->X, reached = (Ints*)to->X;
        LaneLoads.Gather(run.Volume.Frames, from, (uint*)frames);
        for (int i = 0; i < from->Vectors; i++)
        {
            var frame = new LaneFrames(frames[i]);
            (Ints x, Ints y, Ints z) = (frame.Normal(0), frame.Normal(1), frame.Normal(2));
            Ints isY = Vector512.GreaterThanOrEqual(Vector512.Abs(y), Vector512.Max(Vector512.Abs(x), Vector512.Abs(z)));
            Ints isX = Vector512.AndNot(Vector512.GreaterThanOrEqual(Vector512.Abs(x), Vector512.Abs(z)), isY);
            (up[i], up[N + i], up[2 * N + i]) = (Sign(x) & isX, Sign(y) & isY, Vector512.AndNot(Sign(z), isX | isY));
            for (int axis = 0; axis < 3; axis++)
            {
                Ints along = frame.Tangent(axis) * offset.X + frame.Bitangent(axis) * offset.Z;
                reached[axis * N + i] = origin[axis * N + i]
                    + Sign(along) * FloorDivide((Vector512.Abs(along) << 1) + frame.Scale, frame.Scale << 1);
            }
        }

        if (offset is not { X: 0, Z: 0 })
            KeepToLayer(to, from, up, run, scratch);
        for (int axis = 0; axis < 3; axis++)
        {
            for (int i = axis * N; i < axis * N + from->Vectors; i++)
                reached[i] += up[i] * offset.Y;
        }

        scratch.Top = top;
    }

    [MethodImpl(Bits.Hot)]
    private static void KeepToLayer(LaneCells* beside, LaneCells* from, Ints* up, RunState run, Arena scratch)
    {
        const int N = Batch.Vectors;
        Ints* distances = scratch.Take<Ints>(N), wanted = scratch.Take<Ints>(N), layers = scratch.Take<Ints>(N);
        Ints* smallestGap = scratch.Take<Ints>(N), best = scratch.Take<Ints>(N);
        LaneCells* candidates = scratch.Take<LaneCells>(1);
        int vectors = candidates->Vectors = from->Vectors;
        Layers(from, run, distances, wanted);

        // A cell that does not know its distance starts with no gap, and so stays where it is.
        for (int i = 0; i < vectors; i++)
            (smallestGap[i], best[i]) =
                (Vector512.LessThan(Vector512.Abs(distances[i]), Vector512.Create((int)PackedDistance.Far)) >>> 1, Ints.Zero);
        foreach (int step in (ReadOnlySpan<int>)[0, -1, 1])
        {
            for (int axis = 0; axis < 3; axis++)
            {
                for (int i = axis * N; i < axis * N + vectors; i++)
                    ((Ints*)candidates->X)[i] = ((Ints*)beside->X)[i] + up[i] * step;
            }

            LaneCells.Step(candidates, candidates, default, run);
            Layers(candidates, run, distances, layers);
            for (int i = 0; i < vectors; i++)
            {
                Ints gap = Vector512.Abs(layers[i] - wanted[i]);
                best[i] = Vector512.ConditionalSelect(Vector512.LessThan(gap, smallestGap[i]), Vector512.Create(step), best[i]);
                smallestGap[i] = Vector512.Min(gap, smallestGap[i]);
            }
        }

        for (int axis = 0; axis < 3; axis++)
        {
            for (int i = 0; i < vectors; i++)
                ((Ints*)beside->X)[axis * N + i] += up[axis * N + i] * best[i];
        }
    }

    [MethodImpl(Bits.Hot)]
    private static void Layers(LaneCells* cells, RunState run, Ints* distances, Ints* layers)
    {
        LaneLoads.GatherNumbers(run.Volume.Distances, cells, (int*)distances);
        LaneLoads.Gather(run.Volume.Frames, cells, (uint*)layers);
        for (int i = 0; i < cells->Vectors; i++)
        {
            var frame = new LaneFrames(layers[i]);
            Ints largest = Vector512.Max(
                Vector512.Abs(frame.Normal(0)),
                Vector512.Max(Vector512.Abs(frame.Normal(1)), Vector512.Abs(frame.Normal(2))));
            layers[i] = -FloorDivide(-distances[i] * frame.Scale, largest * PackedDistance.PerCell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints Sign(Ints value) => (value >> 31) | Ints.One;

    // Processors have no vector division of integers. That of floats is at most one out, which the remainder shows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints FloorDivide(Ints value, Ints divisor)
    {
        Ints guess = Vector512.ConvertToInt32Native(Vector512.Floor(Vector512.ConvertToSingle(value) / Vector512.ConvertToSingle(divisor)));
        Ints remainder = value - guess * divisor;
        return guess + (remainder >> 31) - Vector512.GreaterThanOrEqual(remainder, divisor);
    }
}
