using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>The cells at which a condition holds, worked out for each tile when a neighbour first asks.</summary>
internal sealed unsafe class DerivedPlane(Mask condition, bool valueOutside, RunState run, int countSlots) : Plane(valueOutside)
{
    // Rows of tiles are made as they are needed, so that a small front in a vast grid stays cheap.
    private const int GroupShift = 10;
    private const int InGroup = (1 << GroupShift) - 1;

    private readonly nint[]?[] pages = new nint[(run.Grid.Count >> GroupShift) + 1][];

    // Two threads may work out one page at once. They get the same bits, so it does not matter which is kept.
    [MethodImpl(Bits.Hot)]
    public override Rows* Page(Worker worker, int tile)
    {
        ref nint page = ref (pages[tile >> GroupShift] ?? AddGroup(tile))[tile & InGroup];
        if (Volatile.Read(ref page) == 0)
            Volatile.Write(ref page, (nint)Derive(worker, tile));
        return (Rows*)page;
    }

    private nint[] AddGroup(int tile)
    {
        Interlocked.CompareExchange(ref pages[tile >> GroupShift], new nint[InGroup + 1], null);
        return pages[tile >> GroupShift]!;
    }

    [MethodImpl(Bits.Hot)]
    private Rows* Derive(Worker worker, int index)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        worker.DerivedPages.Add((pages[index >> GroupShift]!, index & InGroup));
        var tile = new Tile(worker, run.Grid, index, countSlots);
        Rows* cells = tile.AllCells(worker.ForTile.Page());
        return !condition.Keep(tile, cells, true) ? Bits.Zeros : Bits.Covers(cells, Bits.Ones) ? Bits.Ones : worker.ForPass.CopyOf(cells);
    }
}
