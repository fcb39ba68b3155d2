using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Checks conditions and values and lowers them to the IR, in one walk.</summary>
internal static class Expressions
{
    extension(Context context)
    {
        /// <summary>
        /// Binds syntax whose result is about to be used. <paramref name="expected"/> gives bare enum members their meaning.
        /// </summary>
        public Operand Operand(ExpressionSyntax syntax, EnumType? expected = null)
        {
            (syntax, context) = context.Resolve(syntax);
            if (context.Expected != expected)
                context = context with { Expected = expected };
            int scaleReads = context.Program.Space.ScaleReads;
            return new Operand(context.Bind(syntax), syntax, context) { IsScaled = context.Program.Space.ScaleReads != scaleReads };
        }

        /// <summary>An empty condition holds.</summary>
        public Expr Condition(ExpressionSyntax? syntax) => syntax is null ? context.Ir.True : context.Operand(syntax).Truth();

        /// <summary>The context inside the braces of a move, or of an input.</summary>
        public Context Inside(MoveSyntax move)
        {
            // Before braces, +x is the axis even if something is called x.
            if (move.Way is DirectionSyntax along)
                return context.Moved(Int3.Along(along.Axis, along.Sign), move.Span);
            if (context.Resolve(move.Way) is (NameSyntax name, Context caller)
                && caller.Find(name) is DeclaredSymbol { Syntax: InputSyntax } input)
                return context with { Volume = context.Program.Resources.InputNumber(input), Mentions = null };
            if (move.Way is NameSyntax { Name: "x" or "y" or "z" } axis && context.Find(axis) is null)
            {
                context.Report(
                    DiagnosticCode.UnknownName, axis.Span, $"A move needs a sign, with no space after it: +{axis.Name} or -{axis.Name}.");
                return context;
            }

            Operand way = context.Operand(move.Way);
            return way.Value is DirectionValue { Offset: var step }
                ? context.Moved(move.Reversed ? -step : step, move.Span)
                : way.Mismatch("a direction or an input", context with { Mentions = null });
        }

        private Value Bind(ExpressionSyntax syntax)
        {
            using ProgramBuilder.Level level = context.Program.Enter(syntax.Span);
            int faults = context.Program.Faults;
            Value value = context.BindKind(syntax);
            if (value.Parts.Any(part => part.Depth > Limits.IrDepth))
                throw new LimitException(syntax.Span, $"This is more than {Limits.IrDepth} operations deep, which is the limit.");
            return value is ErrorValue || context.Program.Faults != faults ? context.Program.Fault() : value;
        }

        private Value BindKind(ExpressionSyntax syntax) => syntax switch
        {
            NumberSyntax number => new NumberValue(context.Ir.Number(number.Value)),
            TextSyntax text => new TextValue(text.Value),
            DirectionSyntax direction => context.BindDirection(direction),
            NameSyntax name when context.Expected?.Members.IndexOf(name.Name) is int index and >= 0 => context.BindMember(name, index),
            NameSyntax or CallSyntax => BindCall(new Call(syntax, context)),
            GroupSyntax group => context.Operand(group.Inner, context.Expected).Value,
            MoveSyntax { Way: NameSyntax { Name: "centre" or "center" } way, Body: { } body } when context.Find(way) is null =>
                ShapeCentre.Read(way, body, context),
            MoveSyntax { Body: null } move => new TruthValue(context.Inside(move).Ir.True),
            MoveSyntax move => context.Inside(move).Operand(move.Body, context.Expected).Value,
            MemberSyntax member => member.Members.Aggregate(context.Operand(member.Owner), ColourParts.Member).Value,
            NegativeSyntax negative => Arithmetic.Negate(context.Operand(negative.Operand)),
            ArithmeticSyntax arithmetic => Arithmetic.Bind(arithmetic, context),
            ComparisonSyntax comparison => new TruthValue(Comparisons.Bind(comparison, context)),
            NotSyntax { Times: var times } not when times % 2 == 0 => new TruthValue(context.Condition(not.Operand)),
            NotSyntax not => new TruthValue(context.Ir.Not((context with { IsNegated = !context.IsNegated }).Condition(not.Operand))),
            AndSyntax all => BindAll(all, ref context),
            OrSyntax any => BindAny(any, context),
            NamedArgumentSyntax named =>
                context.Report(DiagnosticCode.WrongArguments, named.Name.Span, "Only a stage or a macro takes arguments by name."),
            OperatorSyntax => context.Report(
                DiagnosticCode.Misplaced, syntax.Span, "An operator stands alone only at the start of a modifier such as colour(…)."),
            _ => context.Report(DiagnosticCode.Misplaced, syntax.Span, "A range or a set belongs after 'in', as in: age in 2..5."),
        };

        // With a parameter called x, -x is its negative.
        private Value BindDirection(DirectionSyntax direction)
        {
            var name = new NameSyntax(direction.Span with { Start = direction.Span.Start + 1 }, "xyz"[direction.Axis].ToString());
            if (context.Scope.Find(name.Name) is null)
                return new DirectionValue(Int3.Along(direction.Axis, direction.Sign));
            Operand named = context.Operand(name);
            return direction.Sign > 0 ? named.Value : Arithmetic.Negate(named);
        }

        private EnumValue BindMember(NameSyntax name, int index)
        {
            var member = new EnumValue(context.Ir.Number(index), context.Expected!);
            context.Program.References[name.Span] = new ConstantSymbol(member.Type.Declared[index], member);
            return member;
        }
    }

    // A move without braces changes the context for the rest of its group.
    private static Value BindAll(AndSyntax all, ref Context context)
    {
        var terms = new List<Operand>();
        foreach (ExpressionSyntax syntax in all.Terms)
        {
            Operand term = syntax is DirectionSyntax step
                ? new Operand(new DirectionValue(Int3.Along(step.Axis, step.Sign)), syntax, context)
                : context.Operand(syntax);
            if (term.Value is DirectionValue direction)
                context = context.Moved(direction.Offset, syntax.Span);
            else
                terms.Add(term);
        }

        return terms.Count == 1 ? terms[0].Value : new TruthValue(context.Ir.And(terms.ConvertAll(term => term.Truth())));
    }

    private static TruthValue BindAny(OrSyntax any, Context context)
    {
        var terms = new List<Expr>();
        foreach (ExpressionSyntax syntax in any.Terms)
            terms.Add(syntax is AndSyntax all
                ? new Operand(BindAll(all, ref context), syntax, context).Truth()
                : context.Condition(syntax));
        return new TruthValue(context.Ir.Or(terms));
    }

    private static Value BindCall(Call call)
    {
        Context context = call.Context;
        switch (call.Symbol)
        {
            case StateSymbol state:
                return Readings.TestState(call, state);
            case DeclaredSymbol { Syntax: MacroSyntax { IsModifier: false } macro } callee:
                return context.Expand(callee, call)?.Operand(macro.Body!, context.Expected).Value ?? ErrorValue.Instance;
            case DeclaredSymbol { Syntax: TableSyntax } table:
                return context.Program.Resources.ReadTable(table, call);
            case DeclaredSymbol { Syntax: ImageSyntax } image:
                return context.Program.Resources.ReadImage(image, call);
            case DeclaredSymbol { Syntax: ParamSyntax } param when call.Count == 0:
                return context.Program.Parameters.Read(param, call.Span);
            case ConstantSymbol constant when call.Count == 0:
                context.Program.Usage.SettingsRead += constant.IsSetting ? 1 : 0;
                context.Program.Space.ScaleReads += constant.IsScaled ? 1 : 0;
                return constant.Value;
            case ArgumentSymbol when call.Count == 0:
                return context.Operand(call.Callee, context.Expected).Value;
            case DeclaredSymbol { Syntax: not ParamSyntax } other:
                return context.ReportMisuse(call.Callee, other, other.Syntax switch
                {
                    InputSyntax => $"Say what to read in it: {other.Name}{{on}}.",
                    StageSyntax => $"Run it as a statement of its own: {other.Name}(…);",
                    _ => "It belongs after the '->'.",
                });
        }

        // A plain value cannot be called, so `param noise` leaves noise(8) working.
        if (call.Symbol is ConstantSymbol { Value: ErrorValue } || context.FindBuiltin(call.Callee, BuiltinRole.Value) is not { } builtin)
            return call.Symbol is null
                ? call.ReportUnknown(BuiltinRole.Value)
                : context.ReportMisuse(call.Callee, call.Symbol, "It takes no arguments.");
        return call.Fits(builtin) ? builtin.Evaluate!(call) : ErrorValue.Instance;
    }
}
