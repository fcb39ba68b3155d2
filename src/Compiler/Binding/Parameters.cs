using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The params of a run. They are shared by name: a setting wins, and otherwise the first declaration.</summary>
internal sealed class Parameters(ProgramBuilder program)
{
    private readonly OrderedDictionary<string, DeclaredSymbol> firsts = [];
    private readonly List<DeclaredSymbol> later = [];

    // By what --set calls each. Null while a value is being worked out.
    private readonly Dictionary<string, (Knob Knob, bool IsScaled)?> knobs = [];

    /// <summary>Every param that has been read, in the order declared.</summary>
    public IEnumerable<Knob> All => firsts.Values.Concat(later).Select(KeyOf).Distinct()
        .Select(key => knobs.GetValueOrDefault(key)?.Knob).OfType<Knob>();

    public bool Has(string name) => firsts.ContainsKey(name);

    public void Declare(DeclaredSymbol param)
    {
        if (!firsts.TryAdd(param.Name, param))
            later.Add(param);
    }

    public Value Read(DeclaredSymbol param, SourceSpan use)
    {
        program.Usage.SettingsRead++;
        string key = KeyOf(param);
        param = key == param.Name ? firsts[key] : param;
        if (knobs.TryGetValue(key, out (Knob Knob, bool IsScaled)? known))
        {
            program.Space.ScaleReads += known is { IsScaled: true } ? 1 : 0;
            return known?.Knob.Value
                ?? ContextOf(param).Report(DiagnosticCode.Recursion, use, $"The value of '{param.Name}' depends on itself.");
        }

        knobs[key] = null;
        int scaleReads = program.Space.ScaleReads;
        (Value value, Bounds? bounds) = DefaultOf(param);
        if (value is not ErrorValue && program.Options.Settings.ContainsKey(key))
            value = program.Settings.Read(key, value, bounds, ContextOf(param));
        knobs[key] = (new Knob(key, ((ParamSyntax)param.Syntax).Value, value, bounds), program.Space.ScaleReads != scaleReads);
        return value;
    }

    /// <summary>Checks every declaration, whether or not a rule reads it.</summary>
    public void Check(IReadOnlyCollection<SourceText> filesRun)
    {
        foreach (DeclaredSymbol param in firsts.Values.Concat(later))
            Read(param, param.Declared!);

        foreach (DeclaredSymbol param in later.Where(param => KeyOf(param) == param.Name))
        {
            ((Value own, Bounds? bounds), DeclaredSymbol first) = (DefaultOf(param), firsts[param.Name]);
            Operand used = ContextOf(param).Operand(param.Syntax.Name);
            Value shared = used.Value;
            bounds?.Check(param.Name, used);
            if (!own.IsSameAs(shared) && filesRun.Contains(param.Declared!.Source) && !program.Options.Settings.ContainsKey(param.Name))
                program.Diagnostics.Report(
                    DiagnosticCode.ParamAlreadySet, param.Declared,
                    $"Files in one run share '{param.Name}', so it keeps the value from {first.Declared?.Source.Path}.");
        }
    }

    private string KeyOf(DeclaredSymbol param) =>
        program.Settings.Find(Path.GetFileNameWithoutExtension(param.Declared!.Source.Path), param.Name) ?? param.Name;

    private Context ContextOf(DeclaredSymbol param) => new(program, param.Scope);

    private (Value Value, Bounds? Bounds) DefaultOf(DeclaredSymbol param)
    {
        var syntax = (ParamSyntax)param.Syntax;
        Operand value = ContextOf(param).Operand(syntax.Value);
        if (!value.Value.IsConstant)
        {
            const string Advice = "A param must be known before the run. For a value that varies, write a macro.";
            return (value.Report(DiagnosticCode.NotConstant, Advice), null);
        }

        Bounds? bounds = Bounds.Of(syntax.Range, ContextOf(param));
        bounds?.Check(param.Name, value);
        return (value.Value, bounds);
    }
}
