using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>What a name means.</summary>
/// <param name="name">The name.</param>
/// <param name="declared">Where it is declared; null for a built-in.</param>
internal abstract class Symbol(string name, SourceSpan? declared)
{
    protected Symbol(NameSyntax name) : this(name.Name, name.Span) { }

    public string Name { get; } = name;

    public SourceSpan? Declared { get; } = declared;

    /// <summary>What it is, as it reads in a sentence: "a state".</summary>
    public abstract string Described { get; }
}

internal enum StateType { Number, Int, Bool, Enum }

/// <summary>One file's view of a state. The storage is shared by name.</summary>
internal sealed class StateSymbol(string name, SourceSpan? declared, StateType type = StateType.Number, EnumType? members = null)
    : Symbol(name, declared)
{
    /// <summary>The state called <c>state</c>.</summary>
    public static StateSymbol Default { get; } = new("state", null);

    public static StateSymbol Selected { get; } = new("selected", null);

    public StateType Type { get; } = type;

    public EnumType? Members { get; } = members;

    /// <summary>Whether a stage declares it, so that each call has its own.</summary>
    public bool IsPrivate { get; init; }

    /// <summary>Its index, if it is private and has been given one.</summary>
    public int? Slot { get; set; }

    /// <summary>Equal for the symbols of one state, and for those of one declaration in a stage.</summary>
    public (string Name, SourceSpan? Declared) Identity => (Name, IsPrivate ? Declared : null);

    public override string Described => "a state";

    public static StateSymbol Of(StateSyntax state, bool isPrivate) => new(
        state.Name.Name, state.Name.Span,
        state.Members is not null ? StateType.Enum
            : state.Type?.Name switch { "int" => StateType.Int, "bool" => StateType.Bool, _ => StateType.Number },
        state.Members is null ? null : new EnumType(state.Members))
    {
        IsPrivate = isPrivate,
    };
}

/// <summary>A name for a value that is known as it is declared: an enum member, or the variable of a <c>for</c>.</summary>
internal sealed class ConstantSymbol(NameSyntax name, Value value) : Symbol(name)
{
    public Value Value { get; } = value;

    /// <summary>Whether <c>--set</c> gave it, in place of a stage's argument.</summary>
    public bool IsSetting { get; init; }

    /// <inheritdoc cref="Operand.IsScaled"/>
    public bool IsScaled { get; init; }

    public override string Described => Value.Described;
}

/// <summary>A parameter of a macro or a stage. It stands for the caller's words, read at whichever cell it is used.</summary>
internal sealed class ArgumentSymbol(NameSyntax name, ExpressionSyntax argument, Context caller) : Symbol(name)
{
    public ExpressionSyntax Argument { get; } = argument;

    public Context Caller { get; } = caller;

    /// <summary>Whether it is a stage's, and so may switch a rule off on purpose.</summary>
    public bool IsSetting { get; init; }

    public override string Described => "a parameter";
}

/// <summary>A declaration that is bound where it is used, in the scope where it was written.</summary>
internal sealed class DeclaredSymbol(DeclarationSyntax syntax, Scope scope) : Symbol(syntax.Name)
{
    private ILookup<string, int>? places;

    public DeclarationSyntax Syntax { get; } = syntax;

    public Scope Scope { get; } = scope;

    public IReadOnlyList<NameSyntax> Parameters => (Syntax as DefinitionSyntax)?.Parameters ?? [];

    public override string Described => Syntax switch
    {
        ParamSyntax => "a param",
        MacroSyntax { IsModifier: true } => "a modifier macro",
        MacroSyntax => "a macro",
        StageSyntax => "a stage",
        TableSyntax => "a table",
        ImageSyntax => "an image",
        InputSyntax => "an input",
        _ => "a mistake",
    };

    /// <summary>-1 if it has none of that name.</summary>
    public int IndexOfParameter(string name) =>
        (places ??= Parameters.Index().ToLookup(each => each.Item.Name, each => each.Index))[name].FirstOrDefault(-1);
}
