using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>
/// Counts the set bits under any shape with bit-sliced adders: first along each distinct row of the shape, then over
/// each distinct slice, then over the slices. Equal rows and slices are added once, which makes a box separable.
/// Bits of equal weight are compressed three to two, as in a Wallace tree.
/// </summary>
internal sealed unsafe class AdderNetwork
{
    private const int None = -1;

    private readonly Window window;
    private readonly bool onlyAny;
    private readonly List<(int Dx, int Room)> shifts = [];
    private readonly List<Adder> building = [];
    private readonly Stack<int> spare = new();
    private readonly Adder[] adders;
    private int buffers;

    /// <param name="window">Over the bounds of the offsets.</param>
    /// <param name="shape">What to count.</param>
    /// <param name="centre">Added to each offset.</param>
    /// <param name="onlyAny">Whether one bit, "not 0", is enough.</param>
    public AdderNetwork(Window window, Shape shape, Int3 centre, bool onlyAny)
    {
        (this.window, this.onlyAny, buffers) = (window, onlyAny, window.Columns);
        var shifted = new Dictionary<int, Number>();
        var rows = new Dictionary<string, Number>();
        var slices = new Dictionary<string, Number>();
        Number Shift(int dx)
        {
            if (shifted.TryGetValue(dx, out Number? known))
                return known;
            int room = dx % 16 == 0 ? (dx >> 4) - ((centre.X + shape.Low.X) >> 4) : buffers++;
            if (dx % 16 != 0)
                shifts.Add((dx, StartOf(room)));
            return shifted[dx] = new Number([StartOf(room)], Largest: 1);
        }

        Number Row(IEnumerable<Int3> cells) => Shared(rows, cells.Select(cell => (Shift(centre.X + cell.X), 0)), window.RowCount);
        Number Slice(IEnumerable<Int3> cells) =>
            Shared(slices, cells.GroupBy(cell => cell.Y).Select(row => (Row(row), row.Key - shape.Low.Y)), window.RowCount);
        Result = Sum(
            [.. shape.Offsets.GroupBy(cell => cell.Z).Select(slice => (Slice(slice), (slice.Key - shape.Low.Z) * window.Height))],
            window.Extent.Z * window.Height).Planes;
        adders = [.. building];
    }

    /// <summary>The first row of each bit of the count, lowest first.</summary>
    public int[] Result { get; }

    /// <summary>The room that <see cref="Run"/> needs. It starts with the window's columns.</summary>
    public int Vectors => (buffers + 1) * window.ColumnVectors;

    public int Size => adders.Length + shifts.Count;

    [MethodImpl(Bits.Hot)]
    public void Run(Rows* room)
    {
        ushort* rows = (ushort*)room;
        foreach ((int dx, int start) in shifts)
            window.Shifted(room, dx, (Rows*)(rows + start));
        foreach (ref readonly Adder adder in adders.AsSpan())
        {
            Rows* a = (Rows*)(rows + adder.A), b = (Rows*)(rows + adder.B), c = (Rows*)(rows + adder.C);
            Rows* sum = (Rows*)(rows + adder.Sum), carry = (Rows*)(rows + adder.Carry);
            nint count = adder.Vectors;
            if (onlyAny)
            {
                for (nint i = 0; i < count; i++)
                    sum[i] = a[i] | b[i] | (adder.C == None ? b : c)[i];
            }
            else if (adder.C == None)
            {
                for (nint i = 0; i < count; i++)
                    (sum[i], carry[i]) = (a[i] ^ b[i], a[i] & b[i]);
            }
            else
            {
                for (nint i = 0; i < count; i++)
                    (sum[i], carry[i]) = Logic.Add(a[i], b[i], c[i]);
            }
        }
    }

    private int StartOf(int buffer) => buffer * window.ColumnVectors * 32;

    private Number Shared(Dictionary<string, Number> made, IEnumerable<(Number Number, int Row)> terms, int rowCount)
    {
        List<(Number Number, int Row)> list = [.. terms];
        string key = string.Join(' ', list.Select(term => (long)term.Number.Planes[0] << 32 | (uint)term.Row));
        return made.TryGetValue(key, out Number? known) ? known : made[key] = Sum(list, rowCount);
    }

    private Number Sum(List<(Number Number, int Row)> terms, int rowCount)
    {
        int largest = onlyAny ? 1 : terms.Sum(term => term.Number.Largest);
        int vectors = (rowCount + 31) / 32;
        List<(int Start, bool IsSpent)>[] waiting =
            [.. Enumerable.Range(0, BitOperations.Log2((uint)largest) + 1).Select(_ => new List<(int, bool)>())];
        foreach ((Number number, int row) in terms)
        {
            for (int weight = 0; weight < number.Planes.Length; weight++)
                Push(weight, number.Planes[weight] + row, isSpent: false);
        }

        for (int weight = 0; weight < waiting.Length; weight++)
        {
            if (waiting[weight].Count == 2)
                Compress(weight);
        }

        return new Number([.. waiting.Select(bits => bits[0].Start)], largest);

        // A spent buffer holds a partial result that only this sum will read, so it can be used again.
        void Push(int weight, int start, bool isSpent)
        {
            waiting[weight].Add((start, isSpent));
            if (waiting[weight].Count == 3)
                Compress(weight);
        }

        void Compress(int weight)
        {
            (int Start, bool IsSpent)[] bits = [.. waiting[weight]];
            waiting[weight].Clear();
            foreach ((int start, _) in bits.Where(bit => bit.IsSpent))
                spare.Push(start);
            int Fresh() => spare.TryPop(out int start) ? start : StartOf(buffers++);
            var adder = new Adder(bits[0].Start, bits[1].Start, bits.Length == 3 ? bits[2].Start : None, Fresh(), Fresh(), vectors);
            building.Add(adder);
            Push(weight, adder.Sum, isSpent: true);
            if (weight + 1 < waiting.Length)
                Push(weight + 1, adder.Carry, isSpent: true);
            else
                spare.Push(adder.Carry);
        }
    }

    /// <summary>Bit-sliced: the first row of each bit, lowest first.</summary>
    private sealed record Number(int[] Planes, int Largest);

    private readonly record struct Adder(int A, int B, int C, int Sum, int Carry, int Vectors);
}
