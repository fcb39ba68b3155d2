using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Reference;

/// <summary>Runs a pass one cell at a time. It is the definition that the other engines are tested against.</summary>
internal sealed class ReferenceEngine(RunState run, WorkContext context) : IEngine
{
    private PassEvents events;

    public void Run(Pass pass)
    {
        CellWriter[][] writers = [.. pass.Clauses.Select(clause => clause.Writes.Select(write => new CellWriter(run, write)).ToArray())];
        bool visitsOnlyOnCells = pass.Clauses.All(clause => clause.Condition.Conjuncts().Any(
            term => term is Load { Field: { IsOn: true, Volume: 0 } } load && load.Place == Place.Here));
        List<int> tiles = visitsOnlyOnCells ? run.Volume.On.UsedTiles() : [.. Enumerable.Range(0, run.Grid.Count)];

        // Nothing is written until every cell has been read.
        var wishes = new List<Wish>[tiles.Count];
        context.For(tiles.Count, () => new CellEvaluator(run), (i, evaluator) =>
            wishes[i] = [.. CellsOf(tiles[i])
                .Where(cell => !visitsOnlyOnCells || run.Volume.On[cell])
                .SelectMany(cell => WishesOf(cell, pass, writers, evaluator))]);

        var winners = new Dictionary<Int3, Wish>();
        foreach (Wish wish in wishes.SelectMany(list => list).Until(run.Cancellation))
        {
            if (!run.Grid.Contains(wish.Target))
                events |= wish.Writer.SwitchesOn(wish.Values) ? PassEvents.BirthDropped : 0;
            else if (pass.Role.Region is { } region && run.State(region)[wish.Target] == 0)
                continue;
            else if (!winners.TryGetValue(wish.Target, out Wish? rival) || wish.Priority.CompareTo(rival.Priority) > 0)
                winners[wish.Target] = wish;
        }

        foreach (Wish wish in winners.Values.Until(run.Cancellation))
        {
            (int tile, int index) = (run.Grid.TileOf(wish.Target), TileGrid.IndexOf(wish.Target));
            if (run.Writable.Contains(tile, index))
                wish.Writer.Apply(tile, index, wish.Values, wish.WritersFrame, ref events);
        }
    }

    public PassEvents TakeEvents()
    {
        (PassEvents taken, events) = (events, PassEvents.None);
        return taken;
    }

    private IEnumerable<Int3> CellsOf(int tile)
    {
        Int3 corner = run.Grid.CornerOf(tile);
        return Enumerable.Range(0, TileGrid.Cells).Select(index => corner + TileGrid.OffsetOf(index)).Where(run.Grid.Contains);
    }

    private Wish[] WishesOf(Int3 cell, Pass pass, CellWriter[][] writers, CellEvaluator evaluator)
    {
        CellEvaluator.Visit visit = evaluator.At(cell);
        for (int clause = 0; clause < writers.Length; clause++)
        {
            if (evaluator.Evaluate(pass.Clauses[clause].Condition, visit) != 0)
                return WishesOf(visit, clause, writers[clause], evaluator);
        }

        return [];
    }

    private Wish[] WishesOf(CellEvaluator.Visit visit, int clause, CellWriter[] writers, CellEvaluator evaluator) =>
    [
        .. writers.Select((writer, block) => new Wish(
            run.Reach(visit.Cell, writer.Write.Target),
            (clause, block, -visit.Cell.Z, -visit.Cell.Y, -visit.Cell.X),
            writer,
            Array.ConvertAll(writer.Values, value => evaluator.Evaluate(value, visit)),
            run.Volume.Frames[visit.Cell])),
    ];

    /// <summary>A write that a cell asks for. The highest priority for each target is granted.</summary>
    private sealed record Wish(Int3 Target, (int, int, int, int, int) Priority, CellWriter Writer, float[] Values, uint WritersFrame);
}
