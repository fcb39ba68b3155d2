using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Scheduling;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Engines.Simd.Writing;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>A pass made ready for tiles: its conditions as masks, its writer, and its front.</summary>
internal sealed unsafe class PassPlan
{
    private readonly RunState run;
    private readonly ClausePlan[] clauses;
    private readonly List<AxisMask> axisMasks;
    private readonly TabulatedPass? tabulated;
    private readonly int countSlots;
    private readonly bool writesOwnCells;

    public PassPlan(Pass pass, MaskPlanner planner, Func<nint[]> postboxes)
    {
        (run, Rewriter rewriter) = (planner.Run, planner.Rewriter);
        List<Clause> rewritten = [.. pass.Clauses
            .Select(clause => new Clause(rewriter.Rewrite(clause.Condition), [.. clause.Writes.Select(rewriter.Rewrite)]))
            .Where(clause => clause.Condition != rewriter.Ir.False)];
        var footprint = Footprint.Of(new Pass(pass.Index, pass.Source, rewritten).Roots);
        clauses = [.. rewritten.Select(clause => planner.TermsOf(clause.Condition)).Select(terms => new ClausePlan(
            [.. terms.TakeWhile(term => !term.IsVolatile).Select(term => term.Mask)],
            [.. terms.SkipWhile(term => !term.IsVolatile).Select(term => term.Mask)]))];

        Expr isOn = rewriter.Ir.Load(new Field(Channel.On), Place.Here);
        writesOwnCells = pass.Role.Region is null && rewritten.TrueForAll(clause => OwnCellWriter.Suits(clause, isOn));
        Writer = writesOwnCells
            ? new OwnCellWriter(rewritten, footprint.Exposed, planner)
            : new NeighbourWriter(rewritten, pass.Role.Region, postboxes(), planner);
        tabulated = Writer is OwnCellWriter own ? TabulatedPass.For(rewritten, own, planner) : null;
        Front = new Front(rewritten, footprint, run.CellStates);
        SetsSurface = pass.Writes.Any(write => ChannelSet.Of(write, run.CellStates).Overlaps(LinkCache.Sources));
        (axisMasks, countSlots) = (planner.AxisMasks, planner.CountSlots);
    }

    public MatchWriter Writer { get; }

    public Front Front { get; }

    /// <summary>Whether its modifiers set distances or frames.</summary>
    public bool SetsSurface { get; }

    /// <summary>What it took last time; 0 at first.</summary>
    public double SecondsPerTile { get; set; }

    /// <summary>Call it before each run of the pass. False if no cell can match this time.</summary>
    public bool Prepare()
    {
        List<AxisMask> nowhere = axisMasks.Count == 0 ? axisMasks : axisMasks.FindAll(mask => !mask.Prepare());
        return clauses.Length > 0
            && (nowhere.Count == 0 || Array.Exists(clauses, clause => !clause.Steady.Concat(clause.Volatile).Any(nowhere.Contains)));
    }

    [MethodImpl(Bits.Hot)]
    public void Visit(Worker worker, int index)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        (BitChannel? locked, BitChannel? allowed) = writesOwnCells ? (run.Writable.Locked, run.Writable.Allowed) : (null, null);
        if ((locked is not null && locked.IsFull(index)) || (allowed is not null && allowed.IsBackground(index)))
            return;

        Arena.Position top = worker.ForTile.Top;
        var tile = new Tile(worker, run.Grid, index, countSlots);
        if (tabulated is null || !tabulated.TryStep(tile))
        {
            Rows* open = tile.AllCells(worker.ForTile.Page());
            if ((locked is null || Bits.Keep(open, (Rows*)locked.Page(index), false))
                && (allowed is null || Bits.Keep(open, (Rows*)allowed.Page(index), true)))
            {
                Match(tile, open);
            }
        }

        worker.ForTile.Top = top;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool KeepAll(Mask[] terms, in Tile tile, Rows* cells)
    {
        foreach (Mask term in terms)
        {
            if (!term.Keep(tile, cells, true))
                return false;
        }

        return true;
    }

    [MethodImpl(Bits.Hot)]
    private void Match(in Tile tile, Rows* open)
    {
        Arena arena = tile.Worker.ForTile;
        Rows** matches = (Rows**)arena.Take<nint>(clauses.Length);
        (bool anyOpen, bool anyMatch, bool isLive) = (true, false, false);
        for (int i = 0; i < clauses.Length; i++)
        {
            matches[i] = null;
            Rows* cells = i == clauses.Length - 1 ? open : arena.CopyOf(open);
            if (!anyOpen || !KeepAll(clauses[i].Steady, tile, cells))
                continue;
            isLive |= clauses[i].Volatile.Length > 0;
            if (!KeepAll(clauses[i].Volatile, tile, cells))
                continue;
            matches[i] = cells;
            (anyMatch, isLive) = (true, isLive || Writer.KeepsTileLive(i));
            anyOpen = cells != open && Bits.Keep(open, cells, false);
        }

        if (isLive)
            tile.Worker.LiveTiles.Add(tile.Index);
        if (anyMatch)
            Writer.Write(tile, matches);
    }

    /// <summary>The terms before the first that luck or <c>step</c> has a say in, and the rest.</summary>
    private sealed record ClausePlan(Mask[] Steady, Mask[] Volatile);
}
