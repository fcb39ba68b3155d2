namespace CaLang.Ir;

/// <summary>Makes expressions: folds constants, simplifies without changing any bit, and gives equal ones as one object.</summary>
internal sealed class IrBuilder
{
    private readonly Dictionary<Key, Expr> made = [];

    public IrBuilder() => (False, True) = (Number(0), Number(1));

    /// <summary>Goes on from where another stands, and leaves that one as it is.</summary>
    public IrBuilder(IrBuilder start) => (made, False, True) = (new(start.made), start.False, start.True);

    public Expr False { get; }

    public Expr True { get; }

    public int Count => made.Count;

    public Expr Number(float value)
    {
        value = Numerics.Tame(value);
        return Intern(new Key(value, []), new Constant(value));
    }

    public Expr Load(Field field, Place place) => Intern(new Key((field, place), []), new Load(field, place));

    public Expr Position(int axis, Place place) => Intern(new Key((nameof(Position), axis, place), []), new Position(axis, place));

    public Expr Draw(int site, Place place) => Intern(new Key((nameof(Draw), site, place), []), new Draw(site, place));

    public Expr Uniform(UniformKind kind, int index = 0) => Intern(new Key((kind, index), []), new Uniform(kind, index));

    public Expr ShapeOffset(int axis) => Intern(new Key(axis, []), new ShapeOffset(axis));

    public Expr OuterValue(int index) => Intern(new Key((nameof(OuterValue), index), []), new OuterValue(index));

    public Expr Lookup(int table, Expr column, Expr row) => Intern(new Key(table, [column, row]), new Lookup(table, column, row));

    public Expr Reduce(Reduction reduction, Shape shape, Place centre, bool isTangent, Expr filter, Expr value, Expr[]? outer = null)
    {
        if (filter == False || value == False || shape.Offsets.Length == 0)
            return False;
        var reduce = new Reduce(reduction, shape, centre, isTangent, filter, value, outer ?? [False]);
        return Intern(new Key((reduction, shape, centre, isTangent), reduce.Operands), reduce);
    }

    public Expr Add(Expr a, Expr b) => a == False ? b : b == False ? a : Apply(Op.Add, a, b);

    public Expr Subtract(Expr a, Expr b) => b == False ? a : a == b ? False : Apply(Op.Subtract, a, b);

    public Expr Multiply(Expr a, Expr b) => a == False || b == False ? False : a == True ? b : b == True ? a : Apply(Op.Multiply, a, b);

    public Expr Divide(Expr a, Expr b) => b == True ? a : Apply(Op.Divide, a, b);

    public Expr Min(Expr a, Expr b) => a == b ? a : Apply(Op.Min, a, b);

    public Expr Max(Expr a, Expr b) => a == b ? a : Apply(Op.Max, a, b);

    public Expr Floor(Expr a) => a is Apply { Op: Op.Floor } ? a : Apply(Op.Floor, a);

    public Expr Abs(Expr a) => Apply(Op.Abs, a);

    public Expr Less(Expr a, Expr b) => a == b ? False : Apply(Op.Less, a, b);

    public Expr LessOrEqual(Expr a, Expr b) => a == b ? True : Apply(Op.LessOrEqual, a, b);

    public Expr Equal(Expr a, Expr b) => a == b ? True : a is Constant ? Apply(Op.Equal, b, a) : Apply(Op.Equal, a, b);

    public Expr Not(Expr a) => a is Apply { Op: Op.Not } ? a.Operands[0] : Apply(Op.Not, a);

    public Expr NotZero(Expr a) => Not(Equal(a, False));

    public Expr And(params IEnumerable<Expr> terms) => Junction(Op.And, terms, decisive: False, neutral: True);

    public Expr Or(params IEnumerable<Expr> terms) => Junction(Op.Or, terms, decisive: True, neutral: False);

    public Expr Select(Expr condition, Expr yes, Expr no) =>
        condition is Constant ? (condition == True ? yes : no)
        : yes == no ? yes
        : yes == True && no == False ? condition
        : Apply(Op.Select, condition, yes, no);

    public Expr Apply(Op op, params Expr[] operands) => Array.TrueForAll(operands, operand => operand is Constant)
        ? Number(Numerics.Evaluate(op, Array.ConvertAll(operands, operand => ((Constant)operand).Value)))
        : Intern(new Key(op, operands), new Apply(op, operands));

    private Expr Junction(Op op, IEnumerable<Expr> terms, Expr decisive, Expr neutral)
    {
        var seen = new HashSet<Expr> { neutral };
        Expr[] flat = [.. terms.SelectMany(term => term is Apply inner && inner.Op == op ? inner.Operands : [term]).Where(seen.Add)];
        if (seen.Contains(decisive) || flat.Any(term => term is Apply { Op: Op.Not } && seen.Contains(term.Operands[0])))
            return decisive;
        return flat.Length switch { 0 => neutral, 1 => flat[0], _ => Apply(op, flat) };
    }

    private Expr Intern(Key key, Expr fresh)
    {
        fresh.Id = made.Count;
        return made.TryAdd(key, fresh) ? fresh : made[key];
    }

    private sealed record Key(object Detail, Expr[] Operands)
    {
        public bool Equals(Key? other) =>
            other is not null && Detail.Equals(other.Detail) && Operands.AsSpan().SequenceEqual(other.Operands);

        public override int GetHashCode()
        {
            int hash = Detail.GetHashCode();
            foreach (Expr operand in Operands)
                hash = HashCode.Combine(hash, operand.Id);
            return hash;
        }
    }
}
