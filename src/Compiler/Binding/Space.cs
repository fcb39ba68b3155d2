using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The <c>grid</c> and the <c>skin</c> of a run, and its shapes, which depend on the grid.</summary>
internal sealed class Space(ProgramBuilder program)
{
    private readonly Dictionary<string, Shape> shapes = [];
    private readonly List<(GridSyntax Syntax, Context Context)> grids = [];
    private readonly List<(SkinSyntax Syntax, Context Context)> skins = [];
    private bool isGridBound;

    /// <summary>Bound when first needed, since its sides may use params, and other params its sides.</summary>
    public GridSpec? Grid
    {
        get
        {
            if (!isGridBound)
            {
                isGridBound = true;
                field = (GridSpec?)Agreed("grid", grids.ConvertAll(grid => new Claim(grid.Syntax.Span, BindGrid(grid.Syntax, grid.Context))));
            }

            return field;
        }
    }

    /// <summary>1 along each axis on which space is one cell thick.</summary>
    public Int3 FlatAxes =>
        Grid is { Size: var size } ? new Int3(size.X == 1 ? 1 : 0, size.Y == 1 ? 1 : 0, size.Z == 1 ? 1 : 0) : program.Options.FlatAxes;

    public void Declare(LoadedFile file)
    {
        grids.AddRange(file.Statements.OfType<GridSyntax>().Select(grid => (grid, file.Context)));
        skins.AddRange(file.Statements.OfType<SkinSyntax>().Select(skin => (skin, file.Context)));
    }

    public int? BindSkin()
    {
        List<Claim> depths = skins.ConvertAll(
            skin => new Claim(skin.Syntax.Span, skin.Context.Operand(skin.Syntax.Depth).Whole("The skin's depth", 1, Limits.SkinDepth)));
        return program.Options.Skin ?? (int?)Agreed("skin", depths);
    }

    /// <summary>The offsets between two corners that <paramref name="includes"/> accepts, without those along a flat axis.</summary>
    public Shape Shape(Call call, string name, Int3 low, Int3 high, Func<Int3, bool> includes)
    {
        if (shapes.TryGetValue(name, out Shape? known))
            return known;
        Int3 flat = FlatAxes;
        program.Spend(call.Span, (int)(Int3.Max(default, high - low + new Int3(1)).Product / 16));
        return shapes[name] = new Shape(
            name, low, high, offset => (offset.X * flat.X, offset.Y * flat.Y, offset.Z * flat.Z) == (0, 0, 0) && includes(offset));
    }

    private static GridSpec? BindGrid(GridSyntax grid, Context context)
    {
        int faults = context.Program.Faults;
        int[] sides = [.. grid.Sides.Select(side => context.Operand(side).Whole("A side of the grid", 1, Limits.SpaceSide))];
        var size = new Int3(sides[0], sides[1], sides[2]);
        if (size.Product > Limits.SpaceCells)
            context.Report(DiagnosticCode.PastLimit, grid.Span, "This grid is past the limit of 2^36 cells.");
        if (grid.Outside is { Name: not ("on" or "off") } outside)
            context.Report(DiagnosticCode.UnknownName, outside.Span, "Write 'outside on' or 'outside off'.");
        Int3 wrap = grid.WrappedAxes.Aggregate(default(Int3), (axes, axis) => Int3.Max(axes, Int3.Along(axis, 1)));
        return context.Program.Faults == faults ? new GridSpec(size, wrap, grid.Outside?.Name == "on") : null;
    }

    private object? Agreed(string what, List<Claim> claims)
    {
        Claim? first = claims.Find(claim => claim.Value is not null);
        foreach (Claim rival in claims.FindAll(claim => claim.Value is not null && !claim.Value.Equals(first!.Value)))
        {
            program.Diagnostics.Report(
                DiagnosticCode.ConflictingDeclarations, rival.Span,
                $"A run has one {what}, and {first!.Span.Source.Path} declares another on line {first.Span.Line}.");
        }

        return first?.Value;
    }

    /// <summary>What one declaration says; null if it has a mistake.</summary>
    private sealed record Claim(SourceSpan Span, object? Value);
}
