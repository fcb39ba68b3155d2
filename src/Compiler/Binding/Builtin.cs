using CaLang.Ir;

namespace CaLang.Binding;

/// <summary>Where a built-in can stand. One name may have a meaning in several places.</summary>
internal enum BuiltinRole { Value, Modifier, Statement }

/// <summary>A name that the language provides: how it is written, what it does, and how it lowers to the IR.</summary>
/// <param name="forms">The ways to write it, separated by " or ". The first starts with its name.</param>
/// <param name="arity">How many arguments it can take.</param>
/// <param name="summary">One sentence, for an editor and the reference.</param>
internal sealed class Builtin(string forms, (int Fewest, int Most) arity, string summary) : Symbol(NameIn(forms), null)
{
    public string[] Forms => forms.Split(" or ");

    public (int Fewest, int Most) Arity { get; } = arity;

    public string Summary { get; } = summary;

    public Func<Call, Value>? Evaluate { get; init; }

    public Action<Call, WriteBuilder>? Modify { get; init; }

    public Func<Call, Pass>? Run { get; init; }

    public BuiltinRole Role => Evaluate is not null ? BuiltinRole.Value : Modify is not null ? BuiltinRole.Modifier : BuiltinRole.Statement;

    public override string Described => "a built-in";

    /// <summary>A test or a value with no arguments.</summary>
    public static Builtin Plain(string name, string summary, Func<Call, Value> evaluate) =>
        new(name, (0, 0), summary) { Evaluate = evaluate };

    /// <summary>A number that a cell has. With arguments it is a test, as a state is.</summary>
    public static Builtin Reading(string name, string summary, Func<Context, NumberValue> read) =>
        new($"{name} or {name}(value) or {name}(value, tolerance)", (0, 2), summary)
        {
            Evaluate = call => Readings.TestNumber(call, read(call.Context)),
        };

    private static string NameIn(string forms) => forms.AsSpan().IndexOfAny('(', ' ', '{') is var end and >= 0 ? forms[..end] : forms;
}
