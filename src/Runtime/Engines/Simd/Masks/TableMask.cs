using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using static CaLang.Runtime.Engines.Simd.Masks.DecisionDiagram;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>Any condition on a few small numbers.</summary>
internal sealed unsafe class TableMask : Mask
{
    private readonly DecisionDiagram diagram;
    private readonly Node root;

    /// <param name="numbers">One for each leaf of the formula.</param>
    /// <param name="formula">The condition.</param>
    public TableMask(SlicedNumber[] numbers, Formula formula)
    {
        diagram = new DecisionDiagram(numbers, values => formula.Evaluate(values) != 0);
        root = diagram.Nodes[diagram.Roots[0]];
    }

    public override int Cost => diagram.Cost;

    /// <summary>The bit that alone decides the condition, if one does and the condition holds where it is set.</summary>
    public int? OnlyBit => root is { Bit: >= 0, IfClear: Never, IfSet: Always } ? root.Bit : null;

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        Rows** bits = diagram.Fetch(tile);
        bool isOneBit = root is { Bit: >= 0, IfClear: <= Always, IfSet: <= Always };
        Rows* page = isOneBit ? bits[root.Bit] : diagram.Evaluate(bits, scratch)[diagram.Roots[0]];
        wanted ^= isOneBit && root.IfSet == Never;
        bool anyLeft = page == Bits.Zeros ? !wanted : page == Bits.Ones ? wanted : Bits.Keep(cells, page, wanted);
        scratch.Top = top;
        return anyLeft;
    }
}
