using System.Globalization;
using CaLang.Binding;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>What a user interface needs to know to offer a param.</summary>
/// <param name="Name">The param's.</param>
/// <param name="Kind">number, colour, switch, choice or text.</param>
/// <param name="Value">Its value in this run, as <c>--set</c> would take it.</param>
/// <param name="Declared">Its value in the rules' own words.</param>
/// <param name="Note">The comment at the end of its line.</param>
/// <param name="Choices">For a choice.</param>
/// <param name="Low">The least value of a number that has a range.</param>
/// <param name="High">Its greatest.</param>
internal sealed record ParamControl(
    string Name, string Kind, string Value, string Declared, string Note, IReadOnlyList<string> Choices, float? Low, float? High)
{
    private static readonly string[] Directions = ["+x", "-x", "+y", "-y", "+z", "-z"];

    /// <summary>Those of a compilation with no errors.</summary>
    public static List<ParamControl> AllOf(Compilation compilation, IReadOnlyDictionary<string, string> settings) =>
    [
        .. compilation.Binder.Program.Parameters.All.Concat(compilation.Binder.Program.Settings.OfStages).Select(knob =>
        {
            SourceSpan declared = knob.Declared.Span;
            (string kind, string value, IReadOnlyList<string> choices) =
                Describe(knob.Value, settings.GetValueOrDefault(knob.Name, declared.Text));
            return new ParamControl(
                knob.Name, kind, value, declared.Text, NoteAfter(declared), choices, knob.Bounds?.Low, knob.Bounds?.High);
        }),
    ];

    /// <summary>Each param's value in the rules' own words, even if they have errors. Several files may declare one param.</summary>
    public static ILookup<string, string> DeclarationsIn(Compilation compilation) =>
        compilation.Binder.Loader.Files.SelectMany(file => file.Statements).OfType<ParamSyntax>()
            .Select(param => (param.Name.Name, param.Value.Span.Text))
            .Concat(compilation.Binder.Program.Settings.OfStages.Select(knob => (knob.Name, knob.Declared.Span.Text)))
            .ToLookup(param => param.Name, param => param.Text);

    private static (string Kind, string Value, IReadOnlyList<string> Choices) Describe(Value value, string written) => value switch
    {
        NumberValue number => ("number", NumberOf(number.Expr).ToString(CultureInfo.InvariantCulture), []),
        TruthValue truth => ("switch", NumberOf(truth.Expr) != 0 ? "true" : "false", []),
        ColourValue colour => ("colour", "#" + Convert.ToHexStringLower([.. colour.Rgb.Select(LevelOf)]), []),
        EnumValue member => ("choice", member.Type.Members[(int)NumberOf(member.Expr)], member.Type.Members),
        DirectionValue { Offset: var step } when step.Abs() is { X: var x, Y: var y, Z: var z } && x + y + z == 1 =>
            ("choice", Directions[2 * y + 4 * z + (step == step.Abs() ? 0 : 1)], Directions),
        TextValue { Text: ['#', .. { Length: 6 } digits] } text when digits.All(char.IsAsciiHexDigit) => ("colour", text.Text, []),
        TextValue text => ("text", text.Text, []),
        _ => ("text", written, []),
    };

    private static float NumberOf(Expr constant) => ((Constant)constant).Value;

    private static byte LevelOf(Expr channel) => (byte)MathF.Round(255 * Math.Clamp(NumberOf(channel), 0, 1));

    private static string NoteAfter(SourceSpan value)
    {
        (int line, int column) = value.Source.Locate(value.End);
        ReadOnlySpan<char> rest = value.Source.Line(line).Span[(column - 1)..];
        return rest.IndexOf("//") is var start and >= 0 && !rest[..start].ContainsAny('=', '"')
            ? rest[(start + 2)..].Trim().ToString()
            : "";
    }
}
