using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Says what is wrong with a statement in an author's words: which part is missing, not which token was expected.</summary>
internal sealed class SyntaxMessages(SourceText source, List<CommonToken> tokens, DiagnosticBag diagnostics)
{
    private const string RuleForm = "A rule is written: Rule: centre # neighbourhood -> modifiers [chance];";

    private const string WhereForm = "Write, say: where height < 0.4 { … }";

    private static readonly string[] Keywords =
    [
        "Rule", "state", "param", "grid", "skin", "table", "image", "input", "use", "stage", "repeat", "for", "first", "tangent", "world",
        "resurface", "where",
    ];

    public void ReportBadStart(IToken token)
    {
        if (token.Type is STRAY or UNCLOSED_STRING)
            return;
        Report(DiagnosticCode.UnexpectedText, token, token.Type switch
        {
            CLOSE_BRACE => "This '}' closes nothing.",
            HASH => "A rule starts with 'Rule:', and a comment with '//'.",
            _ => $"A rule, a declaration or a block should start here, not '{token.Text}'.",
        });
    }

    /// <summary>
    /// Reports the statement from token <paramref name="start"/> up to <paramref name="end"/>, which made sense until
    /// <paramref name="mistake"/>.
    /// </summary>
    public void ReportStatement(int start, int mistake, int end)
    {
        // The lexer has explained these.
        if (tokens[mistake].Type is STRAY or UNCLOSED_STRING)
            return;
        if (ReportForeignNumber(mistake))
            return;
        if (!ReportMisspeltKeyword(start, mistake) && !ReportMissingOperand(mistake) && !ReportBracket(start, mistake, end))
            ReportForm(start, mistake, end);
    }

    // Colours and chances as other tools spell them.
    private bool ReportForeignNumber(int mistake)
    {
        if (mistake == 0 || mistake + 1 >= tokens.Count || tokens[mistake + 1].StartIndex != tokens[mistake].StopIndex + 1)
            return false;
        (CommonToken before, CommonToken found, CommonToken after) = (tokens[mistake - 1], tokens[mistake], tokens[mistake + 1]);
        if (found.Type == HASH && before.Type is CALL_OPEN or COMMA or EQUAL && after.Text.All(char.IsAsciiHexDigit))
            return Report(DiagnosticCode.UnexpectedText, found, "A hex colour goes between quotes: \"#4a7f2c\".");
        return found.Type == PERCENT && after.Type == CLOSE_SQUARE
            && Report(DiagnosticCode.UnexpectedText, found, "A chance runs from 0 to 1: write [0.5] for 50%.");
    }

    private bool ReportMisspeltKeyword(int start, int mistake)
    {
        CommonToken first = tokens[start];
        if (first.Type != NAME)
            return false;
        if (first.Text is "Rule" or "rule")
            return Report(DiagnosticCode.IncompleteRule, first, $"A ':' is missing after '{first.Text}'.");
        if (first.Text == "where" && tokens[start + 1].Type is not (COLON or CALL_OPEN))
            return Report(DiagnosticCode.UnexpectedText, first, $"A condition and a block follow 'where'. {WhereForm}");
        bool looksLikeRule = tokens[mistake].Type == HASH;
        if (!looksLikeRule && tokens[start + 1].Type is COLON or CALL_OPEN)
            return false;
        string suggestion = Spelling.Suggest(first.Text, Keywords);
        return Report(
            DiagnosticCode.UnexpectedText, first,
            $"No statement starts with '{first.Text}' in this way." + (suggestion != "" ? suggestion
                : looksLikeRule ? $" {RuleForm}"
                : $" A rule starts with 'Rule:', a macro is '{first.Text}: condition;' and a stage is run by '{first.Text}();'."));
    }

    private bool ReportMissingOperand(int mistake)
    {
        if (mistake == 0 || tokens[mistake].Type is CLOSE && tokens[mistake - 1].Type is CALL_OPEN)
            return false;
        CommonToken before = tokens[mistake - 1];
        if (tokens[mistake].Type is EQUAL && tokens[mistake + 1].Type is GREATER)
            return Report(DiagnosticCode.UnexpectedText, tokens[mistake], "The arrow is written '->'.");
        if (before.Type is EQUAL && tokens[mistake].Type is GREATER || before.Type is MINUS && tokens[mistake].Type is GREATER or ARROW)
            return Report(DiagnosticCode.UnexpectedText, before, "The arrow is written '->'.");
        string? missing = before.Type switch
        {
            AND or OR or NOT => "A condition",
            PLUS or MINUS or STAR or SLASH or DOTS or COMMA or OPEN or IN => "A value",
            EQUAL or NOT_EQUAL or LESS or LESS_EQUAL or GREATER or GREATER_EQUAL => "A value",
            _ => null,
        };
        bool somethingFollows = tokens[mistake].IsName() || tokens[mistake].Type is NUMBER or STRING;
        return missing is not null && !somethingFollows
            && Report(DiagnosticCode.UnexpectedText, before, $"{missing} is missing after '{before.Text}'.");
    }

    private bool ReportBracket(int start, int mistake, int end)
    {
        var open = new Stack<IToken>();
        foreach (IToken token in tokens[start..mistake])
        {
            if (token.Type is OPEN or CALL_OPEN or OPEN_BRACE or OPEN_SQUARE)
                open.Push(token);
            else if (token.Type is CLOSE or CLOSE_BRACE or CLOSE_SQUARE)
                open.TryPop(out _);
        }

        CommonToken found = tokens[mistake];
        bool closes = found.Type is CLOSE or CLOSE_BRACE or CLOSE_SQUARE;
        if (open.Count == 0)
            return closes && mistake < end && Report(DiagnosticCode.UnexpectedText, found, $"This '{found.Text}' closes nothing.");
        bool endsPart = mistake == end || found.Type is CONDITION_END or SEMICOLON or HASH or ARROW or OPEN_SQUARE;
        return (endsPart || closes) && Report(DiagnosticCode.Unclosed, open.Peek(), $"This '{open.Peek().Text}' is never closed.");
    }

    private void ReportForm(int start, int mistake, int end)
    {
        CommonToken found = tokens[mistake];
        CommonToken before = tokens[Math.Max(start, mistake - 1)];
        bool Has(int type) => tokens[start..mistake].Exists(token => token.Type == type);
        bool isRule = tokens[start].Type == RULE;
        bool ended = mistake == end || found.Type == SEMICOLON || (found.Type == PERCENT && mistake + 1 == end);

        if (found.Type == PERCENT && !ended)
            Report(DiagnosticCode.UnexpectedText, found, "'%' ends a rule. For a remainder, write mod(a, b).");
        else if (isRule && !Has(HASH) && (ended || found.Type == ARROW))
            ReportAfter(DiagnosticCode.IncompleteRule, before, $"This rule has no '#'. {RuleForm}");
        else if (isRule && !Has(ARROW) && (ended || found.Type == OPEN_SQUARE))
            ReportAfter(DiagnosticCode.IncompleteRule, before, $"This rule has no '->'. {RuleForm}");
        else if (NeedsEnd(start) && (mistake == end || found.Line > before.Line && !Has(CLOSE_SQUARE)))
            ReportAfter(DiagnosticCode.MissingEnd, before, "A ';' is missing here.");
        else if (found.Type is EQUAL or NOT_EQUAL or LESS or LESS_EQUAL or GREATER or GREATER_EQUAL && isRule)
            Report(DiagnosticCode.UnexpectedText, found, "Comparisons do not chain. Write two, or 'value in low..high'.");
        else if (mistake == end)
            ReportAfter(DiagnosticCode.UnexpectedText, before, $"This stops too soon. {FormOf(start)}");
        else if (found.Type is PARAM or REPEAT or FOR or USE or UNTIL or IN && mistake == start + 1)
            Report(DiagnosticCode.UnexpectedText, found, $"'{found.Text}' is a keyword, so it cannot be a name.");
        else
            Report(DiagnosticCode.UnexpectedText, found, $"'{found.Text}' does not belong here. {FormOf(start)}");
    }

    private bool NeedsEnd(int start) => tokens[start].Type is RULE or RESURFACE || tokens[start + 1].Type is COLON or CALL_OPEN;

    private string FormOf(int start) => tokens[start].Type switch
    {
        RULE => RuleForm,
        RESURFACE when tokens[start + 1].Type is not (COLON or CALL_OPEN) => "Write: resurface;",
        _ when NeedsEnd(start) => "A macro is written 'name(a, b): condition;', and a stage is run by 'name(1, 2);'.",
        STATE => "Write, say: state moss, age: int, kind: {soil, tree}",
        PARAM => "Write, say: param growth = 0.4 in 0..1",
        GRID => "Write, say: grid 256, 64, 256 wrap x z",
        SKIN => "Write, say: skin 5",
        TABLE => "Write, say: table t(2, 2) = [1, 2, 3, 4]",
        IMAGE => "Write, say: image palette = \"palette.png\"",
        INPUT => "Write, say: input other = \"rock.obj\"",
        USE => "Write, say: use std.caves, or use \"lib.ca\"",
        STAGE => "Write, say: stage grow(rounds) { … }",
        REPEAT => "Write, say: repeat 10 until stable { … }",
        WHERE => WhereForm,
        FOR => "Write, say: for d in sides { … }",
        _ => $"Write: {tokens[start].Text} {{ … }}",
    };

    private bool Report(DiagnosticCode code, IToken token, string message)
    {
        diagnostics.Report(code, token.SpanOf(source), message);
        return true;
    }

    private void ReportAfter(DiagnosticCode code, CommonToken token, string message) =>
        diagnostics.Report(code, new SourceSpan(source, token.StopIndex + 1, token.StopIndex + 1), message);
}
