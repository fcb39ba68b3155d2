using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>
/// Any condition on a few small numbers. It is tried on every value in advance, and the answers are folded into a
/// reduced binary decision diagram (Bryant, 1986), each of whose nodes is one select on a page.
/// </summary>
internal sealed unsafe class TableMask : Mask
{
    private const int Never = 0;
    private const int Always = 1;

    private readonly SlicedNumber[] numbers;
    private readonly int width;
    private readonly Node[] nodes;
    private readonly int root;

    /// <param name="numbers">One for each leaf of the formula.</param>
    /// <param name="formula">The condition.</param>
    public TableMask(SlicedNumber[] numbers, Formula formula)
    {
        (this.numbers, width) = (numbers, numbers.Sum(number => number.Width));
        var made = new OrderedDictionary<Node, int> { [new Node(-1, Never, Never)] = Never, [new Node(-1, Always, Always)] = Always };
        float[] values = new float[numbers.Length];
        root = Build(width - 1, 0);
        nodes = [.. made.Keys];
        Cost = numbers.Sum(number => number.Cost) + nodes.Length / 4;

        int Build(int bit, int higherBits)
        {
            if (bit < 0)
            {
                for (int i = 0; i < numbers.Length; higherBits >>= numbers[i++].Width)
                    values[i] = Math.Min(higherBits & ((1 << numbers[i].Width) - 1), numbers[i].Largest);
                return formula.Evaluate(values) != 0 ? Always : Never;
            }

            var node = new Node(bit, Build(bit - 1, higherBits), Build(bit - 1, higherBits | (1 << bit)));
            return node.IfClear == node.IfSet ? node.IfSet : made.TryAdd(node, made.Count) ? made.Count - 1 : made[node];
        }
    }

    public override int Cost { get; }

    /// <summary>The bit that alone decides the condition, if one does and the condition holds where it is set.</summary>
    public int? OnlyBit => nodes[root] is { Bit: >= 0, IfClear: Never, IfSet: Always } node ? node.Bit : null;

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        Rows** bits = (Rows**)scratch.Take<nint>(width + nodes.Length);
        Rows** results = bits + width;
        for (int i = 0, next = 0; i < numbers.Length; next += numbers[i++].Width)
            numbers[i].Fetch(tile, bits + next);

        Rows* page;
        if (nodes[root] is { Bit: >= 0, IfClear: <= Always, IfSet: <= Always } only)
        {
            page = bits[only.Bit];
            wanted ^= only.IfSet == Never;
        }
        else
        {
            results[Never] = Bits.Zeros;
            results[Always] = Bits.Ones;
            for (int node = Always + 1; node < nodes.Length; node++)
                results[node] = Select(bits[nodes[node].Bit], results[nodes[node].IfSet], results[nodes[node].IfClear], scratch);
            page = results[root];
        }

        bool anyLeft = page == Bits.Zeros ? !wanted : page == Bits.Ones ? wanted : Bits.Keep(cells, page, wanted);
        scratch.Top = top;
        return anyLeft;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows* Select(Rows* bit, Rows* ifSet, Rows* ifClear, Arena scratch)
    {
        if (bit == Bits.Zeros || ifSet == ifClear)
            return ifClear;
        if (bit == Bits.Ones)
            return ifSet;
        if (ifSet == Bits.Ones && ifClear == Bits.Zeros)
            return bit;
        Rows* page = scratch.Page();
        for (int i = 0; i < Bits.Vectors; i++)
            page[i] = Vector512.ConditionalSelect(bit[i], ifSet[i], ifClear[i]);
        return page;
    }

    /// <summary>A node's branches come before it.</summary>
    private readonly record struct Node(int Bit, int IfClear, int IfSet);
}
