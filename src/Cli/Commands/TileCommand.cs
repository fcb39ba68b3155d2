using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Rendering;
using CaLang.Geometry.Tiling;
using CaLang.Runtime;

namespace CaLang.Cli.Commands;

/// <summary><c>calang tile</c>.</summary>
internal sealed class TileCommand : ICommand
{
    private readonly Argument<string[]> heightMap = Options.Paths("HEIGHTMAP", "An image whose brightness is the height of the land.");
    private readonly Option<string> tileSet = Options.Text("--tiles", "tiles.json", "The tile set. calang examples tiles writes one.");
    private readonly Option<string[]> outputs = Options.Repeated(
        "--output", "FILE",
        $"A file to write: {string.Join(", ", TileJob.OutputExtensions)}. A .png is a picture, a .csv the placement.", "-o");
    private readonly Option<TileMethod?> method = Options.Choice<TileMethod>(
        "--method", "What decides each tile. The default uses all that the set has.");
    private readonly Option<(int, int?)?> size = Options.Parsed(
        "--size", "N|WxH", "Tiles across, and down. The default is one for each pixel, up to 512.",
        $"N or WxH, up to {Limits.TerrainTiles}", ParseSize);
    private readonly Option<double?> terrainHeight = ModelArguments.TerrainHeight();
    private readonly Option<string[]> ruleFiles = Options.Repeated("--rules", "RULES.ca[:N]", "The automaton, run N times.");
    private readonly RuleArguments rules = new();
    private readonly Option<string> population = Options.Text("--population", "FILE", "The cells that start on, as .rle or .csv.");
    private readonly Option<double?> density = Options.Parsed<double>(
        "--density", "SHARE", "The share of cells that a random start has on. The default is 0.5.", "a number from 0 to 1",
        text => Options.ParseNumber(text) is >= 0 and <= 1 and var share ? share : null);
    private readonly Option<long?> seed = EngineArguments.Seed();
    private readonly Option<string> pins = Options.Text(
        "--pins", "FILE.csv", "Pin tiles in place, as column,row,tile,turn, and fit the others round them.");
    private readonly Option<string> placement = Options.Text(
        "--placement", "FILE.csv", "Lay the tiles that this file lists, and choose none.");
    private readonly Option<(int, int)?> pictureSize = Options.Parsed(
        "--picture-size", "N|WxH", "The size of pictures, in pixels. The default is 1200x800.",
        $"N or WxH, up to {Limits.ImageSide}", OutputArguments.ParseSize);
    private readonly Option<(double, double)?> view = Options.Parsed(
        "--view", "AZIMUTH,ELEVATION", "Where pictures are taken from, in degrees. The default is 32,38; 0,90 is a map.",
        "two angles, such as 32,38", OutputArguments.ParseView);
    private readonly Option<bool> transparent = Options.Flag("--transparent", "Leave the backdrop out of pictures.");
    private readonly Option<int?> threads = EngineArguments.Threads();

    public void Define(Command command)
    {
        command.Add(heightMap);
        command.AddAll(tileSet, outputs, method, size, terrainHeight, ruleFiles);
        rules.AddForGrids(command);
        command.AddAll(population, density, seed, pins, placement, pictureSize, view, transparent, ConfineArgument.Create(), threads);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        string map = given.GetRequiredValue(heightMap) is [var only] ? only
            : throw new UsageException("tile takes one height map. Give the tile set after --tiles, and rules after --rules.");
        string setPath = given.GetValue(tileSet)
            ?? throw new UsageException("Name a tile set, with --tiles. calang examples tiles writes one.");
        string[] paths = given.GetValue(outputs) is [_, ..] named ? named : [Path.GetFileNameWithoutExtension(map) + "-tiled.glb"];
        if (paths.Concat([setPath, given.GetValue(population), given.GetValue(pins), given.GetValue(placement)]).Contains(""))
            throw new UsageException("A path is empty.");
        List<RuleFile> files = RuleFilesOf(given);
        TileJob job = WithOptions(new TileJob(map, setPath, paths), given);
        if (files.Count > 0)
        {
            CompileOptions options = rules.Read(given, terminal);
            if (DiagnosticReport.Show(TiledTerrain.Compile(files, options), terminal) is not { } program)
                return ExitCode.BadInput;
            InputGuard.WarnOfOutsiders(files, options, program.SourceFiles, terminal.Warn);
            job = job with { Tiling = job.Tiling with { Rules = program } };
        }

        var display = new ProgressDisplay(terminal);
        WorkContext context = display.Context(given.GetValue(threads)) with { ConfinedTo = given.ConfinedTo() };
        TiledTerrain terrain = display.While(() => job.Run(context));
        terminal.Out.WriteLine(Terminal.Printable($"Wrote {string.Join(", ", paths)}: {terrain.Columns} × {terrain.Rows} tiles."));
        return ExitCode.Success;
    }

    private static (int, int?)? ParseSize(string text) =>
        OutputArguments.ParseSize(text) is var (columns, rows) && Math.Max(columns, rows) <= Limits.TerrainTiles
            ? (columns, text.AsSpan().ContainsAny('x', 'X') ? rows : null)
            : null;

    private List<RuleFile> RuleFilesOf(ParseResult given)
    {
        string[] named = given.GetValue(ruleFiles) ?? [];
        if (Array.Find(named, path => !path.Contains(".ca", StringComparison.OrdinalIgnoreCase)) is { } other)
            throw NotRules(other);
        if (named.Length > 0)
            return rules.Sort(named, given) is var (files, model) && model is null ? files : throw NotRules(model);
        return Array.Find(["--steps", "--set", "--input"], name => given.GetResult(name) is not null) is { } idle
            ? throw new UsageException($"{idle} needs rules. Name them with --rules.")
            : [];

        static UsageException NotRules(string path) => new($"--rules takes a file that ends in .ca, not '{path}'.");
    }

    private TileJob WithOptions(TileJob job, ParseResult given)
    {
        if (given.GetValue(placement) is not null
            && Array.Find<Option>([method, size, ruleFiles, population, density, seed, pins],
                option => given.GetResult(option) is not null) is { } idle)
        {
            throw new UsageException($"--placement already says where every tile goes, so it cannot go with {idle.Name}.");
        }

        var options = new TilingOptions
        {
            Columns = given.GetValue(size)?.Item1,
            Rows = given.GetValue(size)?.Item2,
            TerrainHeight = given.GetValue(terrainHeight) ?? new TilingOptions().TerrainHeight,
            Method = given.GetValue(method),
            Population = given.GetValue(population),
            Density = given.GetValue(density),
            Pins = given.GetValue(pins),
            Seed = given.GetValue(seed) ?? 0,
        };

        RenderOptions picture = job.Picture with { Transparent = given.GetValue(transparent) };
        if (given.GetValue(pictureSize) is var (width, height))
            picture = picture with { Width = width, Height = height };
        if (given.GetValue(view) is var (azimuth, elevation))
            picture = picture with { Azimuth = (float)azimuth, Elevation = (float)elevation };
        return job with { Tiling = options, Placement = given.GetValue(placement), Picture = picture };
    }
}
