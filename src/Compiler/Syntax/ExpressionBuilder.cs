using System.Globalization;
using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Turns ANTLR's parse of an expression into syntax.</summary>
internal sealed class ExpressionBuilder(SourceText source, DiagnosticBag diagnostics)
{
    public SourceSpan SpanOf(ParserRuleContext context) =>
        new(source, context.Start.StartIndex, Math.Max(context.Start.StopIndex, context.Stop.StopIndex) + 1);

    public NameSyntax Build(NameContext name) => new(SpanOf(name), name.Start.Text);

    public TextSyntax BuildText(IToken text) => new(text.SpanOf(source), text.Text[1..^1]);

    public ExpressionSyntax? BuildOptional(ExpressionContext? expression) => expression is null ? null : Build(expression);

    public ExpressionSyntax Build(ConstantContext sum) =>
        Chain(sum._operators, [.. sum.constantTerm().Select(term => Chain(term._operators, [.. term.constantFactor().Select(Build)]))]);

    public SetSyntax Build(SetContext set) => new(SpanOf(set), [.. set.range().Select(Build)]);

    public ExpressionSyntax[] Build(ArgumentsContext arguments) => [.. arguments.argument().Select(Build)];

    private static ExpressionSyntax Chain(IList<IToken> operators, ExpressionSyntax[] operands) => operands.Length == 1
        ? operands[0]
        : new ArithmeticSyntax(
            operands[0].Span.Through(operands[^1].Span), operands[0],
            [.. operators.Select((op, i) => new OperationSyntax(Symbol(op), operands[i + 1]))]);

    private static char Symbol(IToken op) => op.Text[0] == '\u2212' ? '-' : op.Text[0];

    private ExpressionSyntax Build(ExpressionContext expression)
    {
        ExpressionSyntax[] terms = [.. expression.conjunction().Select(Build)];
        return terms.Length == 1 ? terms[0] : new OrSyntax(SpanOf(expression), terms);
    }

    private ExpressionSyntax Build(ConjunctionContext conjunction)
    {
        ExpressionSyntax[] terms = [.. conjunction.negation().Select(Build)];
        return terms.Length == 1 ? terms[0] : new AndSyntax(SpanOf(conjunction), terms);
    }

    private ExpressionSyntax Build(NegationContext negation) => negation.NOT().Length is var times and > 0
        ? new NotSyntax(SpanOf(negation), times, Build(negation.comparison()))
        : Build(negation.comparison());

    private ExpressionSyntax Build(ComparisonContext comparison)
    {
        ExpressionSyntax left = Build(comparison.range(0));
        if (comparison.ChildCount == 1)
            return left;
        Comparison kind = comparison.op?.Type switch
        {
            EQUAL => Comparison.Equal,
            NOT_EQUAL => Comparison.NotEqual,
            LESS => Comparison.Less,
            LESS_EQUAL => Comparison.LessOrEqual,
            GREATER => Comparison.Greater,
            GREATER_EQUAL => Comparison.GreaterOrEqual,
            _ => Comparison.In,
        };
        return new ComparisonSyntax(SpanOf(comparison), left, kind, comparison.set() is { } set ? Build(set) : Build(comparison.range(1)));
    }

    private ExpressionSyntax Build(RangeContext range) =>
        range.ChildCount == 1 ? Build(range.sum(0)) : new RangeSyntax(SpanOf(range), Build(range.sum(0)), Build(range.sum(1)));

    private ExpressionSyntax Build(SumContext sum) =>
        Chain(sum._operators, [.. sum.product().Select(product => Chain(product._operators, [.. product.factor().Select(Build)]))]);

    private ExpressionSyntax Build(ConstantFactorContext factor) => Decorate(factor, factor._signs, Build(factor.atom()), factor.name());

    private ExpressionSyntax Build(FactorContext factor)
    {
        ExpressionSyntax value = Build(factor.atom());
        if (factor.moved() is { } moved)
        {
            IToken? sign = factor.MOVE_SIGN()?.Symbol;
            SourceSpan span = (sign?.SpanOf(source) ?? value.Span).Through(SpanOf(moved));
            value = new MoveSyntax(span, value, sign is not null && Symbol(sign) == '-', BuildOptional(moved.expression()));
        }

        return Decorate(factor, factor._signs, value, factor.name());
    }

    private ExpressionSyntax Decorate(ParserRuleContext factor, IList<IToken> signs, ExpressionSyntax value, NameContext[] members)
    {
        if (members.Length > 0)
            value = new MemberSyntax(value.Span.Through(SpanOf(members[^1])), value, [.. members.Select(Build)]);
        return signs.Count(sign => sign.Type == MINUS) % 2 == 1 ? new NegativeSyntax(SpanOf(factor), value) : value;
    }

    private ExpressionSyntax Build(AtomContext atom) => atom.Start.Type switch
    {
        NUMBER => BuildNumber(atom.Start),
        STRING => BuildText(atom.Start),
        DIRECTION => new DirectionSyntax(SpanOf(atom), atom.Start.Text[1] - 'x', Symbol(atom.Start) == '-' ? -1 : 1),
        OPEN => new GroupSyntax(SpanOf(atom), Build(atom.expression())),
        _ when atom.arguments() is { } arguments => new CallSyntax(SpanOf(atom), Build(atom.name()), Build(arguments)),
        _ => Build(atom.name()),
    };

    private ExpressionSyntax Build(ArgumentContext argument)
    {
        if (argument.op is { } op)
            return new OperatorSyntax(SpanOf(argument), Symbol(op));
        ExpressionSyntax value = argument.set() is { } set ? Build(set) : Build(argument.expression());
        return argument.name() is { } name ? new NamedArgumentSyntax(SpanOf(argument), Build(name), value) : value;
    }

    private NumberSyntax BuildNumber(IToken number)
    {
        float value = float.Parse(number.Text, CultureInfo.InvariantCulture);
        if (value > Numerics.Largest)
            diagnostics.Report(DiagnosticCode.BadNumber, number.SpanOf(source), "This number is larger than 1e30, the largest there is.");
        return new NumberSyntax(number.SpanOf(source), value);
    }
}
