namespace CaLang.Geometry.Formats.Fbx;

/// <summary>One number of an animation, as keys and the ways between them.</summary>
internal sealed class FbxCurve
{
    private const int Constant = 0x2, Cubic = 0x8, TakesNext = 0x100, NumbersInAttribute = 4;

    private readonly double[] values, slopes;
    private readonly int[] flags;

    // Runs of keys share their attributes. This has those of each key.
    private readonly int[] attributes;

    public FbxCurve(FbxRecord record, double ticksInSecond)
    {
        Times = Array.ConvertAll(record["KeyTime"]?.Numbers() ?? [], ticks => ticks / ticksInSecond);
        (values, flags) = (record["KeyValueFloat"]?.Numbers() ?? [], record["KeyAttrFlags"]?.Indices() ?? []);
        if (values.Length != Times.Length || !values.Concat(Times).All(double.IsFinite))
            throw new FormatException("a curve lacks the value of a key");

        // A text file writes each slope as the whole number that has its bits.
        slopes = Array.ConvertAll(record["KeyAttrDataFloat"]?.Numbers() ?? [], slope =>
            record is TextRecord && slope == (int)slope && Math.Abs(slope) > 1 << 23 ? BitConverter.Int32BitsToSingle((int)slope) : slope);
        attributes =
        [
            .. (record["KeyAttrRefCount"]?.Indices() ?? []).SelectMany((keys, index) => Enumerable.Repeat(index, Math.Max(0, keys)))
                .Take(Times.Length),
        ];
    }

    /// <summary>Of its keys, in seconds.</summary>
    public double[] Times { get; }

    /// <summary>Null if it has no keys.</summary>
    public double? At(double time)
    {
        int next = Array.BinarySearch(Times, time) is var found && found >= 0 ? found + 1 : ~found, key = next - 1;
        if (next == 0 || next == Times.Length)
            return values is [] ? null : values[Math.Max(0, key)];
        int attribute = key < attributes.Length ? attributes[key] : -1, kind = flags.ElementAtOrDefault(attribute);
        double span = Times[next] - Times[key], along = (time - Times[key]) / span, rise = values[next] - values[key];

        // A frame and its key may be a rounding apart.
        if ((kind & Constant) != 0)
            return values[along > ((kind & TakesNext) != 0 ? 1e-6 : 1 - 1e-6) ? next : key];
        if ((kind & Cubic) == 0 || NumbersInAttribute * attribute + 1 >= slopes.Length)
            return values[key] + rise * along;
        (double leaving, double arriving) =
            (slopes[NumbersInAttribute * attribute] * span, slopes[NumbersInAttribute * attribute + 1] * span);
        return values[key] + along * (leaving + along * (3 * rise - 2 * leaving - arriving + along * (leaving + arriving - 2 * rise)));
    }
}
