using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Gives up on a statement at its first mistake, reports that once, and goes on with the next statement.</summary>
internal sealed class StatementRecovery(SourceText source, List<CommonToken> tokens, DiagnosticBag diagnostics) : DefaultErrorStrategy
{
    private readonly SyntaxMessages messages = new(source, tokens, diagnostics);

    public override void ReportError(Parser recognizer, RecognitionException e)
    {
    }

    public override IToken RecoverInline(Parser recognizer)
    {
        // A block that runs to the end of the file keeps its statements, so that they are checked too.
        if (recognizer.Context is not BlockContext block || block.ChildCount == 0)
            throw new InputMismatchException(recognizer);
        diagnostics.Report(DiagnosticCode.Unclosed, block.Start.SpanOf(source), "This '{' is never closed.");
        return new CommonToken(CLOSE_BRACE);
    }

    /// <summary>Between statements, skips what cannot start one.</summary>
    public override void Sync(Parser recognizer)
    {
        if (recognizer.Context is not (FileContext or BlockContext))
            return;
        while (recognizer.CurrentToken is var token && !CanStartStatement(token) && token.Type != TokenConstants.EOF)
        {
            if (token.Type == CLOSE_BRACE && recognizer.Context is BlockContext)
                return;
            messages.ReportBadStart(token);
            recognizer.InputStream.Seek(
                token.Type == CLOSE_BRACE ? token.TokenIndex + 1 : NextStatement(token.TokenIndex, token.TokenIndex));
        }
    }

    public override void Recover(Parser recognizer, RecognitionException e)
    {
        if (recognizer.Context is not StatementContext statement)
            throw e;
        int start = statement.Start.TokenIndex;
        int resume = NextStatement(start, e.OffendingToken.TokenIndex);
        messages.ReportStatement(start, Math.Min(resume, e.OffendingToken.TokenIndex), resume);
        recognizer.InputStream.Seek(resume);
    }

    private static bool CanStartStatement(IToken token) =>
        token.IsName() || token.Type is RULE or WHERE or PARAM or USE or REPEAT or FOR or SEMICOLON;

    private int NextStatement(int start, int mistake)
    {
        bool hasBlock = tokens[start].Type is REPEAT or FOR or WHERE or STAGE or FIRST or TANGENT or WORLD or OPEN_BRACE
            || (tokens[start].IsName() && tokens[start + 1].Type is not (COLON or CALL_OPEN));
        int braces = 0;
        for (int i = start; ; i++)
        {
            int type = tokens[i].Type;
            if (type == TokenConstants.EOF)
                return i;
            braces += type == OPEN_BRACE ? 1 : type == CLOSE_BRACE ? -1 : 0;
            if (hasBlock && braces > 0)
                continue;
            if (i > start && (ClearlyStartsStatement(tokens, i) || (braces < 0 && StartsLine(tokens, i))))
                return i;
            if (i >= mistake && (type == SEMICOLON || (type == PERCENT && StartsLine(tokens, i + 1)) || (hasBlock && type == CLOSE_BRACE)))
                return i + 1;
        }
    }

    private static bool StartsLine(List<CommonToken> tokens, int i) =>
        tokens[i].Line != tokens[i - 1].Line || tokens[i].Type == TokenConstants.EOF;

    public static bool ClearlyStartsStatement(List<CommonToken> tokens, int i) => tokens[i].Type switch
    {
        RULE or WHERE => true,
        _ when !StartsLine(tokens, i) => false,
        PARAM or REPEAT or FOR or USE => true,
        FIRST or TANGENT or WORLD => tokens[i + 1].Type == OPEN_BRACE,
        STATE or STAGE or TABLE or IMAGE or INPUT => tokens[i + 1].IsName(),
        GRID or SKIN => tokens[i + 1].Type == NUMBER,
        _ => tokens[i].IsName() && tokens[i + 1].Type == COLON && tokens[i - 1].Type is not (CALL_OPEN or COMMA),
    };
}
