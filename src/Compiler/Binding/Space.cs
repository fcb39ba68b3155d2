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
    private readonly List<int> stageSkins = [];
    private bool isGridBound, isBindingGrid;

    /// <summary>Bound when first needed, since its sides may use params, and other params its sides.</summary>
    public GridSpec? Grid
    {
        get
        {
            if (!isGridBound)
            {
                isGridBound = isBindingGrid = true;
                field = AgreedGrid();
                isBindingGrid = false;
            }

            return field;
        }
    }

    /// <summary>Rises whenever <c>resolution</c>, <c>metre</c> or <c>yardstick</c> is read.</summary>
    public int ScaleReads { get; set; }

    /// <summary>1 along each axis on which space is one cell thick.</summary>
    public Int3 FlatAxes =>
        Grid is { Size: var size } ? new Int3(size.X == 1 ? 1 : 0, size.Y == 1 ? 1 : 0, size.Z == 1 ? 1 : 0) : program.Options.FlatAxes;

    public void Declare(LoadedFile file)
    {
        grids.AddRange(file.Statements.OfType<GridSyntax>().Select(grid => (grid, file.Context)));
        skins.AddRange(file.Statements.OfType<SkinSyntax>().Select(skin => (skin, file.Context)));
    }

    /// <summary>The scale for a built-in that reads it. A grid takes the place of the model's box.</summary>
    public ModelScale ReadScale(Call call)
    {
        ScaleReads++;
        program.Usage.SettingsRead++;
        ModelScale scale = program.Options.Scale ?? ModelScale.OfProp(Limits.UsualResolution);
        if (isBindingGrid)
            call.Report(DiagnosticCode.Recursion, $"'{call.Callee.Name}' comes from the grid, so the grid cannot depend on it.");
        return Grid is { } grid ? scale with { Resolution = grid.Size.Largest } : scale;
    }

    /// <summary>A stage's skin makes distances known that deep, and deepens the run's skin if it has one.</summary>
    public void AddStageSkin(SkinSyntax skin, Context context)
    {
        int depth = DepthOf(skin, context);
        if (context.WillRun)
            stageSkins.Add(depth);
    }

    /// <summary>The deepest wins, unless the options give one.</summary>
    public (int? Skin, int? KnownDepth) BindSkin()
    {
        int? deepest = skins.Select(skin => DepthOf(skin.Syntax, skin.Context)).Concat(stageSkins).Max(depth => (int?)depth);
        return (program.Options.Skin ?? (skins.Count > 0 ? deepest : null), program.Options.Skin ?? deepest);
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

    private static int DepthOf(SkinSyntax skin, Context context) =>
        context.Operand(skin.Depth).Whole("The skin's depth", 1, Limits.SkinDepth);

    private GridSpec? AgreedGrid()
    {
        List<(SourceSpan Span, GridSpec? Grid)> claims =
            grids.ConvertAll(grid => (grid.Syntax.Span, BindGrid(grid.Syntax, grid.Context))).FindAll(claim => claim.Item2 is not null);
        foreach ((SourceSpan rival, _) in claims.Where(claim => claim.Grid != claims[0].Grid))
        {
            program.Diagnostics.Report(
                DiagnosticCode.ConflictingDeclarations, rival,
                $"A run has one grid, and {claims[0].Span.Source.Path} declares another on line {claims[0].Span.Line}.");
        }

        return claims.FirstOrDefault().Grid;
    }
}
