using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>
/// Expressions as straight-line code over registers, each of which holds a value for a whole <see cref="Batch"/> of cells.
/// </summary>
internal sealed unsafe class LaneProgram
{
    private readonly RunState run;
    private readonly LinkCache links;
    private readonly Instruction[] instructions;

    // Null unless every value depends only on what the cell itself holds.
    private readonly StoredChannel[]? ownChannels;

    /// <param name="roots">What to evaluate.</param>
    /// <param name="run">The run.</param>
    /// <param name="links">The run's links.</param>
    /// <param name="countOf">Gives a reduction on bit planes, if it can. Null unless the lanes will be the tile's own cells.</param>
    public LaneProgram(Expr[] roots, RunState run, LinkCache links, Func<Reduce, SlicedNumber?>? countOf)
    {
        (this.run, this.links) = (run, links);
        run.Cancellation.ThrowIfCancellationRequested();

        // Leaves come first, sorted by place, so that each place is found once and needs room only until the next.
        List<Expr> all = ExprWalk.Of(roots, intoShapes: false);
        bool LooksAway(Expr expr) => expr is Load or Position or Draw && expr.PlaceOf() != Place.Here;
        all = [.. all.Where(LooksAway).GroupBy(ExprWalk.PlaceOf).SelectMany(group => group), .. all.Where(expr => !LooksAway(expr))];
        (instructions, Results, RegisterCount) = Allocate(all, roots, expr => expr is not Reduce reduce ? null
            : (object?)countOf?.Invoke(reduce) ?? new LaneReduction(reduce, run, links));

        IsLocal = Array.TrueForAll(instructions, step => step.Place == Place.Here && step.Helper is not LaneReduction);
        if (IsLocal && all.TrueForAll(expr => expr is not (Position or Draw or Reduce)))
            ownChannels = [.. all.OfType<Load>().SelectMany(load => run.StorageOf(load.Field)).Distinct()];
        Cost = (int)Math.Min(1 << 20, instructions.Sum(step =>
            step.Helper is LaneReduction reduction ? reduction.Cost : 1L + LaneMoves.CostOf(step.Place)));
    }

    private enum Kind { Constant, Uniform, ShapeOffset, Outer, Load, Position, Draw, Lookup, Apply, Count, Reduce }

    /// <summary>The register of each root.</summary>
    public int[] Results { get; }

    public int RegisterCount { get; }

    /// <inheritdoc cref="SlicedNumber.Cost"/>
    public int Cost { get; }

    /// <summary>Whether it reads no other cell lane by lane.</summary>
    public bool IsLocal { get; }

    /// <summary>Whether every cell of the tile is sure to give the same results.</summary>
    [MethodImpl(Bits.Hot)]
    public bool IsUniformOver(int tile)
    {
        foreach (StoredChannel channel in ownChannels ?? [])
        {
            if (!channel.IsUniform(tile))
                return false;
        }

        return ownChannels is not null;
    }

    [MethodImpl(Bits.Hot)]
    public void Run(in Tile tile, LaneCells* origin, in ShapeVisit visit, Floats* registers)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        LaneCells* moved = scratch.Take<LaneCells>(1);
        Place movedTo = Place.Here;
        int vectors = origin->Vectors;
        foreach (Instruction step in instructions)
        {
            Floats* result = registers + step.Result * Batch.Vectors;
            LaneCells* cells = step.Place == Place.Here ? origin : moved;
            if (cells == moved && movedTo != step.Place)
                links.Move(moved, origin, movedTo = step.Place, scratch);
            switch (step.Kind)
            {
                case Kind.Apply:
                    LaneMath.Apply(Unsafe.As<Apply>(step.Expr).Op, registers, step.Operands, result, vectors);
                    break;
                case Kind.Constant:
                    LaneMath.Fill(result, Unsafe.As<Constant>(step.Expr).Value, vectors);
                    break;
                case Kind.Uniform:
                    LaneMath.Fill(result, run.ValueOf((Uniform)step.Expr), vectors);
                    break;
                case Kind.ShapeOffset:
                    LaneMath.Fill(result, visit.Offset[((ShapeOffset)step.Expr).Axis], vectors);
                    break;
                case Kind.Outer:
                    new Span<Floats>(visit.Outer(((OuterValue)step.Expr).Index), vectors).CopyTo(new Span<Floats>(result, vectors));
                    break;
                case Kind.Load:
                    LaneLoads.Load(run, ((Load)step.Expr).Field, cells, result);
                    break;
                case Kind.Position:
                    LaneLoads.Position(((Position)step.Expr).Axis, run.Volume.Space.Min[((Position)step.Expr).Axis], cells, result);
                    break;
                case Kind.Draw:
                    LaneLoads.Draw(run.DrawKey(((Draw)step.Expr).Site), run.Volume.Space.Min, cells, result);
                    break;
                case Kind.Lookup:
                    NumberTable table = run.Tables[((Lookup)step.Expr).Table];
                    float* columns = (float*)(registers + step.Operands[0] * Batch.Vectors),
                        rows = (float*)(registers + step.Operands[1] * Batch.Vectors);
                    for (int lane = 0; lane < 16 * vectors; lane++)
                        ((float*)result)[lane] = table.At(columns[lane], rows[lane]);
                    break;
                case Kind.Count:
                    LaneLoads.Extract((SlicedNumber)step.Helper!, tile, origin, result);
                    break;
                default:
                    ((LaneReduction)step.Helper!).Run(tile, origin, registers, step.Operands, result);
                    break;
            }
        }

        scratch.Top = top;
    }

    // A register is free again once the last reader of its value has run.
    private static (Instruction[], int[] Results, int Registers) Allocate(List<Expr> order, Expr[] roots, Func<Expr, object?> helperOf)
    {
        var lastReader = new Dictionary<Expr, Expr?>();
        foreach (Expr expr in order)
        {
            foreach (Expr operand in expr.OwnOperands())
                lastReader[operand] = expr;
        }

        foreach (Expr root in roots)
            lastReader[root] = null;

        var registers = new Dictionary<Expr, int>();
        var free = new Stack<int>();
        var instructions = new List<Instruction>();
        int count = 0;
        foreach (Expr expr in order)
        {
            registers[expr] = free.TryPop(out int register) ? register : count++;
            object? helper = helperOf(expr);
            Kind kind = expr switch
            {
                Constant => Kind.Constant,
                Uniform => Kind.Uniform,
                ShapeOffset => Kind.ShapeOffset,
                OuterValue => Kind.Outer,
                Load => Kind.Load,
                Position => Kind.Position,
                Draw => Kind.Draw,
                Lookup => Kind.Lookup,
                Apply => Kind.Apply,
                _ => helper is SlicedNumber ? Kind.Count : Kind.Reduce,
            };
            Expr[] operands = expr.OwnOperands();
            instructions.Add(new Instruction(
                kind, expr, expr is Reduce ? Place.Here : expr.PlaceOf(), registers[expr],
                Array.ConvertAll(operands, operand => registers[operand]), helper));
            foreach (Expr operand in operands.Distinct().Where(operand => lastReader[operand] == expr))
                free.Push(registers[operand]);
        }

        return ([.. instructions], Array.ConvertAll(roots, root => registers[root]), count);
    }

    private sealed record Instruction(Kind Kind, Expr Expr, Place Place, int Result, int[] Operands, object? Helper);
}
