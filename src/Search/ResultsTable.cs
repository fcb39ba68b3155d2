using System.Globalization;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>Writes <c>results.csv</c> (RFC 4180).</summary>
internal static class ResultsTable
{
    private static readonly string[] Columns =
        ["trial", "seed", "class", "cells", "rounds", "fill", "span", "sphere", "octahedron", "thumbnail", "command"];

    public static void Write(TextWriter writer, SearchResults results)
    {
        IEnumerable<string> headings = results.Params.Select(name => Columns.Contains(name) ? "param." + name : name);
        writer.WriteLine(string.Join(',', [Columns[0], .. headings.Select(Field), .. Columns[1..]]));
        foreach (Trial trial in results.Trials)
        {
            Growth growth = trial.Growth;
            writer.WriteLine(string.Join(',', [
                trial.Number.ToString(CultureInfo.InvariantCulture),
                .. trial.Values.Select(Field),
                FormattableString.Invariant($"{trial.Seed},{growth.Class.Name()},{growth.Cells},{growth.Rounds}"),
                FormattableString.Invariant($"{growth.Fill:0.######},{growth.Span:0.###},{growth.Sphere:0.###},{growth.Octahedron:0.###}"),
                trial.Thumbnail ?? "",
                Field(results.CommandFor(trial)),
            ]));
        }
    }

    private static string Field(string text)
    {
        // An apostrophe keeps a spreadsheet from running the text as a formula.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..]
            && !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = "'" + text;
        }

        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
