using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>
/// Truths about a few small numbers. Each is tried on every value in advance, and the answers are folded into a reduced
/// binary decision diagram (Bryant, 1986), each of whose nodes is one select on a page.
/// </summary>
internal sealed unsafe class DecisionDiagram
{
    public const int Never = 0;
    public const int Always = 1;

    /// <summary>The most bits that several numbers may have together. A single count needs few nodes however wide it is.</summary>
    public const int MostBits = 12;

    private readonly SlicedNumber[] numbers;
    private readonly int width;

    /// <param name="numbers">What the truths depend on.</param>
    /// <param name="truths">Each takes a value for every number.</param>
    public DecisionDiagram(SlicedNumber[] numbers, params Func<float[], bool>[] truths)
    {
        (this.numbers, width) = (numbers, numbers.Sum(number => number.Width));
        List<Node> nodes = [new Node(-1, Never, Never), new Node(-1, Always, Always)];
        var made = new Dictionary<Node, int>();
        float[] values = new float[numbers.Length];
        Roots = Array.ConvertAll(truths, truth => Build(truth, width - 1, 0));
        Nodes = [.. nodes];

        int Build(Func<float[], bool> truth, int bit, int higherBits)
        {
            if (bit < 0)
            {
                for (int i = 0; i < numbers.Length; higherBits >>= numbers[i++].Width)
                    values[i] = Math.Min(higherBits & ((1 << numbers[i].Width) - 1), numbers[i].Largest);
                return truth(values) ? Always : Never;
            }

            var node = new Node(bit, Build(truth, bit - 1, higherBits), Build(truth, bit - 1, higherBits | (1 << bit)));
            if (node.IfClear == node.IfSet)
                return node.IfSet;
            if (made.TryAdd(node, nodes.Count))
                nodes.Add(node);
            return made[node];
        }
    }

    /// <summary>A node's branches come before it.</summary>
    public Node[] Nodes { get; }

    /// <summary>The node of each truth.</summary>
    public int[] Roots { get; }

    /// <inheritdoc cref="Mask.Cost"/>
    public int Cost => numbers.Sum(number => number.Cost) + Nodes.Length / 4;

    /// <summary>The page of each bit of the numbers, in the worker's scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows** Fetch(in Tile tile)
    {
        Rows** bits = (Rows**)tile.Worker.Scratch.Take<nint>(width);
        for (int i = 0, next = 0; i < numbers.Length; next += numbers[i++].Width)
            numbers[i].Fetch(tile, bits + next);
        return bits;
    }

    /// <summary>The page of each node.</summary>
    [MethodImpl(Bits.Hot)]
    public Rows** Evaluate(Rows** bits, Arena scratch)
    {
        Node[] nodes = Nodes;
        Rows** results = (Rows**)scratch.Take<nint>(nodes.Length);
        Rows* zeros = results[Never] = Bits.Zeros, ones = results[Always] = Bits.Ones;
        Rows* page = scratch.Take<Rows>(nodes.Length * Bits.Vectors);
        for (int i = Always + 1; i < nodes.Length; i++, page += Bits.Vectors)
        {
            Node node = nodes[i];
            Rows* bit = bits[node.Bit], ifSet = results[node.IfSet], ifClear = results[node.IfClear];
            results[i] = bit == zeros || ifSet == ifClear ? ifClear : bit == ones ? ifSet : ifSet == ones && ifClear == zeros ? bit : page;
            if (results[i] != page)
                continue;
            SelectHalf(page, bit, ifSet, ifClear);
            SelectHalf(page + 4, bit + 4, ifSet + 4, ifClear + 4);
        }

        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SelectHalf(Rows* page, Rows* bit, Rows* ifSet, Rows* ifClear)
    {
        page[0] = Vector512.ConditionalSelect(bit[0], ifSet[0], ifClear[0]);
        page[1] = Vector512.ConditionalSelect(bit[1], ifSet[1], ifClear[1]);
        page[2] = Vector512.ConditionalSelect(bit[2], ifSet[2], ifClear[2]);
        page[3] = Vector512.ConditionalSelect(bit[3], ifSet[3], ifClear[3]);
    }

    internal sealed record Node(int Bit, int IfClear, int IfSet);
}
