using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>What an expression stands for, with its type.</summary>
internal abstract record Value
{
    /// <summary>The type, as it reads in a sentence: "a number".</summary>
    public abstract string Described { get; }

    public virtual IEnumerable<Expr> Parts => [];

    public bool IsConstant => Parts.All(part => part is Constant);

    public bool IsSameAs(Value other) => this is ColourValue ? Parts.SequenceEqual(other.Parts) : this == other;
}

/// <summary>Stands for a mistake that has been reported. It fits everywhere, so that one mistake is one message.</summary>
internal sealed record ErrorValue : Value
{
    public static ErrorValue Instance { get; } = new();

    public override string Described => "a mistake";
}

/// <summary>A value that is one expression in the IR.</summary>
internal abstract record ScalarValue(Expr Expr) : Value
{
    public override IEnumerable<Expr> Parts => [Expr];
}

internal sealed record TruthValue(Expr Expr) : ScalarValue(Expr)
{
    /// <summary>A bool state, which may also be compared with 0 and 1 as any other state may.</summary>
    public bool IsState { get; init; }

    public override string Described => "a condition";
}

internal sealed record NumberValue(Expr Expr) : ScalarValue(Expr)
{
    /// <summary>Read from a cell, so that it can stand alone as the test "is not 0".</summary>
    public bool IsReading { get; init; }

    /// <summary>Comparisons are false unless this holds: an off cell has no colour to compare.</summary>
    public Expr? Exists { get; init; }

    /// <summary>How far storage may have rounded it. Comparisons allow for that.</summary>
    public float Slack { get; init; }

    public bool IsHue { get; init; }

    public override string Described => "a number";
}

internal sealed record EnumValue(Expr Expr, EnumType Type) : ScalarValue(Expr)
{
    public override string Described => $"one of {{{string.Join(", ", Type.Members)}}}";
}

internal sealed record ColourValue(Expr[] Rgb) : Value
{
    /// <inheritdoc cref="NumberValue.Exists"/>
    public Expr? Exists { get; init; }

    public override string Described => "a colour";

    public override IEnumerable<Expr> Parts => Rgb;
}

internal sealed record DirectionValue(Int3 Offset) : Value
{
    public override string Described => "a direction";
}

internal sealed record TextValue(string Text) : Value
{
    public override string Described => "text";
}

internal sealed record ShapeValue(Shape Shape, bool FollowsFrame) : Value
{
    public override string Described => "a shape";
}

/// <summary>The members of an enum state. Two with the same members are the same type.</summary>
internal sealed record EnumType(IReadOnlyList<NameSyntax> Declared)
{
    public List<string> Members { get; } = [.. Declared.Select(member => member.Name)];

    public bool Equals(EnumType? other) => other is not null && Members.SequenceEqual(other.Members);

    public override int GetHashCode() => Members.Count;
}
