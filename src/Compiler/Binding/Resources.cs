using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The tables, images and inputs of a run. Each joins the program when a rule first reads it.</summary>
internal sealed class Resources(ProgramBuilder program)
{
    // Null for a table that is faulty, or still being bound.
    private readonly Dictionary<DeclaredSymbol, Table?> tables = [];
    private readonly Dictionary<(DeclaredSymbol, int Channel), int> tableNumbers = [];

    public List<TableSpec> Tables { get; } = [];

    public List<ExternalFile> Images { get; } = [];

    public List<ExternalFile> Inputs { get; } = [];

    public List<string> TableFiles { get; } = [];

    /// <summary>Checks every declaration and override, whether or not a rule reads it.</summary>
    public void Check(List<DeclaredSymbol> declared)
    {
        declared = declared.FindAll(symbol => symbol.Syntax is TableSyntax or ImageSyntax or InputSyntax);
        foreach (DeclaredSymbol symbol in declared.Where(symbol => !symbol.Declared!.Source.IsLibrary))
        {
            if (symbol.Syntax is TableSyntax)
                TableOf(symbol, symbol.Syntax.Span);
            else
                CheckFile(symbol);
        }

        foreach ((string name, string path) in program.Options.Inputs.Where(given => !declared.Exists(symbol => symbol.Name == given.Key)))
        {
            program.Diagnostics.Report(
                DiagnosticCode.BadSetting,
                new SourceSpan(new SourceText("--input", $"{name}={path}"), 0, name.Length),
                $"No input, image or table is called '{name}'.{Spelling.Suggest(name, declared.Select(symbol => symbol.Name))}");
        }
    }

    /// <summary>The input's <see cref="Field.Volume"/>.</summary>
    public int InputNumber(DeclaredSymbol input) => 1 + Register(Inputs, input);

    public Value ReadImage(DeclaredSymbol image, Call call)
    {
        if (call.Count != 2)
            return call.Report(DiagnosticCode.WrongArguments, $"An image is read as {image.Name}(u, v), with both from 0 to 1.");
        (IrBuilder ir, Expr[] uv) = (program.Ir, call.Numbers(0, 2));
        int[] channels = [.. Enumerable.Range(0, 3)
            .Select(channel => NumberOf(image, channel, new TableSpec(image.Name, null, Register(Images, image), channel)))];
        Expr column = ir.Multiply(uv[0], ir.Uniform(UniformKind.Columns, channels[0]));
        Expr row = ir.Multiply(uv[1], ir.Uniform(UniformKind.Rows, channels[0]));
        return new ColourValue(Array.ConvertAll(channels, table => ir.Lookup(table, column, row)));
    }

    public Value ReadTable(DeclaredSymbol symbol, Call call)
    {
        Expr[] indices = [.. Enumerable.Range(0, call.Count)
            .Select(i => call[i].Value is EnumValue member ? member.Expr : call[i].Number())];
        if (TableOf(symbol, call.Span) is not { } table)
            return ErrorValue.Instance;
        if (call.Count != table.Sides.Length)
            return call.Report(
                DiagnosticCode.WrongArguments,
                $"'{symbol.Name}' has {Words.Count(table.Sides.Length, "side")}, so it is read with that many numbers, not {call.Count}.");

        IrBuilder ir = program.Ir;
        Expr flat = ir.False;
        for (int i = 0; i < indices.Length; i++)
        {
            if (call[i].Syntax is NumberSyntax)
                call[i].Whole($"This index into '{symbol.Name}'", 0, table.Sides[i] - 1);
            flat = ir.Add(ir.Multiply(flat, table.Sides[i]), ir.Clamp(ir.Floor(indices[i]), ir.False, ir.Number(table.Sides[i] - 1)));
        }

        return new NumberValue(flat is Constant { Value: var index }
            ? ir.Number(table.Entries[(int)index])
            : ir.Lookup(NumberOf(symbol, 0, new TableSpec(symbol.Name, table.Entries)), flat, ir.False));
    }

    private static TextSyntax? FileOf(DeclaredSymbol symbol) =>
        symbol.Syntax switch { ImageSyntax image => image.File, InputSyntax input => input.File, var table => ((TableSyntax)table).File };

    private string? PathOf(DeclaredSymbol symbol) =>
        program.Options.Inputs.GetValueOrDefault(symbol.Name) ?? (FileOf(symbol) is { } written ? FileLoader.PathOf(written) : null);

    private void CheckFile(DeclaredSymbol symbol)
    {
        try
        {
            string path = RealPath.Confined(PathOf(symbol)!, program.Options.ConfinedTo);
            if (!program.Options.Inputs.ContainsKey(symbol.Name) && !File.Exists(path))
                program.Diagnostics.Report(
                    DiagnosticCode.MissingFile, FileOf(symbol)!.Span,
                    $"There is no file '{path}'. A run will need --input {symbol.Name}=PATH.");
        }
        catch (InputException fault)
        {
            program.Diagnostics.Report(DiagnosticCode.UnreadableFile, FileOf(symbol)!.Span, fault.Message);
        }
    }

    private int Register(List<ExternalFile> files, DeclaredSymbol symbol)
    {
        var file = new ExternalFile(symbol.Name, PathOf(symbol)!);
        if (!files.Contains(file))
            files.Add(file);
        return files.IndexOf(file);
    }

    private int NumberOf(DeclaredSymbol symbol, int channel, TableSpec table)
    {
        if (tableNumbers.TryAdd((symbol, channel), Tables.Count))
            Tables.Add(table);
        return tableNumbers[(symbol, channel)];
    }

    private Table? TableOf(DeclaredSymbol symbol, SourceSpan use)
    {
        var context = new Context(program, symbol.Scope);
        if (tables.TryAdd(symbol, null))
            return tables[symbol] = BindTable(symbol, context);
        if (tables[symbol] is null && use.Source == symbol.Syntax.Span.Source
            && use.Start > symbol.Syntax.Span.Start && use.End <= symbol.Syntax.Span.End)
            context.Report(DiagnosticCode.Recursion, use, $"The table '{symbol.Name}' depends on itself.");
        return tables[symbol];
    }

    private Table? BindTable(DeclaredSymbol symbol, Context context)
    {
        var syntax = (TableSyntax)symbol.Syntax;
        int faults = program.Faults;
        int[] sides = [.. syntax.Sides.Select(side => context.Operand(side).Whole("A side of a table", 1, Limits.TableEntries))];
        float[] entries = PathOf(symbol) is { } path
            ? ReadEntries(path, symbol.Name, syntax.File?.Span ?? syntax.Name.Span, context)
            : [.. syntax.Entries.Select(Entry)];
        if (program.Faults != faults)
            return null;

        double needed = sides.Aggregate(1.0, (product, side) => product * side);
        if (sides.Length > 0 && needed == entries.Length)
            return new Table(sides, entries);
        context.Report(DiagnosticCode.WrongTableSize, syntax.Name.Span, sides.Length == 0
            ? "A table needs at least one side, as in: table t(3) = [1, 2, 3]"
            : FormattableString.Invariant(
                $"A table of {string.Join(" × ", sides)} holds {needed:0} numbers, but {PathOf(symbol) ?? "this one"} has {entries.Length}."));
        return null;

        // Plain numbers skip the binder, so that a large table does not count as a large program.
        float Entry(ExpressionSyntax entry) =>
            entry is NumberSyntax number
                ? Numerics.Tame(number.Value)
                : context.Operand(entry).Constant("An entry of a table", -Numerics.Largest, Numerics.Largest);
    }

    private float[] ReadEntries(string path, string name, SourceSpan span, Context context)
    {
        try
        {
            TableFiles.Add(RealPath.Confined(path, program.Options.ConfinedTo));
            return TableFile.Parse(
                program.ReadText(path, Limits.TableBytes), path, name,
                doubt => program.Diagnostics.Report(DiagnosticCode.DoubtfulTable, span, doubt));
        }
        catch (InputException fault)
        {
            context.Report(DiagnosticCode.UnreadableFile, span, fault.Message);
            return [];
        }
    }

    private sealed record Table(int[] Sides, float[] Entries);
}
