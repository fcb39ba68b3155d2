using CaLang.Ir;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Engines.Reference;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime;

/// <summary>
/// The least memory that a pass's result takes. The size of a grid says nothing, since only a tile whose cells differ has a page. So
/// the pass is tried on a few cells in each of a sample of tiles, without writing. It errs low, and never refuses what would fit.
/// </summary>
internal sealed class MemoryForecast(RunState run, Pass pass)
{
    private const int SampledTiles = 256, CellsInEach = 6;

    // Over three standard deviations of the share that is found.
    private const double Margin = 0.1;

    // A dearer pass would take too long to try.
    private const double MostCellWork = 1 << 12;

    /// <summary>As if every tile had its own page of all that the pass assigns.</summary>
    public double MostBytes => pass.Writes.SelectMany(write => write.Assignments).Select(each => each.Field).Distinct().Sum(BytesOfAll);

    /// <summary>The bytes of each field that is found to take any. The volume must be up to date.</summary>
    public Dictionary<Field, double> LeastBytes()
    {
        if (pass.Role.Region is not null || new Hlsl.CellWork(run.Program.Tables, run.RangeOf).Of(pass, _ => 0) > MostCellWork)
            return [];
        var evaluator = new CellEvaluator(run);
        return Enumerable.Range(0, SampledTiles).SelectMany(sample => FieldsThatVary(sample, evaluator)).CountBy(field => field)
            .Where(tally => tally.Value > Margin * SampledTiles)
            .ToDictionary(tally => tally.Key, tally => ((double)tally.Value / SampledTiles - Margin) * BytesOfAll(tally.Key));
    }

    private static uint Stored(Field field, float[] values) => field.Channel.Packing switch
    {
        Packing.State => BitConverter.SingleToUInt32Bits(values[0]),
        Packing.Colour => PackedColour.Pack(new(values)),
        Packing.Number => (ushort)field.Channel.Format.Pack(values[0]),
        _ => PackedFrame.Pack(values[0], values[1], values[2], values[3]),
    };

    // Of a small state's planes, only one is sure to vary.
    private double BytesOfAll(Field field) =>
        (double)run.Grid.Count * TileGrid.Cells / 8 * (run.StorageOf(field) is [var first, ..] ? first.BitsPerCell : 0);

    private IEnumerable<Field> FieldsThatVary(int sample, CellEvaluator evaluator)
    {
        uint key = Numerics.Mix((uint)sample + 1);
        int tile = (int)(key % run.Grid.Count);
        return Enumerable.Range(0, CellsInEach)
            .SelectMany(i => StoresAt(tile, (int)(Numerics.Mix(key + (uint)i) % TileGrid.Cells), evaluator))
            .Distinct().CountBy(store => store.Field).Where(values => values.Value > 1).Select(values => values.Key);
    }

    /// <summary>What a cell stores in itself, if it is then on and no other cell can have a say.</summary>
    private IEnumerable<(Field Field, uint Value)> StoresAt(int tile, int index, CellEvaluator evaluator)
    {
        Int3 cell = run.Grid.CornerOf(tile) + TileGrid.OffsetOf(index);
        if (!run.Grid.Contains(cell) || !run.Writable.Contains(tile, index) || pass.Writes.Any(write => write.Target != Place.Here))
            return [];
        CellEvaluator.Visit visit = evaluator.At(cell);
        float ValueOf(Expr expr) => evaluator.Evaluate(expr, visit);
        return pass.Clauses.FirstOrDefault(clause => ValueOf(clause.Condition) != 0)?.Writes is [.., var last]
            && (last.On is null ? run.Volume.On[cell] : ValueOf(last.On) != 0)
                ? [.. last.Assignments.Where(each => each.Values.Length > 0)
                    .Select(each => (each.Field, Stored(each.Field, Array.ConvertAll(each.Values, ValueOf))))]
                : [];
    }
}
