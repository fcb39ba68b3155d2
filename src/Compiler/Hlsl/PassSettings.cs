using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>The constants that tell the shared kernels about one pass: where it can have work, and what its wishes look like.</summary>
internal sealed class PassSettings
{
    /// <summary>How many words of the constants they fill, from <c>Wrap</c> to the end of <c>Gates</c>.</summary>
    public const int Length = 16 + 8 * MostGates;

    private const int MostGates = 4;

    // Looking farther than this around each tile would cost more than it saves.
    private const int MostTilesSearched = 512;

    private readonly HeapLayout layout;

    public PassSettings(Pass pass, HeapLayout layout)
    {
        this.layout = layout;
        IsContested = pass.Clauses.Any(clause => clause.Writes.Count > 1) || pass.Writes.Any(write => write.Target.IsTangent)
            || pass.Writes.DistinctBy(write => write.Target).Count() > 1;
        int StoresOf(Write write) => layout.StoresOf(write).Count();
        WishWords = (IsContested ? 7 : 2) + 2 * pass.Writes.Select(StoresOf).DefaultIfEmpty().Max();
        CellWork = (int)Math.Min(int.MaxValue, Math.Ceiling(new CellWork(layout.Program.Tables, RangeOf).Of(pass, StoresOf)));

        // A tangent move reads frames on its way, so even a draw there depends on the cells around.
        Box read = OffsetsOf(pass.Roots, expr => expr is Load or Reduce || expr.PlaceOf().IsTangent, []) ?? default;
        Box reach = pass.Writes.Select(write => Box.Of(write.Target)).Append(default).Aggregate(read, (all, target) => all.Union(target));

        Expr[] conditions = [.. pass.Clauses.Select(clause => clause.Condition)];
        IEnumerable<Expr[]> musts = conditions is [var only] ? only.Conjuncts().Select(term => (Expr[])[term]) : [conditions];
        Gate[] gates = [.. musts.SelectMany(GatesOf).Distinct().Where(gate => TilesTouched(gate.Offsets) <= MostTilesSearched)
            .OrderBy(gate => gate.Channels & 1).ThenBy(gate => TilesTouched(gate.Offsets)).Take(MostGates)];
        bool skipsSettled = TilesTouched(reach) <= MostTilesSearched;
        TileWork = 1 + (skipsSettled ? TilesTouched(reach) : 0)
            + gates.Sum(gate => int.PopCount(gate.Channels) * TilesTouched(gate.Offsets));
        Words =
        [
            .. Row(layout.Program.Grid?.Wrap ?? default, WishWords),
            .. Row(reach.Low, IsContested ? 1 : 0),
            .. Row(reach.High, skipsSettled ? 1 : 0),
            gates.Length, layout.WrittenChannels, CellWork, 0,
            .. gates.SelectMany(gate => Row(gate.Offsets.Low, gate.Channels).Concat(Row(gate.Offsets.High, 0))),
            .. new int[8 * (MostGates - gates.Length)],
        ];
    }

    /// <summary>Whether two writers may aim at one cell.</summary>
    public bool IsContested { get; }

    public int WishWords { get; }

    /// <inheritdoc cref="Hlsl.CellWork"/>
    public int CellWork { get; }

    /// <summary>The most work, in the same units, to tell whether a tile is live.</summary>
    public double TileWork { get; }

    public int[] Words { get; }

    /// <summary>About how many tiles the offsets touch from the cells of one.</summary>
    private static double TilesTouched(Box offsets) =>
        Enumerable.Range(0, 3).Aggregate(1.0, (tiles, axis) => tiles * ((offsets.Size[axis] + 30) / 16));

    private static int[] Row(Int3 first, int last) => [first.X, first.Y, first.Z, last];

    /// <summary>The offsets at which the chosen expressions look; null if there are none.</summary>
    private static Box? OffsetsOf(IEnumerable<Expr> roots, Func<Expr, bool> isChosen, Dictionary<Reduce, Box?> bodies)
    {
        Box? total = null;
        foreach (Expr expr in ExprWalk.Of(roots, intoShapes: false))
        {
            Box? own = isChosen(expr) ? Box.Of(expr.PlaceOf()) : null;
            if (expr is Reduce reduce)
            {
                if (!bodies.TryGetValue(reduce, out Box? body))
                    bodies[reduce] = body = OffsetsOf([reduce.Filter, reduce.Value], isChosen, bodies);
                own = Join(own, Join(body, own is null ? null : default(Box)) + Box.Of(reduce));
            }

            total = Join(total, own);
        }

        return total;

        static Box? Join(Box? a, Box? b) => a is null || b is null ? a ?? b : a.Value.Union(b.Value);
    }

    /// <summary>Finds channels without which none of the truths can hold, by trying what they would be if a channel were empty.</summary>
    private IEnumerable<Gate> GatesOf(Expr[] truths)
    {
        bool isOutsideOn = layout.Program.Grid?.OutsideOn ?? false;
        ILookup<int, Expr> loads = ExprWalk.Of(truths).OfType<Load>()
            .Where(load => load.Field.Channel.Packing is Packing.State or Packing.Material || (load.Field.IsOn && !isOutsideOn))
            .ToLookup(load => layout.Channels.IndexOf(load.Field.Whole), load => (Expr)load);
        int[] channels = [.. loads.Select(group => group.Key).Where(channel => channel is >= 0 and < 32)];
        Gate[] single = [.. channels.SelectMany(channel => Try([channel]))];
        return single.Length > 0 ? single : Try([.. channels.Where(channel => channel > 0)]).Concat(Try(channels)).Take(1);

        Gate[] Try(int[] emptied)
        {
            HashSet<Expr> chosen = [.. emptied.SelectMany(channel => loads[channel])];
            var ranges = new Ranges(layout.Program.Tables, RangeOf, chosen.ToDictionary(load => load, _ => ValueRange.Zero));
            return Array.TrueForAll(truths, truth => ranges.Of(truth).IsZero)
                ? [new Gate(emptied.Aggregate(0, (mask, channel) => mask | (1 << channel)),
                    OffsetsOf(truths, chosen.Contains, []) ?? default)]
                : [];
        }
    }

    private ValueRange RangeOf(Field state) => StateWidths.RangeOf(layout.BitsOf(state));

    /// <summary>A cell can match only if one of the channels, a bit for each, is other than 0 at one of the offsets.</summary>
    private readonly record struct Gate(int Channels, Box Offsets);
}
