using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;

namespace CaLang.Geometry.Tiling;

/// <summary>A terrain with a texture tile on each quad. Column 0, row 0 is the north-west corner: the height map's top left.</summary>
public sealed class TiledTerrain
{
    private readonly HeightField heights;
    private readonly TileLayout layout;
    private readonly TerrainMeshes meshes;
    private readonly WorkContext context;

    private TiledTerrain(HeightField heights, double terrainHeight, TileSet tiles, TileLayout layout, WorkContext context) =>
        (this.heights, this.layout, this.context, meshes) = (heights, layout, context, new(heights, terrainHeight, tiles, layout));

    /// <summary>Tiles from west to east.</summary>
    public int Columns => layout.Columns;

    /// <summary>Tiles from north to south.</summary>
    public int Rows => layout.Rows;

    /// <summary>From high enough to read the tiles.</summary>
    internal static RenderOptions UsualPicture { get; } = new() { Width = 1200, Height = 800, Elevation = 38 };

    /// <summary>The files that the automaton read.</summary>
    internal IEnumerable<string> AutomatonFiles { get; private init; } = [];

    /// <summary>Compiles rules for <see cref="TilingOptions.Rules"/>: unless they declare a grid, their space is flat in y.</summary>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public static Compilation Compile(IEnumerable<RuleFile> files, CompileOptions? options = null) =>
        new(files, (options ?? new CompileOptions()) with { FlatAxes = QuadAutomaton.FlatAxes, ModelMayHaveStates = true });

    /// <summary>Reads a height map, runs the automaton if there is one, and chooses the tiles.</summary>
    /// <exception cref="InputException">A file or an option is wrong, the tile set cannot always be continued, or pins clash.</exception>
    public static TiledTerrain Create(string heightMap, TileSet tiles, TilingOptions? options = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(heightMap);
        ArgumentNullException.ThrowIfNull(tiles);
        (options, context) = (QuadAutomaton.WithGridSize(options ?? new TilingOptions()), context ?? WorkContext.Default);
        options.Check();
        tiles.Slips.ForEach(context.Warn);
        var chooser = new TileChooser(tiles, options.Method, options.HasAutomaton);
        if (options.HasAutomaton && !chooser.HeedsStates)
            context.Warn("Tiles are chosen by height alone, so the automaton is not run.");

        var heights = HeightField.Over(ImageReader.ReadGrey(heightMap, context), options.Columns, options.Rows);
        PinFile? pins = options.Pins is { } path ? new PinFile(new ModelFile(path, context), tiles, heights.Columns, heights.Rows) : null;
        QuadAutomaton? automaton = chooser.HeedsStates ? new QuadAutomaton(heights.Columns, heights.Rows, options, context) : null;
        TileLayout layout = chooser.Choose(heights, automaton?.Run(pins), options.Seed, context);
        pins?.LayOn(layout);
        if (pins is not null && chooser.MatchesEdges)
            new PinFitter(pins, layout, tiles, SiteOf, options.Seed, context).Fit();
        return new TiledTerrain(heights, options.TerrainHeight, tiles, layout, context) { AutomatonFiles = automaton?.SourceFiles ?? [] };

        Site SiteOf(int quad) =>
            new(layout.States?[quad], chooser.BandAt(heights.Middle(quad % layout.Columns, quad / layout.Columns)), null, null);
    }

    /// <summary>Lays the tiles that a <c>.csv</c> from <see cref="Save"/> lists. Edges that do not match are a warning.</summary>
    /// <param name="heightMap">The path of the image.</param>
    /// <param name="tiles">The set whose tiles the file names.</param>
    /// <param name="placement">The path of the file.</param>
    /// <param name="terrainHeight">As <see cref="TilingOptions.TerrainHeight"/>.</param>
    /// <param name="context">Serves this and all that the terrain does later.</param>
    /// <exception cref="InputException">A file cannot be read, or has a mistake.</exception>
    public static TiledTerrain FromPlacement(
        string heightMap, TileSet tiles, string placement, double terrainHeight = 0.25, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(heightMap);
        ArgumentNullException.ThrowIfNull(tiles);
        ArgumentNullException.ThrowIfNull(placement);
        new TilingOptions { TerrainHeight = terrainHeight }.Check();
        var file = new ModelFile(placement, context ?? WorkContext.Default);
        TileLayout layout = PlacementFile.Read(file, tiles);
        GreyImage map = ImageReader.ReadGrey(heightMap, context);
        var heights = new HeightField(map, layout.Columns, layout.Rows);

        // A file that has lost its last rows is still a whole grid.
        if (heights != HeightField.Over(map, layout.Columns, null) && heights != HeightField.Over(map, null, layout.Rows))
            file.Warn($"its {layout.Columns} × {layout.Rows} tiles are stretched to cover {map.Width} × {map.Height} pixels.");
        return new TiledTerrain(heights, terrainHeight, tiles, layout, file.Context);
    }

    /// <summary>The name of the tile on a quad.</summary>
    public string TileAt(int column, int row) => layout.Tiles[IndexOf(column, row)].Name;

    /// <summary>How far the tile on a quad is turned: 0, 90, 180 or 270 degrees clockwise, seen from above.</summary>
    public int TurnAt(int column, int row) => layout.Tiles[IndexOf(column, row)].Turn;

    /// <summary>The final state of a quad's cell; null if no automaton ran.</summary>
    public int? StateAt(int column, int row) => layout.States?[IndexOf(column, row)];

    /// <summary>The mesh that a <c>.glb</c> would hold, as plain arrays.</summary>
    /// <exception cref="InputException">The mesh or its texture would be too large.</exception>
    public MeshPart ToMeshPart() => MeshPart.Split(meshes.Textured)[0];

    /// <summary>
    /// Writes meshes (<c>.glb</c>, <c>.obj</c>, <c>.ply</c>, <c>.stl</c>), pictures (<c>.png</c>) and placements
    /// (<c>.csv</c>). The files appear whole and together, or not at all.
    /// </summary>
    /// <exception cref="InputException">A path cannot be written, or the mesh or its texture would be too large.</exception>
    public void Save(IReadOnlyList<string> paths, RenderOptions? picture = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        picture ??= UsualPicture;
        picture.Check();
        OutputSet.CheckWritable(TerrainOutput.Formats.FilesOf(paths));
        using var files = new OutputSet();
        TerrainOutput.Formats.Write(new TerrainOutput(meshes, layout, heights, picture, context), paths, files, context);
        context.Cancellation.ThrowIfCancellationRequested();
        files.Commit();
    }

    private int IndexOf(int column, int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
        return row * Columns + column;
    }
}
