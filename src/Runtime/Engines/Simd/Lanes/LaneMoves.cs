using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using Ints = System.Runtime.Intrinsics.Vector512<int>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>Takes lanes to the cells at a place, along the world's axes or link by link.</summary>
internal static unsafe class LaneMoves
{
    /// <summary>Roughly the work of a <see cref="Move"/>, where one operation on the lanes is 1.</summary>
    public static int CostOf(Place place) =>
        place == Place.Here ? 0 : !place.IsTangent ? 9 : 9 + 10 * (Box.LinksIn(place.Offset) + Math.Abs(Math.Sign(place.Offset.Y)));

    /// <summary>Finds the cell at a place from each of <paramref name="from"/>.</summary>
    [MethodImpl(Bits.Hot)]
    public static void Move(this LinkCache links, LaneCells* to, LaneCells* from, Place place, Arena scratch)
    {
        to->Vectors = from->Vectors;
        Int3 offset = place.Offset;
        if (!place.IsTangent)
        {
            LaneCells.Step(to, from, offset, links.Run);
            return;
        }

        links.Run.Cancellation.ThrowIfCancellationRequested();
        LaneCells* reached = from;
        for (int step = 0; step < Math.Abs(offset.X); step++, reached = to)
            Follow(links, to, reached, reached, LinkCache.FirstDirection(offset), 1, scratch);
        for (int step = 0; step < Math.Abs(offset.Z); step++, reached = to)
            Follow(links, to, reached, reached, LinkCache.FirstDirection(offset with { X = 0 }), 1, scratch);
        if (offset.Y != 0)
            Follow(links, to, reached, from, LinkCache.Up, offset.Y, scratch);
    }

    /// <summary>Goes from <paramref name="start"/> by some times the links of <paramref name="owners"/>.</summary>
    [MethodImpl(Bits.Hot)]
    private static void Follow(
        LinkCache links, LaneCells* to, LaneCells* start, LaneCells* owners, int direction, int times, Arena scratch)
    {
        byte* codes = stackalloc byte[Batch.Size];
        links.Gather(owners, direction, codes, scratch);
        for (int i = 0; i < to->Vectors; i++)
        {
            Vector256<ushort> words = Vector256.WidenLower(Vector128.Load(codes + 16 * i).ToVector256Unsafe());
            Ints code = Vector512.WidenLower(words.ToVector512Unsafe()).AsInt32() - Ints.One;

            // These divide by 5 and by 25, exactly for numbers so small.
            (Ints fives, Ints z) = ((code * 205) >> 10, (code * 41) >> 10);
            ((Ints*)to->X)[i] = ((Ints*)start->X)[i] + (code - fives * 5) * times;
            ((Ints*)to->Y)[i] = ((Ints*)start->Y)[i] + (fives - z * 5) * times;
            ((Ints*)to->Z)[i] = ((Ints*)start->Z)[i] + z * times;
        }

        LaneCells.Step(to, to, new Int3(-2 * times), links.Run);
    }
}
