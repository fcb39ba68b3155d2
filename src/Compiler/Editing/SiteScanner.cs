using Antlr4.Runtime;
using CaLang.Binding;
using CaLang.Syntax;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Editing;

/// <summary>
/// Finds the <see cref="Site"/> of every token from brackets and keywords alone. The parser drops a statement with a
/// mistake in it, and the statement being typed nearly always has one.
/// </summary>
internal sealed class SiteScanner
{
    // Kinds of statement besides those that a keyword starts.
    private const int Between = 0, Macro = COLON, StageCall = CALL_OPEN;

    private static readonly string[] BlockWords = ["Rule", "repeat", "for", "where", "first", "tangent", "world", "stage"];
    private static readonly string[] StageWords = [.. BlockWords, "state", "skin"];
    private static readonly string[] FileWords = [.. StageWords, "param", "grid", "table", "image", "input", "use"];
    private static readonly string[] GridWords = ["wrap", "outside", .. FileWords];

    private readonly LoadedFile file;
    private readonly List<CommonToken> tokens;
    private readonly Stack<Bracket> brackets = [];
    private Block block;

    public SiteScanner(LoadedFile file, List<CommonToken> tokens)
    {
        (this.file, this.tokens) = (file, tokens);
        Declarations = DeclarationsIn(file.Statements).DistinctBy(StartOfName).ToDictionary(StartOfName);
        block = new Block(null, file.Context.Scope);
        (Before, At) = (new Site[tokens.Count], new Site[tokens.Count]);
        for (int i = 0; i < tokens.Count; i++)
        {
            Before[i] = SiteOf(i);
            if (block.Kind != Between && StartsAfresh(i))
                EndStatement();
            At[i] = SiteOf(i);
            Read(i);
        }
    }

    /// <summary>For each token, the site of the space before it.</summary>
    public Site[] Before { get; }

    /// <summary>The site of each token, which differs where it starts a statement after an unfinished one.</summary>
    public Site[] At { get; }

    /// <summary>The tokens that declare something inside a block or a macro.</summary>
    public Dictionary<int, Symbol> Locals { get; } = [];

    /// <summary>Every declaration that parsed, by where its name starts.</summary>
    public Dictionary<int, DeclarationSyntax> Declarations { get; }

    private static int StartOfName(DeclarationSyntax declaration) => declaration.Name.Span.Start;

    private static IEnumerable<DeclarationSyntax> DeclarationsIn(IReadOnlyList<StatementSyntax> statements) =>
        statements.OfType<DeclarationSyntax>().Concat(statements.SelectMany(statement => DeclarationsIn(statement switch
        {
            StageSyntax stage => stage.Body,
            RepeatSyntax repeat => repeat.Body,
            ForSyntax loop => loop.Body,
            WhereSyntax where => where.Body,
            BlockSyntax inner => inner.Body,
            _ => [],
        })));

    private int TypeAt(int i) => i >= 0 && i < tokens.Count ? tokens[i].Type : TokenConstants.EOF;

    private bool IsName(int i) => i < tokens.Count && tokens[i].IsName();

    private bool StartsAfresh(int i) =>
        (TypeAt(i - 1) != COMMA && StatementRecovery.ClearlyStartsStatement(tokens, i))
        || (block.Kind != STATE && i > block.Start + 1 && IsMacroHead(i) && !NamesArgument(i))
        || (IsName(i) && HasDeclared(i) && !(block.Kind == GRID && TypeAt(i) is WRAP or OUTSIDE or AXIS))
        || tokens[i].Type is PARAM or USE or REPEAT or FOR;

    /// <summary>Whether a declaration, which needs no semicolon, could end before this token.</summary>
    private bool HasDeclared(int i) => FollowsValue(i) && block.Kind switch
    {
        STATE or SKIN => true,
        GRID => TypeAt(i - 1) != OUTSIDE,
        USE => TypeAt(i - 1) == STRING || i > block.Start + 2,
        PARAM or TABLE or IMAGE or INPUT => i > block.Start + 2,
        _ => false,
    };

    private bool FollowsValue(int i) => brackets.Count == 0 && i > block.Start + 1
        && (IsName(i - 1) || TypeAt(i - 1) is NUMBER or STRING or DIRECTION or CLOSE or CLOSE_BRACE or CLOSE_SQUARE);

    private bool IsMacroHead(int i) =>
        IsName(i) && (TypeAt(i + 1) == COLON || (EndOfParameters(i) is var end && TypeAt(end) == CLOSE && TypeAt(end + 1) == COLON));

    private bool NamesArgument(int i) => TypeAt(i + 1) == COLON && brackets.TryPeek(out Bracket? inner) && inner.ItemStart == i;

    /// <summary>The closing bracket or, if that is missing, the first token that cannot be among the parameters.</summary>
    private int EndOfParameters(int name)
    {
        int end = name + 1;
        if (TypeAt(end) != CALL_OPEN)
            return name;
        for (int depth = 1; ;)
        {
            int type = TypeAt(++end);
            depth += type is OPEN or CALL_OPEN ? 1 : type == CLOSE ? -1 : 0;
            if (depth == 0 || type is COLON or SEMICOLON or OPEN_BRACE or CLOSE_BRACE or RULE or TokenConstants.EOF)
                return end;
        }
    }

    /// <summary>Whether a new parameter's name belongs here, as against a default or a range.</summary>
    private bool StartsParameter(int i) => i <= block.HeadEnd && brackets.Count == 1 && brackets.Peek().ItemStart == i;

    private Site SiteOf(int i)
    {
        Bracket? call = brackets.FirstOrDefault(bracket => TypeAt(bracket.Open) == CALL_OPEN);
        (BuiltinRole? Role, IReadOnlyList<string> Words) expected = (block.Kind, TypeAt(i - 1)) switch
        {
            (Between, _) => (BuiltinRole.Statement, block.Words),
            _ when HasDeclared(i) => (BuiltinRole.Statement, block.Kind == GRID ? GridWords : block.Words),
            (Macro or STAGE, _) when i <= block.HeadEnd && brackets.Count > 0 && !StartsParameter(i) => (BuiltinRole.Value, []),
            (USE, USE) => (null, [.. StandardLibrary.Modules]),
            (USE, DOT) => (null, [.. StandardLibrary.Modules.Select(module => module[(module.IndexOf('.') + 1)..])]),
            (_, DOT) => (null, [.. ColourParts.Letters.Select(letter => letter.ToString())]),
            (STATE, COLON) => (null, ["int", "bool"]),
            (GRID, OUTSIDE) => (null, ["on", "off"]),
            (REPEAT, UNTIL) => (null, ["stable", "edge"]),
            (REPEAT, _) when FollowsValue(i) => (null, ["until"]),
            (FOR, _) when i == block.Start + 2 => (null, ["in"]),
            (STATE or STAGE or USE or IMAGE or INPUT, _) => (null, []),
            (PARAM or TABLE or FOR, _) when i == block.Start + 1 => (null, []),
            (Macro, _) when i <= block.HeadEnd => (null, []),
            _ => (brackets.TryPeek(out Bracket? inner) ? inner.Role : block.Role, []),
        };
        return new Site(
            expected.Role, expected.Words, block.InStatement,
            call is null ? null : new OpenCall(call.Open - 1, call.Commas, call.ItemStart, IsAtStart: call.ItemStart == i));
    }

    private void Read(int i)
    {
        if (block.Kind == Between)
            StartStatement(i);
        if (block.Kind is Macro or STAGE && i < block.HeadEnd && StartsParameter(i))
            DeclareLocal(i, "a parameter");
        if (block.Kind == STATE && block.IsStage && Declarations.GetValueOrDefault(tokens[i].StartIndex) is StateSyntax state)
            block.Scope.TryAdd(Locals[i] = StateSymbol.Of(state, isPrivate: true));
        brackets.TryPeek(out Bracket? inner);
        switch (tokens[i].Type)
        {
            case OPEN_BRACE when TypeAt(i - 1) == CONDITION_END:
            case OPEN_BRACE when inner is null && TypeAt(i - 1) != IN && block.Kind is REPEAT or FOR or STAGE or FIRST or TANGENT or WORLD:
                OpenBlock();
                break;
            case OPEN or OPEN_BRACE:
                brackets.Push(new Bracket(i, inner?.Role ?? block.Role));
                break;
            case CALL_OPEN or OPEN_SQUARE:
                brackets.Push(new Bracket(i, BuiltinRole.Value));
                break;
            case CLOSE or CLOSE_SQUARE when inner is not null && TypeAt(inner.Open) != OPEN_BRACE:
                brackets.Pop();
                break;
            case CLOSE_BRACE:
                CloseBrace();
                break;
            case COMMA when inner is not null:
                (inner.Commas, inner.ItemStart) = (inner.Commas + 1, i + 1);
                break;
            case HASH or ARROW:
                brackets.Clear();
                block.Role = tokens[i].Type == ARROW ? BuiltinRole.Modifier : BuiltinRole.Value;
                break;
            case SEMICOLON:
            case PERCENT when inner is null:
                EndStatement();
                break;
        }
    }

    private void StartStatement(int i)
    {
        block.Start = i;
        block.Role = BuiltinRole.Value;
        block.Kind = IsMacroHead(i) ? Macro : IsName(i) && TypeAt(i + 1) == CALL_OPEN ? StageCall : tokens[i].Type;
        if (block.Kind is not (Macro or STAGE))
            return;

        int name = block.Kind == STAGE ? i + 1 : i;
        if (block.Outer is not null && IsName(name) && Declarations.TryGetValue(tokens[name].StartIndex, out DeclarationSyntax? nested))
            block.Scope.TryAdd(Locals[name] = new DeclaredSymbol(nested, block.Scope));
        block.InStatement = new Scope(block.Scope);
        block.HeadEnd = EndOfParameters(name);
    }

    private void DeclareLocal(int i, string described)
    {
        if (IsName(i))
            block.InStatement.TryAdd(Locals[i] = new LocalSymbol(new NameSyntax(tokens[i].SpanOf(file.Source), tokens[i].Text), described));
    }

    private void OpenBlock()
    {
        if (block.Kind == FOR)
        {
            block.InStatement = new Scope(block.Scope);
            DeclareLocal(block.Start + 1, "the variable of a for");
        }

        brackets.Clear();
        block = new Block(block, new Scope(block.InStatement));
    }

    private void CloseBrace()
    {
        while (brackets.TryPop(out Bracket? bracket))
        {
            if (TypeAt(bracket.Open) == OPEN_BRACE)
                return;
        }

        block = block.Outer ?? block;
        EndStatement();
    }

    private void EndStatement()
    {
        brackets.Clear();
        (block.Kind, block.InStatement) = (Between, block.Scope);
    }

    private sealed record Bracket(int Open, BuiltinRole Role)
    {
        public int Commas { get; set; }

        /// <summary>The token after the bracket, or after its latest comma.</summary>
        public int ItemStart { get; set; } = Open + 1;
    }

    /// <summary>The file or a block, with the statement that is being read in it.</summary>
    private sealed class Block(Block? outer, Scope scope)
    {
        public Block? Outer { get; } = outer;

        public bool IsStage => Outer?.Kind == STAGE;

        /// <summary>The keywords that start its statements.</summary>
        public string[] Words => Outer is null ? FileWords : IsStage ? StageWords : BlockWords;

        public Scope Scope { get; } = scope;

        public Scope InStatement { get; set; } = scope;

        public int Kind { get; set; }

        public int Start { get; set; }

        public int HeadEnd { get; set; }

        public BuiltinRole Role { get; set; }
    }
}
