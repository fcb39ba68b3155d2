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
        int wishWords = (IsContested ? 7 : 2) + 2 * pass.Writes.Select(write => layout.StoresOf(write).Count()).DefaultIfEmpty().Max();

        // A tangent move reads frames on its way, so even a draw there depends on the cells around.
        Extent read = ExtentOf(pass.Roots, expr => expr is Load or Reduce || expr.PlaceOf().IsTangent, []) ?? default;
        Extent reach = pass.Writes.Select(write => Extent.Of(write.Target)).Append(default).Aggregate(read, Extent.Union);

        Expr[] conditions = [.. pass.Clauses.Select(clause => clause.Condition)];
        IEnumerable<Expr[]> musts = conditions is [var only] ? only.Conjuncts().Select(term => (Expr[])[term]) : [conditions];
        Gate[] gates = [.. musts.SelectMany(GatesOf).Distinct().Where(gate => gate.Offsets.Tiles <= MostTilesSearched)
            .OrderBy(gate => gate.Channels & 1).ThenBy(gate => gate.Offsets.Tiles).Take(MostGates)];
        Words =
        [
            .. Row(layout.Program.Grid?.Wrap ?? default, wishWords),
            .. Row(reach.Low, IsContested ? 1 : 0),
            .. Row(reach.High, reach.Tiles <= MostTilesSearched ? 1 : 0),
            gates.Length, layout.WrittenChannels, 0, 0,
            .. gates.SelectMany(gate => Row(gate.Offsets.Low, gate.Channels).Concat(Row(gate.Offsets.High, 0))),
            .. new int[8 * (MostGates - gates.Length)],
        ];
    }

    /// <summary>Whether two writers may aim at one cell.</summary>
    public bool IsContested { get; }

    public int[] Words { get; }

    private static int[] Row(Int3 first, int last) => [first.X, first.Y, first.Z, last];

    /// <summary>The offsets at which the chosen expressions look; null if there are none.</summary>
    private static Extent? ExtentOf(IEnumerable<Expr> roots, Func<Expr, bool> isChosen, Dictionary<Reduce, Extent?> bodies)
    {
        Extent? total = null;
        foreach (Expr expr in ExprWalk.Of(roots, intoShapes: false))
        {
            Extent? own = isChosen(expr) ? Extent.Of(expr.PlaceOf()) : null;
            if (expr is Reduce reduce)
            {
                if (!bodies.TryGetValue(reduce, out Extent? body))
                    bodies[reduce] = body = ExtentOf([reduce.Filter, reduce.Value], isChosen, bodies);
                own = Join(own, Join(body, own is null ? null : default(Extent)) + Extent.Of(reduce));
            }

            total = Join(total, own);
        }

        return total;

        static Extent? Join(Extent? a, Extent? b) => a is null || b is null ? a ?? b : Extent.Union(a.Value, b.Value);
    }

    /// <summary>Finds channels without which none of the truths can hold, by trying what they would be if a channel were empty.</summary>
    private IEnumerable<Gate> GatesOf(Expr[] truths)
    {
        bool isOutsideOn = layout.Program.Grid?.OutsideOn ?? false;
        ILookup<int, Expr> loads = ExprWalk.Of(truths).OfType<Load>()
            .Where(load => load.Field.Kind is FieldKind.State or FieldKind.Material || (load.Field.Kind == FieldKind.On && !isOutsideOn))
            .ToLookup(load => layout.Channels.IndexOf(Channel.Of(load.Field)), load => (Expr)load);
        int[] channels = [.. loads.Select(group => group.Key).Where(channel => channel is >= 0 and < 32)];
        Gate[] single = [.. channels.SelectMany(channel => Try([channel]))];
        return single.Length > 0 ? single : Try([.. channels.Where(channel => channel > 0)]).Concat(Try(channels)).Take(1);

        Gate[] Try(int[] emptied)
        {
            HashSet<Expr> chosen = [.. emptied.SelectMany(channel => loads[channel])];
            var ranges = new Ranges(layout.Program.Tables, RangeOf, chosen.ToDictionary(load => load, _ => ValueRange.Zero));
            return Array.TrueForAll(truths, truth => ranges.Of(truth).IsZero)
                ? [new Gate(emptied.Aggregate(0, (mask, channel) => mask | (1 << channel)),
                    ExtentOf(truths, chosen.Contains, []) ?? default)]
                : [];
        }
    }

    private ValueRange RangeOf(Field state) => StateWidths.RangeOf(layout.BitsOf(Channel.Of(state)));

    /// <summary>A cell can match only if one of the channels, a bit for each, is other than 0 at one of the offsets.</summary>
    private readonly record struct Gate(int Channels, Extent Offsets);

    /// <summary>A box of world offsets, with both corners inside it.</summary>
    private readonly record struct Extent(Int3 Low, Int3 High)
    {
        /// <summary>About how many tiles it touches from the cells of one.</summary>
        public double Tiles => Across(0) * Across(1) * Across(2);

        public static Extent operator +(Extent a, Extent b) => new(a.Low + b.Low, a.High + b.High);

        public static Extent Union(Extent a, Extent b) => new(Int3.Min(a.Low, b.Low), Int3.Max(a.High, b.High));

        public static Extent Of(Place place) => place.IsTangent ? OfTangent(place.Offset.Abs()) : new(place.Offset, place.Offset);

        public static Extent Of(Reduce reduce) => reduce.IsTangent
            ? OfTangent(reduce.Centre.Offset.Abs() + Int3.Max(reduce.Shape.Low.Abs(), reduce.Shape.High.Abs()))
            : Of(reduce.Centre) + new Extent(reduce.Shape.Low, reduce.Shape.High);

        private double Across(int axis) => (High[axis] - Low[axis] + 31) / 16;

        // Keeping to a layer can add one step.
        private static Extent OfTangent(Int3 size) =>
            new(new Int3(-(size.X + size.Y + size.Z + 1)), new Int3(size.X + size.Y + size.Z + 1));
    }
}
