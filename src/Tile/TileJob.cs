using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;

namespace CaLang.Geometry.Tiling;

/// <summary>All that <c>calang tile</c> does once it has its rules: it checks, reads, tiles and saves, and overwrites no input.</summary>
internal sealed record TileJob(string HeightMap, string TileSetPath, IReadOnlyList<string> Outputs)
{
    public static IEnumerable<string> OutputExtensions => TerrainOutput.Formats.Extensions;

    public TilingOptions Tiling { get; init; } = new();

    /// <summary>A file that says where every tile goes, so that none is chosen.</summary>
    public string? Placement { get; init; }

    public RenderOptions Picture { get; init; } = TiledTerrain.UsualPicture;

    public TiledTerrain Run(WorkContext context)
    {
        List<string> written = TerrainOutput.Formats.FilesOf(Outputs);
        Tiling.Check();
        Picture.Check();
        TileSet tiles = TileSet.Read(TileSetPath, context);
        string?[] inputs = [HeightMap, Tiling.Population, Tiling.Pins, Placement, .. tiles.SourceFiles, .. Tiling.Rules?.SourceFiles ?? []];
        InputGuard.Check(written, inputs.OfType<string>());
        OutputSet.CheckWritable(written);

        TiledTerrain terrain = Placement is null
            ? TiledTerrain.Create(HeightMap, tiles, Tiling, context)
            : TiledTerrain.FromPlacement(HeightMap, tiles, Placement, Tiling.TerrainHeight, context);
        InputGuard.Check(written, terrain.AutomatonFiles);
        terrain.Save(Outputs, Picture);
        return terrain;
    }
}
