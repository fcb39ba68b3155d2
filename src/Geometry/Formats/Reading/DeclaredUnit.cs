using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// Finds the unit of length in the formats for which Assimp neither applies nor reports it. It does turn Collada and IFC into metres.
/// </summary>
internal static partial class DeclaredUnit
{
    private const double Millimetre = 0.001, Inch = 0.0254, Foot = 0.3048, SurveyFoot = 1200.0 / 3937;

    // Headers come first, so the rest of a large file need not be read.
    private const int HeaderLines = 10_000;

    // By the number in $INSUNITS, where 0 is no unit.
    private static readonly double[] DxfUnits =
    [
        1, Inch, Foot, 5280 * Foot, Millimetre, 0.01, 1, 1000, Inch / 1e6, Inch / 1e3, 3 * Foot, 1e-10, 1e-9, 1e-6, 0.1, 10, 100, 1e9,
        149_597_870_700, 9.4607304725808e15, 3.085677581491367e16, SurveyFoot, SurveyFoot / 12, 3 * SurveyFoot, 5280 * SurveyFoot,
    ];

    /// <summary>Metres for each unit of the coordinates that Assimp gives.</summary>
    public static double Of(ModelFile file)
    {
        double? metres;
        try
        {
            metres = Path.GetExtension(file.Path).ToLowerInvariant() switch
            {
                ".amf" => Named(XmlElements.Of(File.OpenRead(file.Path)).Select(root => root["unit"]).FirstOrDefault()),
                ".x3d" => OfX3d(file.Path),
                ".dxf" => OfDxf(file.Path),
                ".ogex" => Number(DistanceMetric().Match(Header(file.Path)) is { Success: true } metric ? metric.Groups[1].Value : "1"),
                ".blend" => BlendUnit.Of(file.ReadBytes()),
                _ => 1,
            };
        }
        catch (Exception fault) when (fault is XmlException or InvalidDataException or IOException)
        {
            // Assimp forgives more than these readers do, and the triangles are still good.
            metres = null;
        }

        return Checked(file, metres);
    }

    /// <summary>A unit that is no length is a metre, after a warning.</summary>
    public static double Checked(ModelFile file, double? metres)
    {
        if (metres is > 1e-20 and < 1e20)
            return metres.Value;
        file.Warn("its unit of length cannot be read, so a unit counts as a metre.");
        return 1;
    }

    private static double? OfX3d(string path) => Number(XmlElements.Of(File.OpenRead(path))
        .TakeWhile(element => element.LocalName != "Scene")
        .Where(element => element.LocalName == "unit" && element["category"] == "length")
        .Select(unit => unit["conversionFactor"]).FirstOrDefault("1"));

    private static double? OfDxf(string path) => InsertionUnits().Match(Header(path)) is { Success: true } units
        ? DxfUnits.ElementAtOrDefault(int.Parse(units.Groups[1].Value, CultureInfo.InvariantCulture))
        : 1;

    /// <summary>3MF and AMF both mean millimetres unless they say otherwise.</summary>
    public static double? Named(string? unit) => unit?.ToLowerInvariant() switch
    {
        "micron" => 1e-6,
        null or "millimeter" => Millimetre,
        "centimeter" => 0.01,
        "inch" => Inch,
        "foot" or "feet" => Foot,
        "meter" => 1,
        _ => null,
    };

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static string Header(string path) => string.Join('\n', File.ReadLines(path).Take(HeaderLines));

    [GeneratedRegex(@"\$INSUNITS\s+70\s+([0-9]{1,4})")]
    private static partial Regex InsertionUnits();

    [GeneratedRegex("""Metric\s*\(\s*key\s*=\s*"distance"\s*\)\s*\{\s*\w+\s*\{\s*([^\s}]+)""")]
    private static partial Regex DistanceMetric();
}
