using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>Adds to a volume's selected region the cells, on either side of the surface, whose nearest point of it is chosen.</summary>
internal static class SurfaceSelection
{
    private const int MostNamesListed = 20;

    public static void MarkMaterial(Volume volume, string name, WorkContext context)
    {
        List<string> names = volume.MaterialNames;
        int index = names.Contains(name)
            ? names.IndexOf(name)
            : names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            string listed = string.Join(", ", names.Take(MostNamesListed).Select(known => TextScanner.Quote(known)));
            throw new InputException($"The model has no material {TextScanner.Quote(name)}. "
                + (names.Count == 0
                    ? "It has no named materials."
                    : $"It has {listed}{(names.Count > MostNamesListed ? " and more" : "")}."));
        }

        Mark(volume, volume, (tile, cell) => volume.Materials.Read(tile)[cell] == index + 1, context);
    }

    /// <summary>Voxelises the mesh again with the mask for its only texture, and takes the cells that come out light.</summary>
    public static void MarkMask(Volume volume, Model? model, RgbaImage mask, string path, WorkContext context)
    {
        if (model?.Mesh is not { Uvs: not null } mesh)
            throw InputException.InFile(path, null, "a mask lies in a mesh's UVs, and the model has none.");

        // What is transparent was not painted, whatever colour it has.
        var opaque = new RgbaImage(mask.Width, mask.Height);
        for (int at = 0; at < mask.Pixels.Length; at += 4)
        {
            int brightest = Math.Max(mask.Pixels[at], Math.Max(mask.Pixels[at + 1], mask.Pixels[at + 2]));
            opaque.Pixels[at] = (byte)(brightest * mask.Pixels[at + 3] / 255 >= 128 ? 255 : 0);
        }

        Mesh masked = mesh with { Colours = null, Materials = [new Material("") { Texture = opaque }], TriangleMaterials = null };
        var options = new LoadOptions { Frames = false, Skin = volume.KnownDepth };
        Volume painted = MeshVoxeliser.Run(masked, model.Name, volume.Layout, options, context, paintOutside: true);
        Mark(volume, painted, (tile, cell) => PackedColour.Channel(painted.Colours.Read(tile)[cell], 0) >= 0.5f, context);
    }

    private static void Mark(Volume volume, Volume source, Func<int, int, bool> isChosen, WorkContext context)
    {
        List<int> tiles = source.Distances.UsedTiles();
        context.For(tiles.Count, job =>
        {
            int tile = tiles[job];
            ReadOnlySpan<short> distances = source.Distances.Read(tile);
            if (source.Distances.IsUniform(tile) && !PackedDistance.IsKnown(distances[0]))
                return;
            Int3 corner = volume.Grid.CornerOf(tile);
            for (int cell = 0; cell < distances.Length; cell++)
            {
                if (PackedDistance.IsKnown(distances[cell]) && isChosen(tile, cell))
                    volume.SelectedRegion[corner + TileGrid.OffsetOf(cell)] = true;
            }
        });
    }
}
