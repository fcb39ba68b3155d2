using System.Runtime.CompilerServices;

namespace CaLang.Ir;

/// <summary>Numbers from <c>Low</c> to <c>High</c>, stored as a whole count of steps, which must fit a <see cref="short"/>.</summary>
/// <param name="Low">Anything less is stored as this.</param>
/// <param name="High">Anything more is stored as this.</param>
/// <param name="Steps">How many make 1: a power of two, so that every engine scales exactly.</param>
internal readonly record struct FixedPoint(float Low, float High, int Steps)
{
    public float Step { get; } = 1f / Steps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public short Pack(float value) => (short)MathF.Floor(Math.Clamp(value, Low, High) * Steps + 0.5f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Unpack(short stored) => stored * Step;
}
