using CaLang.Geometry.Export;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;

namespace CaLang.Geometry.Tiling;

/// <summary>A tiled terrain as the output formats see it.</summary>
internal sealed record TerrainOutput(
    TerrainMeshes Meshes, TileLayout Layout, HeightField Heights, RenderOptions Picture, WorkContext Context) : IMeshSource
{
    public static OutputFormats<TerrainOutput> Formats { get; } = new(new OutputFormat<TerrainOutput>(
        ".csv", (terrain, to) => to.Write(file => PlacementFile.Write(terrain.Layout, terrain.Heights, file, to.Context.Cancellation))));

    public Mesh Shape => Meshes.Block;

    public Mesh Coloured => Meshes.Coloured;

    public Mesh Textured => Meshes.Textured;

    public RgbaImage TakePicture() => Renderer.Render(Meshes.ForPicture, Picture, Context);
}
