using CaLang.Runtime;

namespace CaLang.Geometry.Tiling;

/// <summary>A number from 0 up to 1 for each quad, that depends on nothing but the seed and what it is for.</summary>
internal readonly struct QuadDraws(long seed, QuadDraws.Purpose purpose)
{
    // No run has this many passes, so the rules never make the same draws.
    private readonly uint key = Draws.Key(seed, pass: uint.MaxValue, (int)purpose);

    public enum Purpose { Population, Tiles, RoundPins }

    public float At(int column, int row) => Draws.At(key, new Int3(column, 0, row));
}
