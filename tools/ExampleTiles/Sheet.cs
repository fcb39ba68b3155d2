using CaLang.Geometry;
using CaLang.Geometry.Formats.Images;
using static System.FormattableString;

namespace ExampleTiles;

/// <summary>Writes the tiles side by side in one image, and the <c>tiles.json</c> that describes them.</summary>
internal static class Sheet
{
    private const int Across = 14;
    private const string ImageName = "sheet.png";

    public static void Save(Plan[] plans, string folder)
    {
        var image = new RgbaImage(Across * Canvas.Side, (plans.Length + Across - 1) / Across * Canvas.Side);
        image.Words.Fill(uint.MaxValue);
        var entries = new List<string>();
        foreach ((int index, Plan plan) in plans.Index())
        {
            (int left, int top) = (index % Across * Canvas.Side, index / Across * Canvas.Side);
            new Painter(plan, seed: index + 1).Paint().CopyTo(image, left, top);
            entries.Add(Invariant($"\"name\": \"{plan.Name}\", \"family\": \"{plan.Family}\", ")
                + (plan.State is null ? "" : Invariant($"\"state\": {plan.State}, "))
                + Invariant($"\"weight\": {plan.Weight}, \"edges\": [\"{string.Join("\", \"", plan.Edges)}\"], ")
                + Invariant($"\"rect\": [{left}, {top}, {Canvas.Side}, {Canvas.Side}]"));
        }

        IEnumerable<string> bands = Catalogue.Bands.Select(band => Invariant($"\"upTo\": {band.UpTo}, \"chances\": ")
            + $"{{ {string.Join(", ", band.Chances.Select(pair => Invariant($"\"{pair.Family}\": {pair.Chance}")))} }}");
        File.WriteAllBytes(Path.Combine(folder, ImageName), PngWriter.Encode(image));
        File.WriteAllText(Path.Combine(folder, "tiles.json"), $$"""
            {
              "description": "Countryside for state 0 and settlements for state 1, with roads, lakes and mountains.",
              "image": "{{ImageName}}",
              "bands": [
            {{Lines(bands)}}
              ],
              "tiles": [
            {{Lines(entries)}}
              ]
            }

            """);
    }

    private static string Lines(IEnumerable<string> objects) => string.Join(",\n", objects.Select(members => $"    {{ {members} }}"));
}
