using System.Runtime.CompilerServices;
using CaLang.Ir;

namespace CaLang.Runtime;

/// <summary>
/// Random draws as a pure function of the seed, the pass, the site and a position. What a seed gives is promised,
/// so none of this may change.
/// </summary>
internal static class Draws
{
    // Large odd multipliers that spread each coordinate over the word.
    public const uint AlongX = 0x9E3779B1;
    public const uint AlongY = 0x85EBCA77;
    public const uint AlongZ = 0xC2B2AE3D;

    public static uint SeedKey(long seed) => Absorb(Absorb(0, (uint)seed), (uint)(seed >> 32));

    public static uint Key(long seed, uint pass, int site) => Absorb(Absorb(SeedKey(seed), pass), (uint)site);

    /// <summary>What the cells of a row along x have in common.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint RowKey(uint key, int y, int z) => Numerics.Mix(key ^ ((uint)y * AlongY + (uint)z * AlongZ));

    public static float At(uint key, Int3 position) =>
        Numerics.Fraction(Numerics.Mix(RowKey(key, position.Y, position.Z) + (uint)position.X * AlongX));

    private static uint Absorb(uint key, uint word) => Numerics.Mix(key + Numerics.HashStart + Numerics.Mix(word));
}
