using System.Globalization;
using CaLang.Diagnostics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Text;
using static System.FormattableString;

namespace CaLang.Geometry.Tiling;

/// <summary>Reads <c>tiles.json</c>.</summary>
internal sealed class TileSetReader(ModelFile file, LocatedJson root)
{
    public const int HighestState = 255, LongestName = 100;

    private const int MostTiles = 4096, MostBands = 64;
    private const double HeaviestWeight = 1e9;

    private readonly Dictionary<string, RgbaImage> images = [];
    private readonly Dictionary<string, int> lineOfName = [];

    public static TileSet Read(string path, WorkContext context)
    {
        var root = LocatedJson.Parse(TextFile.ToUtf8(TextFile.ReadBytes(context.Confined(path), Limits.SourceBytes), path), path);
        var file = new ModelFile(path, context);
        TileSet tiles = new TileSetReader(file, root).Read();
        file.WarnOfOutsiders();
        return tiles;
    }

    private TileSet Read()
    {
        root.CheckKeys("a tile set", "tiles", "bands", "image", "turns", "mirrors", "description");
        List<LocatedJson> entries = (root["tiles"] ?? throw root.Fault("a tile set needs 'tiles', a list of its tiles."))
            .Items($"a list of 1 to {MostTiles} tiles", 1, MostTiles);
        Tile[] tiles = [.. entries.Select(ReadTile)];
        if (tiles.Any(tile => tile.Edges is not null) && Array.FindIndex(tiles, tile => tile.Edges is null) is >= 0 and int bare)
            throw entries[bare].Fault(
                $"the tile '{tiles[bare].Name}' has no 'edges', but others have. Give them to all tiles, or to none.");

        (int[] usualTurns, Dictionary<string, string> mirrors) = (ReadTurns(root) ?? [0], ReadMirrors(tiles));
        Tile[] turned = [.. tiles.SelectMany((tile, index) => Turned(tile, ReadTurns(entries[index]) ?? usualTurns, mirrors))];
        Band[] bands = ReadBands([.. tiles.Select(tile => tile.Family).Distinct()]);
        return new TileSet(file.Path, turned, bands, file.Sources)
        {
            Slips = [.. TileSetSlips.Find(turned, bands, mirrors)
                .Select(slip => Invariant($"{file.Path}({lineOfName[slip.Tile.Name]}): {slip.Message}"))],
        };
    }

    private Tile ReadTile(LocatedJson tile)
    {
        tile.CheckKeys("a tile", "name", "image", "rect", "state", "family", "weight", "edges", "turns");
        LocatedJson image = tile["image"] ?? root["image"] ?? throw tile.Fault("this tile needs an 'image'.");
        string name = tile["name"]?.Text() ?? Path.GetFileNameWithoutExtension(image.Text().Replace('\\', '/'));
        if (!IsName(name))
        {
            throw tile.Fault($"{Characters.Quote(name, LongestName)} cannot name a tile. "
                + $"Give it a 'name' that starts with a letter, and has up to {LongestName} letters, digits, spaces, '-', '_' and '.'.");
        }

        if (!lineOfName.TryAdd(name, tile.Line))
            throw tile.Fault($"the tile on line {lineOfName[name]} is also called '{name}'. Give each its own 'name'.");
        return new Tile(
            name, tile["family"]?.Text() ?? name, tile["state"]?.Whole(HighestState), tile["weight"]?.Number(HeaviestWeight) ?? 1,
            tile["edges"] is { } edges ? ReadEdges(edges) : null, Cut(ReadImage(image), tile["rect"]));
    }

    // Names go into a table, where a spreadsheet must not take one for a number or a formula.
    private static bool IsName(string name) => name.Length is > 0 and <= LongestName && char.IsLetter(name[0]) && name[^1] != ' '
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_' or '.'
            || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);

    private static TileEdges ReadEdges(LocatedJson edges)
    {
        List<LocatedJson> colours = edges.Items("a list of four colours: north, east, south and west", 4, 4);
        return new TileEdges(colours[0].Text(), colours[1].Text(), colours[2].Text(), colours[3].Text());
    }

    private static int[]? ReadTurns(LocatedJson owner)
    {
        const string Expected = "true, false or a list of some of 0, 90, 180 and 270";
        return owner["turns"] switch
        {
            null => null,
            { Truth: { } mayTurn } => mayTurn ? Tile.Turns : [0],
            var list => [.. list.Items(Expected, 1, Tile.Turns.Length).Select(turn => turn.OneOf(Tile.Turns, Expected)).Distinct().Order()],
        };
    }

    // The turns share the weight, so that a tile is no commoner for being free to turn.
    private static IEnumerable<Tile> Turned(Tile tile, int[] turns, Dictionary<string, string> mirrors) =>
        turns.Select(turn => tile with { Turn = turn, Weight = tile.Weight / turns.Length, Edges = tile.Edges?.Turned(turn, mirrors) });

    private Dictionary<string, string> ReadMirrors(Tile[] tiles)
    {
        HashSet<string> colours = [.. tiles.Select(tile => tile.Edges).OfType<TileEdges>().SelectMany(edges => edges.All)];
        var mirrors = new Dictionary<string, string>();
        foreach (LocatedJson pair in root["mirrors"]?.Members("pairs of edge colours, such as {\"sea-land\": \"land-sea\"}") ?? [])
        {
            if (!colours.Contains(pair.Key) && !colours.Contains(pair.Text()))
                throw pair.Fault($"no tile has the edge {TextScanner.Quote(pair.Key)}.{Spelling.Suggest(pair.Key, colours)}");
            foreach ((string colour, string mirror) in new[] { (pair.Key, pair.Text()), (pair.Text(), pair.Key) })
            {
                if (!mirrors.TryAdd(colour, mirror) && mirrors[colour] != mirror)
                    throw pair.Fault($"{TextScanner.Quote(colour)} already mirrors {TextScanner.Quote(mirrors[colour])}.");
            }
        }

        return mirrors;
    }

    private RgbaImage ReadImage(LocatedJson name)
    {
        string path = file.Find(name.Text(), file.Path) ?? throw name.Fault($"the image {TextScanner.Quote(name.Text())} was not found.");
        try
        {
            return images.TryGetValue(path, out RgbaImage? known) ? known : images[path] = ImageReader.Read(path);
        }
        catch (InputException fault)
        {
            throw name.Fault(fault.Message, fault);
        }
    }

    private static TilePicture Cut(RgbaImage image, LocatedJson? rect)
    {
        if (rect is null)
            return new TilePicture(image, 0, 0, image.Width, image.Height);
        int[] pixels =
            [.. rect.Items("a list of four numbers: left, top, width and height", 4, 4).Select(item => item.Whole(Limits.ImageSide))];
        var picture = new TilePicture(image, pixels[0], pixels[1], pixels[2], pixels[3]);
        if (Math.Min(picture.Width, picture.Height) == 0 || pixels[0] + pixels[2] > image.Width || pixels[1] + pixels[3] > image.Height)
            throw rect.Fault($"'rect' must hold some pixels, and lie inside its image of {image.Width} × {image.Height}.");
        return picture;
    }

    private Band[] ReadBands(string[] families)
    {
        var bands = new List<Band>();
        foreach (LocatedJson band in root["bands"]?.Items($"a list of up to {MostBands} bands", 0, MostBands) ?? [])
        {
            band.CheckKeys("a band", "upTo", "chances");
            (double from, double to) = (bands.LastOrDefault()?.To ?? 0, band["upTo"]?.Number(1) ?? 1);
            if (bands.Count > 0 && to <= from)
                throw band.Fault(Invariant($"bands go from low to high, but this one ends at {to} and the one before it at {from}."));

            const string Example = "a number for each family, such as {\"meadow\": 3, \"woods\": 1}";
            List<LocatedJson> chances = (band["chances"] ?? throw band.Fault($"this band needs 'chances': {Example}.")).Members(Example);
            if (chances.Find(chance => !families.Contains(chance.Key)) is { } unknown)
                throw unknown.Fault($"no tile is of the family {Characters.Quote(unknown.Key)}.{Spelling.Suggest(unknown.Key, families)}");
            bands.Add(new Band(from, to, chances.ToDictionary(chance => chance.Key, chance => chance.Number(HeaviestWeight)), band.Line));
        }

        if (bands is [.., { To: < 1 } last])
            throw InputException.InFile(file.Path, last.Line, Invariant($"the last band must go up to 1, which is white, not {last.To}."));
        return [.. bands];
    }
}
