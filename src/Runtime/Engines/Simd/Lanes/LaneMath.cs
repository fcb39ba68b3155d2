using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary><see cref="Numerics"/>, sixteen lanes at a time and equal to it bit for bit.</summary>
internal static unsafe class LaneMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Tame(Floats value) =>
        Vector512.MinNative(Vector512.MaxNative(value, Vector512.Create(-Numerics.Largest)), Vector512.Create(Numerics.Largest))
        & Vector512.GreaterThanOrEqual(Vector512.Abs(value), Vector512.Create(Numerics.Smallest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<uint> Mix(Vector512<uint> word)
    {
        word = (word ^ (word >>> 16)) * Numerics.MixFirst;
        word = (word ^ (word >>> 15)) * Numerics.MixSecond;
        return word ^ (word >>> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Fraction(Vector512<uint> hash) => Vector512.ConvertToSingle((hash >>> 8).AsInt32()) * Numerics.FractionUnit;

    /// <summary>All ones where a truth is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Where(Floats truth) => Vector512.GreaterThan(truth, Floats.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(Floats* result, float value, int vectors)
    {
        for (nint i = 0; i < vectors; i++)
            result[i] = Vector512.Create(value);
    }

    /// <summary>Applies an operation to registers. The result is a different register from every operand.</summary>
    [MethodImpl(Bits.Hot)]
    public static void Apply(Op op, Floats* registers, int[] operands, Floats* result, int vectors)
    {
        Floats* a = registers + operands[0] * Batch.Vectors;
        Floats* b = registers + operands[operands.Length > 1 ? 1 : 0] * Batch.Vectors;
        Floats* c = registers + operands[^1] * Batch.Vectors;
        nint i = 0, end = vectors;

        // The common operations have loops of their own, so that they are chosen once and not for every vector.
        switch (op)
        {
            case Op.Add:
                for (; i < end; i++)
                    result[i] = Tame(a[i] + b[i]);
                break;
            case Op.Subtract:
                for (; i < end; i++)
                    result[i] = Tame(a[i] - b[i]);
                break;
            case Op.Multiply:
                for (; i < end; i++)
                    result[i] = Tame(a[i] * b[i]);
                break;
            case Op.Select:
                for (; i < end; i++)
                    result[i] = Vector512.ConditionalSelect(Vector512.Equals(a[i], Floats.Zero), c[i], b[i]);
                break;
            case Op.Less:
                for (; i < end; i++)
                    result[i] = Vector512.LessThan(a[i], b[i]) & Floats.One;
                break;
            case Op.Equal:
                for (; i < end; i++)
                    result[i] = Vector512.Equals(a[i], b[i]) & Floats.One;
                break;
            case Op.And or Op.Or or Op.Hash:
                Fold(op, registers, operands, result, vectors);
                break;
            default:
                for (; i < end; i++)
                    result[i] = ApplyRarer(op, a[i], b[i]);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats ApplyRarer(Op op, Floats x, Floats y) => op switch
    {
        Op.Divide => Vector512.AndNot(Tame(x / y), Vector512.Equals(y, Floats.Zero)),
        Op.Min => Vector512.MinNative(x, y),
        Op.Max => Vector512.MaxNative(x, y),
        Op.Floor => Vector512.Floor(x),
        Op.Abs => Vector512.Abs(x),
        Op.Sqrt => Vector512.Sqrt(Vector512.MaxNative(x, Floats.Zero)),
        Op.Exponent => Vector512.ConvertToSingle(((x.AsInt32() >> 23) & Vector512.Create(255)) - Vector512.Create(127)),
        Op.PowerOfTwo => PowerOfTwo(x),
        Op.LessOrEqual => Vector512.LessThanOrEqual(x, y) & Floats.One,
        _ => Vector512.Equals(x, Floats.Zero) & Floats.One,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats PowerOfTwo(Floats power)
    {
        Floats whole = Vector512.Floor(Vector512.MinNative(Vector512.MaxNative(power, Vector512.Create(-126f)), Vector512.Create(126f)));
        return Tame(((Vector512.ConvertToInt32Native(whole) + Vector512.Create(127)) << 23).AsSingle());
    }

    [MethodImpl(Bits.Hot)]
    private static void Fold(Op op, Floats* registers, int[] operands, Floats* result, int vectors)
    {
        Vector512<uint> start = Vector512.Create(Numerics.HashStart);
        for (int i = 0; i < vectors; i++)
        {
            Vector512<uint> folded = op == Op.Hash ? start : registers[operands[0] * Batch.Vectors + i].AsUInt32();
            foreach (int operand in operands)
            {
                Vector512<uint> next = registers[operand * Batch.Vectors + i].AsUInt32();
                folded = op == Op.And ? folded & next : op == Op.Or ? folded | next : Mix(folded + start + Mix(next));
            }

            result[i] = op == Op.Hash ? Fraction(folded) : folded.AsSingle();
        }
    }
}
