using Antlr4.Runtime;
using CaLang.Binding;
using CaLang.Binding.Builtins;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Editing;

/// <summary>One file as an editor sees it: its tokens, its comments, and what each name means, mistakes or not.</summary>
internal sealed class Outline
{
    private readonly LoadedFile file;
    private readonly SiteScanner sites;
    private readonly List<CommonToken> written;

    public Outline(LoadedFile file)
    {
        this.file = file;
        written = TokenRefiner.Lex(Source);
        Tokens = TokenRefiner.Refine(Source, new DiagnosticBag()) ?? [written[^1]];
        sites = new SiteScanner(file, Tokens);
        Names = [.. Enumerable.Range(0, Tokens.Count).Select(NameOf).OfType<NameUse>()];
        Comments = written.Where(token => token.Type == COMMENT && token.Text[1] == '/')
            .Select(token => token.SpanOf(Source)).ToDictionary(comment => comment.Line);
    }

    public SourceText Source => file.Source;

    /// <summary>The parser's tokens, ending with EOF.</summary>
    public List<CommonToken> Tokens { get; }

    /// <summary>Every name that means something, in order.</summary>
    public List<NameUse> Names { get; }

    /// <summary>The <c>//</c> comments, by line.</summary>
    public Dictionary<int, SourceSpan> Comments { get; }

    /// <summary>The name that the cursor is in, or touches.</summary>
    public NameUse? NameAt(int offset) => Names.FindLast(name => name.Span.Start <= offset && offset <= name.Span.End);

    /// <summary>Null in a comment or in quotes.</summary>
    public Site? SiteAt(int offset)
    {
        if (written.FindLast(token => token.StartIndex < offset) is { } last && Encloses(last, offset))
            return null;
        int index = Tokens.FindIndex(token => token.Type == TokenConstants.EOF || offset <= token.StopIndex + (token.IsName() ? 1 : 0));
        return Tokens[index].IsName() && Tokens[index].StartIndex < offset ? sites.At[index] : sites.Before[index];
    }

    /// <summary>What a token means: the binder's answer or, where it never came, that of the scope.</summary>
    public NameUse? NameOf(int index)
    {
        SourceSpan span = Tokens[index].SpanOf(Source);

        // With a parameter called x, -x is its negative.
        if (Tokens[index].Type == DIRECTION)
            span = span with { Start = span.Start + 1 };
        else if (!Tokens[index].IsName())
            return null;
        Symbol? bound = file.Context.Program.References.GetValueOrDefault(span);
        Symbol? inScope = sites.Locals.GetValueOrDefault(index) ?? (Tokens[index].IsName() || bound is not null ? Find(index, span) : null);
        bool scopeKnowsBetter = bound is null || IsBroken(bound) || (inScope is LocalSymbol && inScope.Declared == bound.Declared);
        Symbol? symbol = scopeKnowsBetter ? inScope ?? bound : bound;
        return symbol is null ? null : new NameUse(span, symbol);
    }

    /// <summary>The parameter that is declared at a name, if one is.</summary>
    public ParameterSyntax? ParameterAt(SourceSpan name) => sites.Declarations.Values.OfType<DefinitionSyntax>()
        .SelectMany(definition => definition.Signature).FirstOrDefault(parameter => parameter.Name.Span == name);

    /// <summary>The name that an argument is given under, if it has one.</summary>
    public string? ArgumentNameAt(int first) =>
        Tokens[first].IsName() && Tokens[first + 1].Type == COLON ? Tokens[first].Text : null;

    /// <summary>The parameters of the macro or the stage that is called; none for anything else.</summary>
    public IEnumerable<Symbol> ParametersOf(OpenCall call) =>
        (NameOf(call.Callee)?.Symbol as DeclaredSymbol)?.Parameters.Select(name => new LocalSymbol(name, "a parameter")) ?? [];

    private static bool IsBroken(Symbol? symbol) => symbol is DeclaredSymbol { Syntax: BrokenDeclarationSyntax };

    private static bool Encloses(CommonToken token, int offset) => token.Type switch
    {
        UNCLOSED_COMMENT or UNCLOSED_STRING => offset <= token.StopIndex + 1,
        COMMENT when token.Text[1] == '/' => offset <= token.StopIndex + 1,
        COMMENT or STRING => offset <= token.StopIndex,
        _ => false,
    };

    private Symbol? Find(int index, SourceSpan name)
    {
        (Site site, bool isCalled) = (sites.At[index], Tokens[index + 1].Type == CALL_OPEN);
        if (site.Role is not { } role)
            return site.Scope.Find(name.Text) is { } declared && declared.Declared == name ? declared : null;
        if (site.Call is { IsAtStart: true } call && ArgumentNameAt(index) is not null)
            return ParametersOf(call).FirstOrDefault(parameter => parameter.Name == name.Text);
        if (role == BuiltinRole.Statement && !isCalled && Tokens[index].Type != RESURFACE)
            return null;

        // The parser takes an unfinished call of a stage for a broken macro, which hides the stage.
        Symbol? symbol = role == BuiltinRole.Statement ? site.Scope.FindToRun(name.Text) : site.Scope.Find(name.Text);
        if (role == BuiltinRole.Statement && IsBroken(symbol))
            symbol = site.Scope.Visible.FirstOrDefault(other => other.Name == name.Text && !IsBroken(other));

        // A plain value cannot be called, so `param noise` leaves noise(8) a built-in.
        bool isPlain = symbol is ConstantSymbol or DeclaredSymbol { Syntax: ParamSyntax }
            || (symbol is StateSymbol && role != BuiltinRole.Value);
        Builtin? builtin = Catalogue.Find(name.Text, role) ?? Catalogue.Find(name.Text, BuiltinRole.Value);
        return isCalled && isPlain ? builtin ?? symbol : symbol ?? builtin;
    }
}
