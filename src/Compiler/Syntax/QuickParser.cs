using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using CaLang.Syntax.Generated;

namespace CaLang.Syntax;

/// <summary>The generated parser, told that where the grammar is ambiguous the first alternative is the right one.</summary>
internal sealed class QuickParser : CaLangParser
{
    public QuickParser(ITokenStream tokens) : base(tokens, TextWriter.Null, TextWriter.Null) =>
        Interpreter = new GreedySums(this, Interpreter) { PredictionMode = PredictionMode.SLL };

    // A sign after a value could also start the next term of an "and". ANTLR would read to the end of the sum at every sign to decide.
    private sealed class GreedySums(Parser owner, ParserATNSimulator usual)
        : ParserATNSimulator(owner, usual.atn, usual.decisionToDFA, usual.getSharedContextCache())
    {
        private const int GoOn = 1;

        public override int AdaptivePredict(ITokenStream input, int decision, ParserRuleContext outerContext) =>
            outerContext is SumContext && input.LA(1) is PLUS or MINUS ? GoOn : base.AdaptivePredict(input, decision, outerContext);
    }
}
