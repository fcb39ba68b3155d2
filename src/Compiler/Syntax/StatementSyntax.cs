using CaLang.Text;

namespace CaLang.Syntax;

internal abstract record StatementSyntax(SourceSpan Span);

internal sealed record RuleSyntax(
    SourceSpan Span, ExpressionSyntax? Centre, ExpressionSyntax? Around, ExpressionSyntax? Modifiers, ExpressionSyntax? Chance)
    : StatementSyntax(Span);

internal sealed record RepeatSyntax(
    SourceSpan Span, ExpressionSyntax Count, IReadOnlyList<NameSyntax> Until, IReadOnlyList<StatementSyntax> Body)
    : StatementSyntax(Span);

internal sealed record ForSyntax(SourceSpan Span, NameSyntax Variable, ExpressionSyntax Items, IReadOnlyList<StatementSyntax> Body)
    : StatementSyntax(Span);

internal enum BlockKind { First, Tangent, World }

internal sealed record BlockSyntax(SourceSpan Span, BlockKind Kind, IReadOnlyList<StatementSyntax> Body) : StatementSyntax(Span);

internal sealed record WhereSyntax(SourceSpan Span, ExpressionSyntax Condition, IReadOnlyList<StatementSyntax> Body)
    : StatementSyntax(Span);

internal sealed record StageCallSyntax(SourceSpan Span, ExpressionSyntax Call) : StatementSyntax(Span);

internal sealed record GridSyntax(
    SourceSpan Span, IReadOnlyList<ExpressionSyntax> Sides, IReadOnlyList<int> WrappedAxes, NameSyntax? Outside) : StatementSyntax(Span);

internal sealed record SkinSyntax(SourceSpan Span, ExpressionSyntax Depth) : StatementSyntax(Span);

/// <summary><c>use "lib.ca"</c>, or with <c>IsLibrary</c>, <c>use std.caves</c>.</summary>
internal sealed record UseSyntax(SourceSpan Span, TextSyntax Target, bool IsLibrary) : StatementSyntax(Span);

/// <summary>A statement that gives something a name.</summary>
internal abstract record DeclarationSyntax(SourceSpan Span, NameSyntax Name) : StatementSyntax(Span);

internal sealed record StateSyntax(SourceSpan Span, NameSyntax Name, NameSyntax? Type, IReadOnlyList<NameSyntax>? Members)
    : DeclarationSyntax(Span, Name);

internal sealed record ParamSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax Value, RangeSyntax? Range)
    : DeclarationSyntax(Span, Name);

/// <summary>A parameter of a macro or a stage: <c>amount = 0.5 in 0..1</c>.</summary>
internal sealed record ParameterSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax? Default, RangeSyntax? Range);

/// <summary>A macro or a stage.</summary>
internal abstract record DefinitionSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Signature)
    : DeclarationSyntax(Span, Name)
{
    public IReadOnlyList<NameSyntax> Parameters { get; } = [.. Signature.Select(parameter => parameter.Name)];
}

internal sealed record MacroSyntax(
    SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Signature, bool IsModifier, ExpressionSyntax? Body)
    : DefinitionSyntax(Span, Name, Signature);

internal sealed record StageSyntax(
    SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Signature, IReadOnlyList<StatementSyntax> Body)
    : DefinitionSyntax(Span, Name, Signature);

internal sealed record TableSyntax(
    SourceSpan Span, NameSyntax Name, IReadOnlyList<ExpressionSyntax> Sides, IReadOnlyList<ExpressionSyntax> Entries, TextSyntax? File)
    : DeclarationSyntax(Span, Name);

internal sealed record ImageSyntax(SourceSpan Span, NameSyntax Name, TextSyntax File) : DeclarationSyntax(Span, Name);

internal sealed record InputSyntax(SourceSpan Span, NameSyntax Name, TextSyntax File) : DeclarationSyntax(Span, Name);

/// <summary>A declaration with a syntax error. Its name still exists, so that one mistake is one message.</summary>
internal sealed record BrokenDeclarationSyntax(SourceSpan Span, NameSyntax Name) : DeclarationSyntax(Span, Name);
