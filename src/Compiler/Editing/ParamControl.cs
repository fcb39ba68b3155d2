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
internal sealed record ParamControl(string Name, string Kind, string Value, string Declared, string Note, IReadOnlyList<string> Choices)
{
    private static readonly string[] Directions = ["+x", "-x", "+y", "-y", "+z", "-z"];

    /// <summary>Those of a compilation with no errors.</summary>
    public static List<ParamControl> AllOf(Compilation compilation, IReadOnlyDictionary<string, string> settings) =>
    [
        .. compilation.Binder.Program.Parameters.All.Select(each =>
        {
            SourceSpan declared = ((ParamSyntax)each.Param.Syntax).Value.Span;
            string written = settings.GetValueOrDefault(each.Param.Name, declared.Text);
            (string kind, string value, IReadOnlyList<string> choices) = Describe(each.Value, written);
            return new ParamControl(each.Param.Name, kind, value, declared.Text, NoteAfter(declared), choices);
        }),
    ];

    /// <summary>Each param's value in the rules' own words, even if they have errors. Several files may declare one param.</summary>
    public static ILookup<string, string> DeclarationsIn(Compilation compilation) =>
        compilation.Binder.Loader.Files.SelectMany(file => file.Statements).OfType<ParamSyntax>()
            .ToLookup(param => param.Name.Name, param => param.Value.Span.Text);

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
        return value.Source.Line(line).Span[(column - 1)..].TrimStart(" \t;") is ['/', '/', .. var note] ? note.Trim().ToString() : "";
    }
}
