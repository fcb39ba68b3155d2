using CaLang.Text;

namespace CaLang.Syntax;

/// <summary>A condition, a value or a list of modifiers. They look alike, and the binder tells them apart.</summary>
internal abstract record ExpressionSyntax(SourceSpan Span);

internal sealed record NumberSyntax(SourceSpan Span, float Value) : ExpressionSyntax(Span);

internal sealed record TextSyntax(SourceSpan Span, string Value) : ExpressionSyntax(Span);

internal sealed record NameSyntax(SourceSpan Span, string Name) : ExpressionSyntax(Span);

internal sealed record DirectionSyntax(SourceSpan Span, int Axis, int Sign) : ExpressionSyntax(Span);

/// <summary>The first argument of <c>colour(+, …)</c>.</summary>
internal sealed record OperatorSyntax(SourceSpan Span, char Operator) : ExpressionSyntax(Span);

internal sealed record CallSyntax(SourceSpan Span, NameSyntax Callee, IReadOnlyList<ExpressionSyntax> Arguments) : ExpressionSyntax(Span);

/// <summary><c>amount: 0.8</c>, among the arguments of a call.</summary>
internal sealed record NamedArgumentSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax Value) : ExpressionSyntax(Span);

/// <summary>Brackets. They end the moves that have no braces.</summary>
internal sealed record GroupSyntax(SourceSpan Span, ExpressionSyntax Inner) : ExpressionSyntax(Span);

/// <summary><c>+y{ … }</c>, <c>-d{ … }</c>, <c>at(1, 2, 0){ … }</c> or <c>other{ … }</c>.</summary>
internal sealed record MoveSyntax(SourceSpan Span, ExpressionSyntax Way, bool Reversed, ExpressionSyntax? Body) : ExpressionSyntax(Span);

internal sealed record MemberSyntax(SourceSpan Span, ExpressionSyntax Owner, IReadOnlyList<NameSyntax> Members) : ExpressionSyntax(Span);

internal sealed record NegativeSyntax(SourceSpan Span, ExpressionSyntax Operand) : ExpressionSyntax(Span);

/// <summary>A run of operators of one precedence, kept flat so that a long sum is not a deep tree.</summary>
internal sealed record ArithmeticSyntax(
    SourceSpan Span, ExpressionSyntax First, IReadOnlyList<OperationSyntax> Rest)
    : ExpressionSyntax(Span);

internal sealed record OperationSyntax(char Operator, ExpressionSyntax Operand);

internal enum Comparison { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, In }

internal sealed record ComparisonSyntax(SourceSpan Span, ExpressionSyntax Left, Comparison Operator, ExpressionSyntax Right)
    : ExpressionSyntax(Span);

internal sealed record RangeSyntax(SourceSpan Span, ExpressionSyntax Low, ExpressionSyntax High) : ExpressionSyntax(Span);

internal sealed record SetSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span);

internal sealed record NotSyntax(SourceSpan Span, int Times, ExpressionSyntax Operand) : ExpressionSyntax(Span);

/// <summary>Terms side by side: "and" in a condition, "then" among modifiers.</summary>
internal sealed record AndSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Terms) : ExpressionSyntax(Span);

internal sealed record OrSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Terms) : ExpressionSyntax(Span);
