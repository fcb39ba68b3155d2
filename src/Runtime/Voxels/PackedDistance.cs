using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;

namespace CaLang.Runtime.Voxels;

/// <summary>The signed distance from a cell's centre to the surface, in 256ths of a cell, negative inside.</summary>
internal static class PackedDistance
{
    public const int PerCell = Channel.DistanceSteps;

    /// <summary>How many cells from the surface distances and frames are known, unless a skin asks for more inside.</summary>
    public const int Band = 5;

    /// <summary>A solid thinner than a cell is swollen to one. Only cells nearer to it than this count from its swollen surface.</summary>
    public const float SwellingReach = 2;

    /// <summary>Outside and beyond the band. Its negative is inside and beyond the band.</summary>
    public const short Far = Channel.FarthestDistance * PerCell;

    public static short Pack(float cells) => Channel.DistanceFormat.Pack(cells);

    public static float Unpack(short distance) => Channel.DistanceFormat.Unpack(distance);

    public static bool IsKnown(short distance) => distance is > -Far and < Far;

    /// <summary>Makes a page of bits: set where a tile's distance is at most <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MarkAtMost(ReadOnlySpan<short> distances, short limit, Span<ulong> page)
    {
        ReadOnlySpan<Vector512<short>> vectors = MemoryMarshal.Cast<short, Vector512<short>>(distances);
        Span<uint> bits = MemoryMarshal.Cast<ulong, uint>(page);
        for (int i = 0; i < bits.Length; i++)
            bits[i] = (uint)Vector512.LessThanOrEqual(vectors[i], Vector512.Create(limit)).ExtractMostSignificantBits();
    }
}
