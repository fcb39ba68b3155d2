using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CaLang.Ir;

internal enum Op
{
    Add, Subtract, Multiply, Divide, Min, Max, Floor, Abs, Sqrt,

    /// <summary>floor(log₂ |a|), read from the float's bits; −127 for 0.</summary>
    Exponent,

    /// <summary>2 to the power floor(a), which is kept within ±126.</summary>
    PowerOfTwo,

    Less, LessOrEqual, Equal, Not,

    /// <summary>Of two or more truths.</summary>
    And,

    /// <summary>Of two or more truths.</summary>
    Or,

    /// <summary>b if a is true, otherwise c.</summary>
    Select,

    /// <summary>From 0 up to 1, of any number of operands.</summary>
    Hash,
}

/// <summary>
/// What each operation means, to the bit. Numbers are 32-bit floats that are never infinite, NaN, subnormal or −0:
/// the four things on which processors disagree.
/// </summary>
internal static class Numerics
{
    public const float Largest = 1e30f;
    public const float Smallest = 1e-30f;

    public const uint HashStart = 0x9E3779B9;
    public const uint MixFirst = 0x7FEB352D;
    public const uint MixSecond = 0x846CA68B;

    /// <summary>Turns the top 24 bits of a hash into a fraction.</summary>
    public const float FractionUnit = 1f / (1 << 24);

    public static float Evaluate(Op op, ReadOnlySpan<float> x) => op switch
    {
        Op.Add => Tame(x[0] + x[1]),
        Op.Subtract => Tame(x[0] - x[1]),
        Op.Multiply => Tame(x[0] * x[1]),
        Op.Divide => x[1] == 0 ? 0 : Tame(x[0] / x[1]),
        Op.Min => x[0] < x[1] ? x[0] : x[1],
        Op.Max => x[0] > x[1] ? x[0] : x[1],
        Op.Floor => MathF.Floor(x[0]),
        Op.Abs => MathF.Abs(x[0]),
        Op.Sqrt => x[0] > 0 ? MathF.Sqrt(x[0]) : 0,
        Op.Exponent => ((BitConverter.SingleToInt32Bits(x[0]) >> 23) & 255) - 127,
        Op.PowerOfTwo => Tame(BitConverter.Int32BitsToSingle(((int)MathF.Floor(Math.Clamp(x[0], -126, 126)) + 127) << 23)),
        Op.Less => Truth(x[0] < x[1]),
        Op.LessOrEqual => Truth(x[0] <= x[1]),
        Op.Equal => Truth(x[0] == x[1]),
        Op.Not => Truth(x[0] == 0),
        Op.And => Truth(!x.Contains(0f)),
        Op.Or => Truth(x.Contains(1f)),
        Op.Select => x[0] != 0 ? x[1] : x[2],
        Op.Hash => Hash(x),
        _ => throw new UnreachableException(),
    };

    public static float Truth(bool value) => value ? 1 : 0;

    /// <summary>Brings any float into the range of numbers. NaN becomes 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Tame(float value) => MathF.Abs(value) >= Smallest ? Math.Clamp(value, -Largest, Largest) : 0;

    /// <summary>Scrambles a word, one to one: Chris Wellons' lowbias32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Mix(uint word)
    {
        word = (word ^ (word >> 16)) * MixFirst;
        word = (word ^ (word >> 15)) * MixSecond;
        return word ^ (word >> 16);
    }

    public static float Fraction(uint hash) => (int)(hash >> 8) * FractionUnit;

    private static float Hash(ReadOnlySpan<float> values)
    {
        uint hash = HashStart;
        foreach (float value in values)
            hash = Mix(hash + HashStart + Mix(BitConverter.SingleToUInt32Bits(value)));
        return Fraction(hash);
    }
}
