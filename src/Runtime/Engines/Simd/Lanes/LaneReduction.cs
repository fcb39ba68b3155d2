using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>Any reduction: runs its body once for each offset of the shape, for all lanes together.</summary>
internal sealed unsafe class LaneReduction(Reduce reduce, RunState run, LinkCache links)
{
    private readonly LaneProgram body = new([reduce.Filter, reduce.Value], run, links, countOf: null);

    public long Cost => reduce.Shape.Offsets.Sum(offset => 1L + body.Cost + LaneMoves.CostOf(PlaceOf(offset)));

    [MethodImpl(Bits.Hot)]
    public void Run(in Tile tile, LaneCells* origin, Floats* registers, int[] outer, Floats* result)
    {
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        var inner = new Batch(body, scratch);
        LaneCells* centre = origin;
        if (!reduce.IsTangent && reduce.Centre != Place.Here)
            links.Move(centre = scratch.Take<LaneCells>(1), origin, reduce.Centre, scratch);

        (int vectors, Int3[] offsets, Reduction reduction) = (origin->Vectors, reduce.Shape.Offsets, reduce.Reduction);
        Floats* choice = registers + outer[0] * Batch.Vectors, passed = scratch.Take<Floats>(vectors);
        LaneMath.Fill(passed, 0, vectors);
        LaneMath.Fill(result, 0, vectors);
        float[]? seen = reduction == Reduction.Mode ? ArrayPool<float>.Shared.Rent(16 * vectors * offsets.Length) : null;
        foreach (Int3 offset in offsets)
        {
            links.Move(inner.Cells, centre, PlaceOf(offset), scratch);
            inner.Run(tile, new ShapeVisit(offset, registers, outer));
            Floats* filter = (Floats*)inner.Result(0), value = (Floats*)inner.Result(1);
            for (int lane = 0; seen is not null && lane < 16 * vectors; lane++)
                seen[lane * offsets.Length + (int)((float*)passed)[lane]] = ((float*)value)[lane];
            for (int i = 0; i < vectors; i++)
            {
                Floats isFirst = Vector512.Equals(passed[i], Floats.Zero);
                result[i] = Vector512.ConditionalSelect(LaneMath.Where(filter[i]), reduction switch
                {
                    Reduction.Sum => LaneMath.Tame(result[i] + value[i]),
                    Reduction.Min => Vector512.ConditionalSelect(isFirst, value[i], Vector512.MinNative(result[i], value[i])),
                    Reduction.Max => Vector512.ConditionalSelect(isFirst, value[i], Vector512.MaxNative(result[i], value[i])),
                    Reduction.Nth => Vector512.ConditionalSelect(Vector512.Equals(passed[i], choice[i]), value[i], result[i]),
                    _ => Floats.One,
                }, result[i]);
                passed[i] += filter[i];
            }
        }

        if (seen is not null)
        {
            for (int lane = 0; lane < 16 * vectors; lane++)
                ((float*)result)[lane] = MostCommon(seen.AsSpan(lane * offsets.Length, (int)((float*)passed)[lane]));
            ArrayPool<float>.Shared.Return(seen);
        }

        scratch.Top = top;
    }

    private Place PlaceOf(Int3 offset) => new(reduce.IsTangent ? reduce.Centre.Offset + offset : offset, reduce.IsTangent);

    private float MostCommon(Span<float> values)
    {
        if (!values.IsEmpty && !values.ContainsAnyExcept(values[0]))
            return values[0];
        run.Cancellation.ThrowIfCancellationRequested();
        values.Sort();
        (float best, int longest) = (0, 0);
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            while (end < values.Length && values[end] == values[start])
                end++;
            if (end - start > longest)
                (best, longest) = (values[start], end - start);
        }

        return best;
    }
}
