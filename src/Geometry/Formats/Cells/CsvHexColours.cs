using System.Globalization;
using System.Numerics;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>A column of colours such as <c>#4a7f2c</c> in a file of cells.</summary>
internal static class CsvHexColours
{
    private const int Digits = 6;

    private static readonly string[] LikelyNames = ["colour", "color", "hex", "rgb"];

    /// <summary>The column that Goxel calls RRGGBB, or one whose name and values both say that it holds colours.</summary>
    public static int? FindColumn(CsvTable table)
    {
        if (table.ColumnOf("rrggbb") is >= 0 and int named)
            return named;
        foreach (int column in LikelyNames.Select(table.ColumnOf).Where(column => column >= 0))
        {
            if (table.All(row => row[column].IsEmpty) || !table.All(row => row[column].IsEmpty || Parse(row[column]) is not null))
                continue;
            if (!table.All(row => IsPlainNumber(row[column])))
                return column;
            table.Warn(table.Line, $"the column {table.Names[column]} could be numbers or hex colours, and is read as a state. "
                + "For colours, call it rrggbb.");
        }

        return null;
    }

    /// <summary>Red, green and blue from 0 to 1; or null.</summary>
    public static Vector3? Parse(ReadOnlySpan<byte> field)
    {
        field = field.StartsWith("0x"u8) ? field[2..] : field.TrimStart((byte)'#');
        return field.Length == Digits && int.TryParse(field, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int rgb)
            ? new Vector3(rgb >> 16, (rgb >> 8) & 255, rgb & 255) / 255
            : null;
    }

    private static bool IsPlainNumber(ReadOnlySpan<byte> field) =>
        field is not [(byte)'0', ..] && !field.ContainsAnyExceptInRange((byte)'0', (byte)'9');
}
