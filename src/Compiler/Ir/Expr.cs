namespace CaLang.Ir;

/// <summary>
/// A number computed for one cell from the volume as it was before the pass. Truth is 1 and falsehood 0.
/// <see cref="IrBuilder"/> makes equal expressions the same object, so they form a graph without cycles.
/// </summary>
internal abstract class Expr
{
    protected Expr(Expr[] operands, bool isVolatile = false)
    {
        Operands = operands;
        IsVolatile = isVolatile;
        foreach (Expr operand in operands)
        {
            Depth = Math.Max(Depth, operand.Depth + 1);
            IsVolatile |= operand.IsVolatile;
        }
    }

    /// <summary>Counts from 0 within a program; operands come first.</summary>
    public int Id { get; set; }

    public Expr[] Operands { get; }

    public int Depth { get; }

    /// <summary>Whether it can differ between two passes over the same cells.</summary>
    public bool IsVolatile { get; }
}

/// <summary>A cell, as an offset from the one being evaluated: along the world axes, or in that cell's tangent frame.</summary>
internal readonly record struct Place
{
    public Place(Int3 offset, bool isTangent) => (Offset, IsTangent) = (offset, isTangent && offset != default);

    public static Place Here => default;

    public Int3 Offset { get; }

    public bool IsTangent { get; }
}

/// <summary>Something that a cell holds.</summary>
/// <param name="Channel">Where it is kept. The colour of an off cell is unspecified; the binder never lets it show.</param>
/// <param name="Index">One of the channel's <see cref="Channel.Parts"/>, or an index into the program's states or materials.</param>
/// <param name="Volume">0 for the volume being run on, otherwise 1 + an index into the program's inputs.</param>
internal readonly record struct Field(Channel Channel, int Index = 0, int Volume = 0)
{
    public bool IsOn => Channel == Channel.On;

    public bool IsState => Channel == Channel.State;

    /// <summary>The field that stands for all the parts that are stored together with this one.</summary>
    public Field Whole => Channel.Parts.Length > 0 ? this with { Index = 0 } : this;
}

internal sealed class Constant(float value) : Expr([])
{
    public float Value { get; } = value;
}

internal sealed class Load(Field field, Place place) : Expr([])
{
    public Field Field { get; } = field;

    public Place Place { get; } = place;
}

/// <summary>One coordinate of a cell's position, after wrapping.</summary>
internal sealed class Position(int axis, Place place) : Expr([])
{
    public int Axis { get; } = axis;

    public Place Place { get; } = place;
}

/// <summary>From 0 up to 1: a hash of the seed, the pass, the site and a cell's position.</summary>
internal sealed class Draw(int site, Place place) : Expr([], isVolatile: true)
{
    /// <summary>Tells apart the draws of one pass.</summary>
    public int Site { get; } = site;

    public Place Place { get; } = place;
}

internal enum UniformKind
{
    /// <summary>The round of the repeat at this depth.</summary>
    Step,

    /// <summary>The starting box's first position along this axis.</summary>
    Start,

    /// <summary>The starting box's size along this axis.</summary>
    Size,

    /// <summary>A number made from the run's seed.</summary>
    Seed,

    /// <summary>1 if writes are confined to the selection.</summary>
    Confined,

    /// <summary>The width of this table.</summary>
    Columns,

    /// <summary>The height of this table.</summary>
    Rows,
}

/// <summary>A number that is the same for every cell of a pass, but is not known until the run.</summary>
internal sealed class Uniform(UniformKind kind, int index) : Expr([], isVolatile: kind == UniformKind.Step)
{
    public UniformKind Kind { get; } = kind;

    public int Index { get; } = index;
}

/// <summary>One coordinate of the offset that the innermost <see cref="Reduce"/> is at.</summary>
internal sealed class ShapeOffset(int axis) : Expr([])
{
    public int Axis { get; } = axis;
}

/// <summary>One of the innermost <see cref="Reduce"/>'s <see cref="Reduce.Outer"/> values: the same at every cell of its shape.</summary>
internal sealed class OuterValue(int index) : Expr([])
{
    public int Index { get; } = index;
}

/// <summary>Arithmetic or logic, as <see cref="Numerics"/> defines it.</summary>
internal sealed class Apply(Op op, Expr[] operands) : Expr(operands)
{
    public Op Op { get; } = op;
}

/// <summary>An entry of a table. The column and row are rounded down and kept inside it.</summary>
internal sealed class Lookup(int table, Expr column, Expr row) : Expr([column, row])
{
    public int Table { get; } = table;

    public Expr Column => Operands[0];

    public Expr Row => Operands[1];
}

internal enum Reduction
{
    /// <summary>1 if any cell passes.</summary>
    Any,

    /// <summary>Added in the shape's order.</summary>
    Sum,
    Min,
    Max,

    /// <summary>The most common value; the smallest on a tie.</summary>
    Mode,

    /// <summary>The value of the passing cell that <see cref="Reduce.Choice"/> counts to, from 0.</summary>
    Nth,
}

/// <summary>
/// Combines <see cref="Value"/> over the cells of a shape that pass <see cref="Filter"/>, or is 0 if none does.
/// Those two are evaluated at each cell of the shape, and their places count from there.
/// </summary>
internal sealed class Reduce(Reduction reduction, Shape shape, Place centre, bool isTangent, Expr filter, Expr value, Expr[] outer)
    : Expr([filter, value, .. outer])
{
    public Reduction Reduction { get; } = reduction;

    public Shape Shape { get; } = shape;

    public Place Centre { get; } = centre;

    /// <summary>Whether each offset adds to the centre's as a tangent move. Otherwise it is a world offset from the cell reached.</summary>
    public bool IsTangent { get; } = isTangent;

    public Expr Filter => Operands[0];

    public Expr Value => Operands[1];

    /// <summary>What is evaluated outside the shape: <see cref="Choice"/>, and then what <c>centre{…}</c> reads.</summary>
    public Expr[] Outer { get; } = outer;

    public Expr Choice => Outer[0];
}
