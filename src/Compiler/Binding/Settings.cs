using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Something that <c>--set</c> can change, as a run has it.</summary>
/// <param name="Name">What <c>--set</c> calls it.</param>
/// <param name="Declared">Its value in the rules' own words.</param>
/// <param name="Value">Its value in this run.</param>
/// <param name="Bounds">Its range, if it has one.</param>
internal sealed record Knob(string Name, ExpressionSyntax Declared, Value Value, Bounds? Bounds);

/// <summary>The values of <c>--set</c>: for every param of a name or, as <c>owner.name</c>, for one file's or stage's.</summary>
internal sealed class Settings(ProgramBuilder program)
{
    private readonly HashSet<string> offered = [];
    private readonly Dictionary<string, SourceText> sources = [];
    private readonly OrderedDictionary<string, Knob> stageKnobs = [];
    private bool isClosed;

    /// <summary>The parameters with defaults of the stages that the rules call.</summary>
    public IEnumerable<Knob> OfStages => stageKnobs.Values;

    /// <summary>The name of the setting that applies, if there is one. That of the owner beats the plain one.</summary>
    public string? Find(string owner, string name, bool takesPlain = true)
    {
        string own = $"{owner}.{name}";
        offered.UnionWith(takesPlain ? [name, own] : [own]);
        string? plain = takesPlain ? program.Options.Settings.GetValueOrDefault(name) : null;
        if (!program.Options.Settings.TryGetValue(own, out string? setting))
            return plain is null ? null : name;
        if (plain is not null && plain != setting)
            program.Diagnostics.Report(
                DiagnosticCode.ParamAlreadySet, SpanOf(own), $"'{own}' is set twice. This value wins over '{name}={plain}'.");
        return own;
    }

    /// <summary>What takes the place of a stage's argument, or null if no setting does.</summary>
    public Symbol? Adjust(DeclaredSymbol stage, ParameterSyntax parameter, ArgumentSymbol argument, Context body)
    {
        if (isClosed)
            return null;
        (string name, bool isGiven) = (parameter.Name.Name, !ReferenceEquals(argument.Argument, parameter.Default));
        string? key = Find(stage.Name, name, takesPlain: !isGiven && !program.Parameters.Has(name));
        if (key is null && isGiven)
            return null;

        // A default may also be a set, a state or modifiers, which are no values.
        int scaleReads = program.Space.ScaleReads;
        Value? usual = program.Trial(() => body.Operand(parameter.Default!).Value);
        if (usual is not { IsConstant: true } or ErrorValue)
        {
            if (key is not null)
                body.Report(DiagnosticCode.BadSetting, SpanOf(key), $"The default of '{key}' is no constant, so it cannot be set.");
            return null;
        }

        Bounds? bounds = Bounds.Of(parameter.Range, body);
        Value value = key is null ? usual : Read(key, usual, bounds, body);
        stageKnobs.TryAdd($"{stage.Name}.{name}", new Knob($"{stage.Name}.{name}", parameter.Default!, value, bounds));
        if (key is null)
            return null;
        var setting = new ConstantSymbol(parameter.Name, value) { IsSetting = true, IsScaled = program.Space.ScaleReads != scaleReads };
        if (isGiven && value is not ErrorValue && !argument.Caller.Operand(argument.Argument).Value.IsSameAs(value))
            program.Diagnostics.Report(
                DiagnosticCode.ParamAlreadySet, argument.Argument.Span,
                $"'{key}' is set twice. '--set {key}={program.Options.Settings[key]}' wins over this value.");
        return setting;
    }

    /// <summary>The value of a setting, which must be of the same type as the usual one.</summary>
    public Value Read(string key, Value usual, Bounds? bounds, Context context)
    {
        string setting = program.Options.Settings[key];
        SourceSpan span = SpanOf(key) with { Start = key.Length + 1 };
        if (usual is TextValue)
        {
            // Otherwise a stage's misspelt colour would be reported where it is used, which may be deep in an effect.
            var text = new TextValue(setting is ['"', .., '"'] ? setting[1..^1] : setting);
            bool isColour = program.Trial(new Operand(text, new TextSyntax(span, setting), context).Colour) is not null;
            return isColour || context.Expansion is null || usual is not TextValue { Text: ['#', ..] } ? text : context.Report(
                DiagnosticCode.BadSetting, span,
                $"'{key}' is a colour, which '{setting}' is not.{Spelling.Suggest(text.Text, NamedColours.Names)}");
        }

        // The setting is bound apart, so that whatever is wrong with it becomes one message.
        ExpressionSyntax? syntax =
            setting.StartsWith('#') ? new TextSyntax(span, setting) : SyntaxTree.ParseSetting(new SourceText("--set", setting));
        int scaleReads = program.Space.ScaleReads;
        Value? value = syntax is null ? null : program.Diagnostics.Quietly(() =>
        {
            Operand given = context.Operand(syntax, (usual as EnumValue)?.Type);
            return usual switch { ColourValue => given.Colour(), TruthValue => new TruthValue(given.Flag()), _ => given.Value };
        });
        if (value is not { IsConstant: true } || value.Described != usual.Described)
        {
            string needed = usual is TruthValue ? "true or false" : usual.Described;
            return context.Report(DiagnosticCode.BadSetting, span, $"'{key}' is {needed}, which '{setting}' is not.");
        }

        int faults = program.Faults;
        bool isScaled = program.Space.ScaleReads != scaleReads;
        bounds?.Check(key, new Operand(value, new TextSyntax(span, setting), context) { IsScaled = isScaled });
        return program.Faults == faults ? value : ErrorValue.Instance;
    }

    /// <summary>Reports the settings that nothing took. Call it once all that runs is bound. Later calls take none.</summary>
    public void Close()
    {
        // After an error, a stage that would have taken a setting may not have been reached.
        isClosed = true;
        if (program.Diagnostics.HasErrors)
            return;
        List<string> listed = [.. program.Parameters.All.Concat(OfStages).Select(knob => knob.Name)];
        foreach (string name in program.Options.Settings.Keys.Except(offered))
        {
            string owner = name[..Math.Max(0, name.LastIndexOf('.'))];
            bool isAbsent = !offered.Any(key => key.StartsWith($"{owner}.", StringComparison.Ordinal));
            string advice = isAbsent && StandardLibrary.Effects.Contains(owner) ? $" The run does not have the effect '{owner}'."
                : Spelling.Suggest(name, offered) is { Length: > 0 } meant ? meant
                : Spelling.SuggestOrList(name, listed.Count > 0 ? listed : [.. offered], "The params are");
            program.Diagnostics.Report(
                DiagnosticCode.BadSetting, SpanOf(name) with { End = name.Length }, $"No param is called '{name}'.{advice}");
        }
    }

    private SourceSpan SpanOf(string key)
    {
        var source = new SourceText("--set", $"{key}={program.Options.Settings[key]}");
        return new SourceSpan(sources.TryAdd(key, source) ? source : sources[key], 0, source.Text.Length);
    }
}
