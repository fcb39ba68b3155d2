using System.CommandLine;
using CaLang.Geometry;
using CaLang.Geometry.Selecting;

namespace CaLang.Cli.Arguments;

/// <summary>The options that bear on turning a model into cells.</summary>
internal sealed class ModelArguments
{
    private readonly Option<int?> resolution =
        Options.Whole("--resolution", 1, Limits.Resolution, "Cells along the model's longest side. The default is 256.");
    private readonly Option<double?> cellSize = Options.Parsed<double>(
        "--cell-size", "METRES", "A cell's side, in place of --resolution. Effects then keep one size on every model.",
        "a length in metres, such as 0.01", text => Options.ParseNumber(text) is > 0 and var metres ? metres : null);
    private readonly Option<int?> margin = Options.Whole(
        "--margin", 0, Limits.SpaceSide, "Cells of room for growth on every side. The default is a quarter of the resolution.");
    private readonly Option<UpAxis?> up =
        Options.Choice<UpAxis>("--up", "The axis that points up in the model. The default is an FBX file's own, or else y.");
    private readonly Option<Fill?> fill = Options.Choice<Fill>("--fill", "Whether a mesh is filled or stays hollow. The default is solid.");
    private readonly Option<double?> terrainHeight = TerrainHeight();
    private readonly Option<string[]> selections = Options.Repeated(
        "--select", "PART",
        "Set `selected` in sphere:x,y,z,r, box:x0,y0,z0,x1,y1,z1, material:NAME, colour:#rrggbb[,tolerance] or mask:FILE.");

    public static Option<double?> TerrainHeight() => Options.Parsed<double>(
        "--terrain-height", "SHARE", "How high an image's white stands, as a share of its width. The default is 0.25.",
        "a number from 0 to 16", text => Options.ParseNumber(text) is >= 0 and <= 16 and var share ? share : null);

    public void AddTo(Command command)
    {
        AddLoadingTo(command);
        command.Add(selections);
    }

    /// <summary>For a command that has no use for a selection.</summary>
    public void AddLoadingTo(Command command) => command.AddAll(resolution, cellSize, margin, up, fill, terrainHeight);

    public LoadOptions Load(ParseResult given)
    {
        if (given.GetValue(resolution) is not null && given.GetValue(cellSize) is not null)
            throw new UsageException("--resolution and --cell-size both set the size of a cell. Give one of them.");
        LoadOptions usual = given.GetValue(up) is { } axis ? new() { Up = axis } : new();
        return usual with
        {
            Resolution = given.GetValue(resolution) ?? usual.Resolution,
            CellSize = given.GetValue(cellSize),
            Margin = given.GetValue(margin),
            Fill = given.GetValue(fill) ?? usual.Fill,
            TerrainHeight = given.GetValue(terrainHeight) ?? usual.TerrainHeight,
        };
    }

    // A mask that cannot be read is bad input; any other fault is in the words.
    public List<Selection> Selections(ParseResult given) =>
        [.. (given.GetValue(selections) ?? [])
            .Select(text => text.StartsWith("mask:", StringComparison.Ordinal)
                ? Selection.Parse(text)
                : UsageException.Guard(() => Selection.Parse(text)))];
}
