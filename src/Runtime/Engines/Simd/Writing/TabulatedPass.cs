using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>
/// A short cut for the classic automaton, in which a cell's next bits depend only on a few small numbers. One decision
/// diagram gives the tile's new pages, with no masks or clauses in between.
/// </summary>
internal sealed unsafe class TabulatedPass(
    DecisionDiagram diagram, PlaneStore[] planes, uint? paint, OwnCellWriter writer, Volume volume)
{
    // Each clause nests the expression of a channel one deeper.
    private const int MostClauses = 64;

    /// <summary>Null unless the pass is of that kind.</summary>
    public static TabulatedPass? For(List<Clause> clauses, OwnCellWriter writer, MaskPlanner planner)
    {
        (RunState run, IrBuilder ir) = (planner.Run, planner.Rewriter.Ir);
        List<Write> writes = clauses.ConvertAll(clause => clause.Writes.Count > 0 ? clause.Writes[^1] : new Write(Place.Here));
        List<Expr[]> colours = [.. writes.Select(write => write.ValuesOf(Channel.Colour)).OfType<Expr[]>()];
        if (clauses.Count > MostClauses || !CountsWithoutLuck(clauses) || run.Writable is not { Locked: null, Allowed: null }
            || run.StateCount != run.Program.States.Count
            || writes.SelectMany(write => write.Assignments).Any(each => !each.Field.IsState && each.Field.Channel != Channel.Colour)
            || !colours.TrueForAll(colour => colour.SequenceEqual(colours[0]) && Array.TrueForAll(colour, part => part is Constant)))
        {
            return null;
        }

        // What a channel becomes: the value from the first clause that holds, and otherwise what it was.
        var outputs = new List<(Expr Value, BitChannel[] Planes, ChannelSet Channel)>();
        void Add(Field field, BitChannel[] planes, Func<int, Expr?> valueInClause)
        {
            Expr old = ir.Load(field, Place.Here), next = old;
            for (int i = clauses.Count - 1; i >= 0; i--)
                next = ir.Select(clauses[i].Condition, valueInClause(i) ?? old, next);
            if (next != old)
                outputs.Add((next, planes, ChannelSet.Of(field)));
        }

        Add(new Field(Channel.On), [run.Volume.On], clause => writes[clause].On);
        List<Dictionary<int, Expr>> states = writes.ConvertAll(write => write.Effects(run.CellStates).Where(effect => effect.Field.IsState)
            .ToDictionary(effect => effect.Field.Index, effect => effect.Values.SingleOrDefault(ir.False)));
        for (int state = 0; state < run.Program.States.Count; state++)
        {
            if (run.State(state).Width > 0)
                Add(new Field(Channel.State, state), run.State(state).Planes, clause => states[clause].GetValueOrDefault(state));
        }

        return outputs.Count == 0 ? null : Tabulate(outputs, colours.FirstOrDefault(), writer, planner);
    }

    /// <summary>False, with nothing done, if the tile's colours would have to change.</summary>
    [MethodImpl(Bits.Hot)]
    public bool TryStep(in Tile tile)
    {
        if (paint is { } colour && (!volume.Colours.IsUniform(tile.Index) || *volume.Colours.Page(tile.Index) != colour))
            return false;

        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        Rows** pages = diagram.Evaluate(diagram.Fetch(tile), scratch);
        Rows** drafts = writer.NoDrafts(tile);
        for (int i = 0; i < planes.Length; i++)
        {
            Rows* draft = planes[i].Replace(tile, drafts, pages[diagram.Roots[i]]);
            if (draft != null && !tile.IsWhole)
                Bits.Keep(draft, tile.AllCells(scratch.Page()), wanted: true);
        }

        var changes = new TileChanges(scratch.CopyOf(Bits.Zeros));
        writer.HandIn(tile, drafts, ref changes);
        scratch.Top = top;
        return true;
    }

    // With no count to share, masks are as quick, and they stop early.
    private static bool CountsWithoutLuck(List<Clause> clauses)
    {
        List<Expr> all =
            ExprWalk.Of(clauses.SelectMany(clause => clause.Writes.SelectMany(write => write.Values).Append(clause.Condition)));
        return all.Exists(expr => expr is Reduce) && !all.Exists(expr => expr.IsVolatile);
    }

    private static TabulatedPass? Tabulate(
        List<(Expr Value, BitChannel[] Planes, ChannelSet Channel)> outputs, Expr[]? colour, OwnCellWriter writer, MaskPlanner planner)
    {
        List<Formula> formulas = outputs.ConvertAll(output => planner.Rewriter.FormulaOf(output.Value));
        List<Expr> leaves = [.. formulas.SelectMany(formula => formula.Leaves).Distinct()];
        if (outputs.Exists(output => output.Planes.Length == 0))
            return null;
        SlicedNumber[] numbers = [.. leaves.Select(planner.NumberOf).OfType<SlicedNumber>()];
        if (numbers.Length < leaves.Count || numbers.Count(number => number is ShapeCount) > 1
            || numbers.Sum(number => number.Width) > DecisionDiagram.MostBits)
        {
            return null;
        }

        var truths = new List<Func<float[], bool>>();
        var planes = new List<PlaneStore>();
        for (int i = 0; i < outputs.Count; i++)
        {
            Formula formula = formulas[i];
            int[] places = [.. formula.Leaves.Select(leaf => leaves.IndexOf(leaf))];
            for (int bit = 0; bit < outputs[i].Planes.Length; bit++)
            {
                int weight = 1 << bit;
                truths.Add(values => ((int)formula.Evaluate(Array.ConvertAll(places, place => values[place])) & weight) != 0);
                planes.Add(writer.StoreOf(outputs[i].Planes[bit], outputs[i].Channel));
            }
        }

        float Part(int channel) => ((Constant)colour![channel]).Value;
        uint? paint = colour is null ? null : PackedColour.Pack(new Vector3(Part(0), Part(1), Part(2)));
        return new TabulatedPass(new DecisionDiagram(numbers, [.. truths]), [.. planes], paint, writer, planner.Run.Volume);
    }
}
