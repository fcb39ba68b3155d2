namespace CaLang.Runtime.Discovery;

/// <summary>What a run grew into, from most to least promising (Softology, "Accretor Cellular Automata").</summary>
public enum GrowthClass
{
    /// <summary>None of the others.</summary>
    Candidate,

    /// <summary>It took more rounds than three times the longest side of space.</summary>
    SlowGrower,

    /// <summary>Its outline is a ball.</summary>
    Sphere,

    /// <summary>Its outline is an octahedron.</summary>
    Octahedron,

    /// <summary>It fills less than half a percent of space.</summary>
    Boring,

    /// <summary>It died out, never changed, or stopped before it spanned half of space.</summary>
    Stagnant,
}

/// <summary>The measures of a finished run, and the class that they put it in.</summary>
/// <param name="Class">The verdict.</param>
/// <param name="Cells">How many cells are on.</param>
/// <param name="Rounds">The last round in which anything changed.</param>
/// <param name="Fill">The share of space that is on.</param>
/// <param name="Span">The largest share of a side of space that the cells span.</param>
/// <param name="Sphere">How like a ball its outline is; 1 for a perfect one.</param>
/// <param name="Octahedron">How like an octahedron its outline is.</param>
public sealed record Growth(GrowthClass Class, long Cells, long Rounds, double Fill, double Span, double Sphere, double Octahedron)
{
    private const double LeastSpan = 0.5;
    private const double LeastFill = 0.005;
    private const double LeastLikeness = 0.95;
    private const int SlowRoundsForCell = 3;

    /// <summary>Runs a simulation until it ends or can change no more, and measures the result.</summary>
    public static Growth Measure(Simulation simulation) => Measure(simulation, out _);

    internal static Growth Measure(Simulation simulation, out Outline outline)
    {
        var deadEnd = new DeadEnd(simulation.Program);
        long round = 0, lastChange = 0, cellsAtRest = -1;
        for (long changes = simulation.Changes; simulation.StepRound(); changes = simulation.Changes)
        {
            round++;
            lastChange = simulation.Changes != changes ? round : lastChange;
            if (round == lastChange + 1)
                cellsAtRest = simulation.Volume.CountCells();
            if (round > lastChange && deadEnd.FollowsIdleRound(simulation.LastPass))
                break;
        }

        outline = new Outline(simulation.Volume.On);
        Int3 space = simulation.Volume.Grid.Size, extent = outline.Bounds.Size;
        double fill = (double)outline.Cells / space.Product;
        double span = Enumerable.Range(0, 3).Max(axis => space[axis] > 1 ? (double)extent[axis] / space[axis] : 0);

        // Rules that only paint may follow the round in which growth stopped.
        bool hasStopped = outline.Cells == cellsAtRest;

        // Balls first: a ball is a passable octahedron, but an octahedron is a poor ball.
        GrowthClass verdict = outline.Cells == 0 || lastChange == 0 || (hasStopped && span < LeastSpan) ? GrowthClass.Stagnant
            : fill < LeastFill ? GrowthClass.Boring
            : outline.Sphere >= LeastLikeness ? GrowthClass.Sphere
            : outline.Octahedron >= LeastLikeness ? GrowthClass.Octahedron
            : lastChange > SlowRoundsForCell * space.Largest ? GrowthClass.SlowGrower
            : GrowthClass.Candidate;
        return new Growth(verdict, outline.Cells, lastChange, fill, span, outline.Sphere, outline.Octahedron);
    }
}
