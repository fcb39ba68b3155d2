using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Where a piece of syntax is being bound: among which names, and at which cell.</summary>
internal sealed record Context(ProgramBuilder Program, Scope Scope)
{
    /// <summary>The macros, stages and loops that led here.</summary>
    public Expansion? Expansion { get; init; }

    /// <summary>How many repeats enclose the innermost one. A file's own steps are the outermost.</summary>
    public int RepeatDepth { get; init; }

    /// <summary>False in a block that is only checked.</summary>
    public bool WillRun { get; init; } = true;

    public bool IsTangent { get; init; }

    /// <summary>The moves made from the visited cell or, in a shape, from the shape's cell.</summary>
    public Int3 Offset { get; init; }

    /// <inheritdoc cref="Field.Volume"/>
    public int Volume { get; init; }

    public bool InShape { get; init; }

    /// <summary>That of the innermost shape.</summary>
    public ShapeCentre? Centre { get; init; }

    /// <summary>The state of the innermost <c>where</c>, and how many enclose the statement.</summary>
    public (int State, int Depth)? Region { get; init; }

    /// <summary>Hears whether <c>on</c> and <c>off</c> are named; null inside a move.</summary>
    public Mentions? Mentions { get; init; }

    public bool IsNegated { get; init; }

    /// <summary>Truths that hold wherever the value being bound matters.</summary>
    public Expr[] Facts { get; init; } = [];

    /// <summary>The enum whose members a bare name means first.</summary>
    public EnumType? Expected { get; init; }

    public IrBuilder Ir => Program.Ir;

    public Place Place => new(Offset, IsTangent);

    /// <summary>Whether the cell reached is on.</summary>
    public Expr IsOn
    {
        get
        {
            Expr on = Load(Channel.On);
            return Facts.Contains(on) ? Ir.True : Facts.Contains(Ir.Not(on)) ? Ir.False : on;
        }
    }

    public Expr Load(Channel channel, int index = 0) => Ir.Load(new Field(channel, index, Volume), Place);

    /// <summary>The stored colour of the cell reached, which means nothing if it is off.</summary>
    public Expr[] LoadColour() => [Load(Channel.Colour, 0), Load(Channel.Colour, 1), Load(Channel.Colour, 2)];

    /// <summary>A draw at the cell reached. <paramref name="part"/> tells apart the draws of one piece of syntax.</summary>
    public Expr Draw(SourceSpan span, int part = 0) => Ir.Draw(Program.DrawSite(Expansion, span, part), Place);

    public Context Moved(Int3 step, SourceSpan span)
    {
        if ((Offset + step).Abs().Largest <= Limits.MoveLength)
            return this with { Offset = Offset + step, Mentions = null };
        Report(DiagnosticCode.PastLimit, span, $"This moves more than {Limits.MoveLength} cells, which is the limit.");
        return this;
    }

    /// <summary>At the cells of a shape, which are new starting points for moves.</summary>
    public Context InsideShape(Mentions? mentions = null) =>
        this with { Offset = default, InShape = true, Centre = new ShapeCentre(this), Mentions = mentions, IsNegated = false, Facts = [] };

    /// <summary>Adds a pass of rules, whose writes keep to the enclosing <c>where</c>.</summary>
    public Pass AddRules(SourceSpan source, IReadOnlyList<Clause> clauses)
    {
        if (Region?.State is not { } region || clauses.Any(clause => clause.Writes.Any(write => write.Target != Place.Here)))
            return Program.AddPass(source, clauses, new PassRole { Region = Region?.State });

        // Where each cell writes only itself, the region is one more test, which every engine is quick at.
        Expr inside = Ir.NotZero(Ir.Load(new Field(Channel.State, region), Place.Here));
        return Program.AddPass(source, [.. clauses.Select(clause => clause with { Condition = Ir.And(inside, clause.Condition) })]);
    }

    /// <summary>Reports a mistake. One inside the standard library is shown at the call that led there.</summary>
    public ErrorValue Report(DiagnosticCode code, SourceSpan span, string message)
    {
        Expansion? entry = null;
        for (Expansion? step = Expansion; step is not null && (entry?.Call ?? span).Source.IsLibrary; step = step.Caller)
            entry = step;
        if (entry is not null)
            (span, message) = (entry.Call, $"{message} (In {span.Source.Path}, line {span.Line}, at '{span.Text}'.)");
        Program.Diagnostics.Report(code, span, message);
        return Program.Fault();
    }
}

/// <summary>One use of a macro or a stage, or one round of a <c>for</c>. A stage's <c>Round</c> counts its earlier calls.</summary>
internal sealed record Expansion(Expansion? Caller, SourceSpan Call, DeclaredSymbol? Callee, int Round = 0)
{
    public bool Contains(DeclaredSymbol symbol) => Callee == symbol || (Caller?.Contains(symbol) ?? false);
}

/// <summary>What a condition says about its own cell being on. That decides whether off cells are looked at.</summary>
internal sealed class Mentions
{
    /// <summary><c>on</c>, <c>off</c> or <c>any</c>.</summary>
    public bool OnOrOff { get; set; }

    /// <summary><c>off</c>, <c>!on</c> or <c>any</c>.</summary>
    public bool Off { get; set; }
}
