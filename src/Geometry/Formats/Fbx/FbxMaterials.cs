using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Makes an FBX file's materials as meshes ask for them, so that only those in use load their images.</summary>
internal sealed class FbxMaterials(ModelFile file, FbxDocument document, ISet<string> losses)
{
    private static readonly Material Plain = new("");

    private readonly FbxTextures textures = new(file, document);
    private readonly Dictionary<(FbxObject?, string Uses), Material> made = [];
    private readonly Dictionary<FbxObject, int> numbers = document.Objects.Index().ToDictionary(each => each.Item, each => each.Index);

    /// <param name="material">Null if the polygons have none.</param>
    /// <param name="layered">The textures that version 6 puts on polygons, with the settings that they are for.</param>
    /// <param name="geometry">The mesh that shows it.</param>
    /// <param name="polygons">Those of the mesh that do.</param>
    public Material Of(FbxObject? material, IEnumerable<(FbxObject Source, string Setting)> layered, FbxGeometry geometry, int[] polygons)
    {
        FbxShader? shader = material is null ? null : new FbxShader(material, document.IsFromBlender);
        if (shader is { IsSpecial: true })
            losses.Add("the finer settings of Maya's and 3ds Max's own shaders");
        Use[] uses =
        [
            .. from input in layered.Concat(material?.Inputs ?? []).Where(input => input.Setting != "")
               let slot = shader is null ? (input.Setting == "DiffuseColor" ? Slot.Colour : null) : shader.SlotOf(input.Setting)
               where slot is not null
               from texture in FbxTextures.Behind(input.Source)
               let set = Math.Max(0, geometry.UvSets.IndexOf(texture.Text("UVSet")))
               select new Use(slot, texture, set, geometry.TriangleUvs(polygons, set)),
        ];
        if (uses is not [] && geometry.UvSets is [])
        {
            losses.Add(AssimpScene.MapsWithoutUvs);
            uses = [];
        }

        Material bare = shader?.Bare() ?? Plain;
        bool isPlaceholder = document.IsFromBlender && geometry.HasColours && BlenderColours.IsPlaceholder(bare.Colour);
        (FbxObject?, string) key = (material, $"{isPlaceholder} {string.Join(' ', uses.Select(use => (numbers[use.Texture], use.UvSet)))}");
        if (!made.TryGetValue(key, out Material? known) || uses.Any(use => FbxTextures.MayBeTiles(use.Texture)))
            made[key] = known = WithMaps(isPlaceholder ? bare with { Colour = Vector3.One } : bare, uses);
        return known;
    }

    private Material WithMaps(Material material, Use[] uses)
    {
        foreach (IGrouping<Slot, Use> layers in uses.GroupBy(use => use.Slot))
        {
            // The colour map is decoded now: if it is damaged, the material's colour stands in for it.
            TextureMap[] maps =
            [
                .. layers.Select(use => textures.MapOf(use.Texture, use.Slot, use.Uvs) is { } map ? map with { UvSet = use.UvSet } : null)
                    .OfType<TextureMap>().DistinctBy(map => map.Image)
                    .Where(map => map.Slot != Slot.Colour || map.Image.Pixels is not null),
            ];
            if (maps.Length > 1)
                losses.Add($"all but the first layer of a {TextScanner.Quote(layers.Key.Word, 40)} map");
            if (maps is [TextureMap first, ..])
                material = material.With(first);
        }

        if (material.Maps.Any(map => map.Tiles != (1, 1)))
            losses.Add(UdimTiles.Loss);
        if (material[FbxShader.Glossiness] is { } gloss)
        {
            material = material.Without(gloss.Slot).With(gloss with { Slot = MtlWords.Roughness }) with
            {
                MapOptions = [(MtlWords.Roughness.Path, "-mm", "1 -1")],
            };
        }

        return PackedMaterial.Of(material).Whole;
    }

    private sealed record Use(Slot Slot, FbxObject Texture, int UvSet, IEnumerable<Vector2> Uvs);
}
