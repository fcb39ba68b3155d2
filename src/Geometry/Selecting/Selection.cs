using System.Numerics;
using CaLang.Binding;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>A part of a model, for rules to test as <c>selected</c> or for a run to be confined to.</summary>
public sealed class Selection
{
    private const string Forms = "sphere:x,y,z,r, box:x0,y0,z0,x1,y1,z1, material:NAME, colour:#rrggbb,tolerance or mask:FILE";

    private readonly string text;
    private readonly Action<Volume, Model?, WorkContext> mark;

    private Selection(string text, Action<Volume, Model?, WorkContext> mark) => (this.text, this.mark) = (text, mark);

    /// <summary>The image that a mask was read from, which no output may overwrite.</summary>
    internal string? SourceFile { get; private init; }

    private bool IsByColour { get; init; }

    /// <summary>
    /// Reads <c>sphere:x,y,z,r</c> or <c>box:x0,y0,z0,x1,y1,z1</c>, in the model's own units and axes;
    /// <c>material:NAME</c>; <c>colour:#rrggbb,tolerance</c>, where the tolerance runs from 0 to 1 and is 0.1 if left out;
    /// or <c>mask:FILE</c>, an image in the model's UVs that is light where it selects.
    /// </summary>
    /// <exception cref="InputException">The text is none of these, or a mask cannot be read.</exception>
    public static Selection Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        switch (parts[0].ToLowerInvariant(), parts.Length == 2 ? parts[1] : "")
        {
            case ("sphere", string list):
                double[] sphere = Numbers(text, list, "x,y,z,r");
                return sphere[3] > 0
                    ? new Selection(text, (volume, _, context) => ShapeSelection.MarkSphere(volume, sphere[..3], sphere[3], context))
                    : throw Fault(text, "a sphere's radius must be more than 0.");
            case ("box", string list):
                double[] box = Numbers(text, list, "x0,y0,z0,x1,y1,z1");
                return new Selection(text, (volume, _, context) => ShapeSelection.MarkBox(volume, box[..3], box[3..], context));
            case ("material", not "" and string name):
                return new Selection(text, (volume, _, context) => SurfaceSelection.MarkMaterial(volume, name, context));
            case ("colour" or "color", string list):
                ColourMatch match = Colour(text, list);
                return new Selection(text, (volume, _, context) => ColourSelection.Mark(volume, match, context)) { IsByColour = true };
            case ("mask", not "" and string path):
                RgbaImage mask = ImageReader.Read(path);
                return new Selection(text, (volume, model, context) => SurfaceSelection.MarkMask(volume, model, mask, path, context))
                {
                    SourceFile = Path.GetFullPath(path),
                };
            default:
                throw Fault(text, $"it must be {Forms}.");
        }
    }

    /// <summary>
    /// Selects all that any of the selections covers, in place of what was selected before; with none, nothing changes.
    /// The state <c>selected</c> becomes 1 on the cells there.
    /// </summary>
    /// <param name="selections">They unite.</param>
    /// <param name="volume">What to select in.</param>
    /// <param name="model">What the volume was made from. Only a mask needs it.</param>
    /// <param name="context">Hears a warning if no cell is selected.</param>
    /// <exception cref="InputException">The model lacks the material, or the UVs for a mask.</exception>
    public static void Apply(IReadOnlyList<Selection> selections, Volume volume, Model? model = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(selections);
        ArgumentNullException.ThrowIfNull(volume);
        if (selections.Count == 0)
            return;
        context ??= WorkContext.Default;
        volume.SelectedRegion.UsedTiles().ForEach(tile => volume.SelectedRegion.Fill(tile, false));
        foreach (Selection selection in selections)
            selection.mark(volume, model, context);

        StateChannel state = volume.State(Volume.SelectedState);
        state.CopyFrom(new StateChannel(state.Name, volume.Grid));
        state.Widen(1);
        List<int> tiles = volume.SelectedRegion.UsedTiles().FindAll(tile => !volume.On.IsBackground(tile));
        context.For(tiles.Count, job =>
        {
            int tile = tiles[job];
            Span<ulong> selected = state.Planes[0].Write(tile);
            for (int word = 0; word < selected.Length; word++)
                selected[word] = volume.SelectedRegion.Read(tile)[word] & volume.On.Read(tile)[word];
            state.Planes[0].Compact(tile);
        });
        if (state.CountNonZero() == 0)
            context.Warn($"No cell is selected by {string.Join(" or ", selections)}. {string.Join(' ', Hints(selections, volume))}");
    }

    /// <summary>The text that it was read from.</summary>
    public override string ToString() => text;

    private static IEnumerable<string> Hints(IReadOnlyList<Selection> selections, Volume volume) =>
        selections.Select(selection => selection.IsByColour).Distinct()
            .Select(byColour => byColour ? ColourSelection.DescribeColours(volume) : ShapeSelection.DescribeExtent(volume.Layout));

    private static ColourMatch Colour(string text, string list)
    {
        string[] words = list.Split(',', StringSplitOptions.TrimEntries);
        if (words is [""] or { Length: > 2 })
            throw Fault(text, "it needs a colour and perhaps a tolerance, with a point for decimals, as in colour:#4a7f2c,0.05.");
        int rgb = NamedColours.Parse("#" + (words[0] is ['#', .. string digits] ? digits : words[0]))
            ?? throw Fault(text, $"{TextScanner.Quote(words[0])} is not a colour. Write three or six hexadecimal digits, as in #4a7f2c.");
        double tolerance = words is [_, string given] ? Number(text, given) : ColourMatch.UsualTolerance;
        return tolerance is >= 0 and <= 1
            ? new ColourMatch(new Vector3(rgb >> 16, (rgb >> 8) & 255, rgb & 255) / 255, (float)tolerance)
            : throw Fault(text, FormattableString.Invariant($"a tolerance runs from 0 to 1. The default is {ColourMatch.UsualTolerance}."));
    }

    private static double[] Numbers(string text, string list, string names)
    {
        string[] words = list.Split(',', StringSplitOptions.TrimEntries);
        if (words.Length != names.Split(',').Length)
            throw Fault(text, $"it needs the numbers {names}, with points for decimals.");
        return Array.ConvertAll(words, word => Number(text, word));
    }

    private static double Number(string text, string word) =>
        TextScanner.TryParse(System.Text.Encoding.UTF8.GetBytes(word), out double value) && double.IsFinite(value)
            ? value
            : throw Fault(text, $"{TextScanner.Quote(word)} is not a number.");

    private static InputException Fault(string text, string cause) =>
        new($"The selection {TextScanner.Quote(text)} cannot be used: {cause}");
}
