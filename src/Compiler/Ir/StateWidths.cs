using System.Numerics;

namespace CaLang.Ir;

/// <summary>Picks the narrowest storage that a program's writes allow.</summary>
internal static class StateWidths
{
    public const int MostPlanes = 8;
    public const int Float = 32;

    /// <summary>The bit planes that each state needs, or <see cref="Float"/>, given what it needs for the values it starts with.</summary>
    public static int[] Infer(IrProgram program, int[] startingWidths)
    {
        int[] widths = [.. startingWidths];
        (int State, Expr Value)[] stores = [.. program.Passes.SelectMany(pass => pass.Writes)
            .SelectMany(write => write.Assignments).Where(effect => effect.Field.IsState)
            .SelectMany(effect => effect.Values, (effect, value) => (effect.Field.Index, value)).Distinct()];
        for (bool widened = true; widened;)
        {
            widened = false;
            var ranges = new Ranges(program.Tables, field => field.Volume == 0 ? RangeOf(widths[field.Index]) : ValueRange.Anything);
            foreach ((int state, Expr value) in stores)
            {
                int needed = WidthOf(ranges.Of(value));
                widened |= needed > widths[state];
                widths[state] = Math.Max(widths[state], needed);
            }
        }

        return widths;
    }

    public static ValueRange RangeOf(int width) => width == Float ? ValueRange.Anything : new(0, (1 << width) - 1, true);

    public static int WidthOf(ValueRange range) =>
        range is { IsWhole: true, Low: >= 0, High: < 1 << MostPlanes } ? 32 - BitOperations.LeadingZeroCount((uint)range.High) : Float;
}
