using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The params of a run. They are shared by name: a setting wins, and otherwise the first declaration.</summary>
internal sealed class Parameters(ProgramBuilder program)
{
    private readonly OrderedDictionary<string, DeclaredSymbol> firsts = [];
    private readonly List<DeclaredSymbol> later = [];

    // Null while a value is being worked out.
    private readonly Dictionary<string, Value?> values = [];

    /// <summary>Every param and its value, in the order declared.</summary>
    public IEnumerable<(DeclaredSymbol Param, Value Value)> All =>
        firsts.Values.Select(param => (param, Read(param, param.Declared!)));

    public void Declare(DeclaredSymbol param)
    {
        if (!firsts.TryAdd(param.Name, param))
            later.Add(param);
    }

    public Value Read(DeclaredSymbol param, SourceSpan use)
    {
        program.Usage.SettingsRead++;
        param = firsts[param.Name];
        if (values.TryGetValue(param.Name, out Value? known))
            return known ?? ContextOf(param).Report(DiagnosticCode.Recursion, use, $"The value of '{param.Name}' depends on itself.");

        values[param.Name] = null;
        Value value = DefaultOf(param);
        if (value is not ErrorValue && program.Options.Settings.TryGetValue(param.Name, out string? setting))
            value = Override(param, value, setting);
        return values[param.Name] = value;
    }

    /// <summary>Checks every declaration and setting, whether or not a rule reads it.</summary>
    public void Check(IReadOnlyCollection<SourceText> filesRun)
    {
        foreach (DeclaredSymbol param in firsts.Values)
            Read(param, param.Declared!);
        foreach (DeclaredSymbol param in later)
        {
            (Value own, DeclaredSymbol first) = (DefaultOf(param), firsts[param.Name]);
            Value shared = DefaultOf(first);
            bool differs = own is ColourValue ? !own.Parts.SequenceEqual(shared.Parts) : own != shared;
            if (differs && filesRun.Contains(param.Declared!.Source) && !program.Options.Settings.ContainsKey(param.Name))
                program.Diagnostics.Report(
                    DiagnosticCode.ParamAlreadySet, param.Declared,
                    $"Files in one run share '{param.Name}', so it keeps the value from {first.Declared?.Source.Path}.");
        }

        foreach (string name in program.Options.Settings.Keys.Where(name => !firsts.ContainsKey(name)))
        {
            string advice = Spelling.Suggest(name, firsts.Keys) is { Length: > 0 } meant
                ? meant
                : firsts.Count > 0 ? $" The params are: {string.Join(", ", firsts.Keys)}." : "";
            program.Diagnostics.Report(
                DiagnosticCode.BadSetting, SpanOf(name, program.Options.Settings[name]) with { End = name.Length },
                $"No param is called '{name}'.{advice}");
        }
    }

    private static SourceSpan SpanOf(string name, string setting) =>
        new(new SourceText("--set", $"{name}={setting}"), 0, name.Length + 1 + setting.Length);

    private Context ContextOf(DeclaredSymbol param) => new(program, param.Scope);

    private Value DefaultOf(DeclaredSymbol param)
    {
        Operand value = ContextOf(param).Operand(((ParamSyntax)param.Syntax).Value);
        return value.Value.IsConstant ? value.Value : value.Report(
            DiagnosticCode.NotConstant,
            "A param must be known before the run. For a value that varies, write a macro.");
    }

    private Value Override(DeclaredSymbol param, Value usual, string setting)
    {
        if (usual is TextValue)
            return new TextValue(setting is ['"', .., '"'] ? setting[1..^1] : setting);

        // The setting is bound apart, so that whatever is wrong with it becomes one message.
        SourceSpan span = SpanOf(param.Name, setting);
        ExpressionSyntax? syntax = setting.StartsWith('#')
            ? new TextSyntax(span, setting)
            : SyntaxTree.ParseSetting(new SourceText("--set", setting));
        Value? value = syntax is null ? null : program.Diagnostics.Quietly(() =>
        {
            Operand given = ContextOf(param).Operand(syntax, (usual as EnumValue)?.Type);
            return usual switch { ColourValue => given.Colour(), TruthValue => new TruthValue(given.Flag()), _ => given.Value };
        });
        if (value is { IsConstant: true } && value.Described == usual.Described)
            return value;
        string needed = usual is TruthValue ? "true or false" : usual.Described;
        return ContextOf(
            param).Report(DiagnosticCode.BadSetting, span with { Start = param.Name.Length + 1 },
            $"'{param.Name}' is {needed}, which '{setting}' is not.");
    }
}
