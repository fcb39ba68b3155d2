using System.Numerics;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Polygons of one material, as Assimp gives them.</summary>
internal sealed record AssimpMesh(string Name, int Material, Polygons Polygons)
{
    public static AssimpMesh Read(AssimpStream stream) => new(
        stream.ReadString(), stream.ReadInt32(), new Polygons(stream.Array<Vector3>(), stream.Array<int>())
        {
            FaceSizes = stream.Array<int>(),
            Normals = stream.Array<Vector3>(),
            Tangents = stream.Array<Vector3>(),
            Bitangents = stream.Array<Vector3>(),
            Uvs = stream.Many(stream.Array<Vector2>),
            Colours = stream.Many(stream.Array<Vector4>),
        });

    public ScenePart ToPart(AssimpMaterials materials)
    {
        int place = materials.Use(Material);
        Vector2[] main = Polygons.UvsOf(materials.MainUvSet(Material));
        return new ScenePart(Polygons.Positions, Polygons.Corners, place)
        {
            FaceSizes = Polygons.FaceSizes,
            Normals = Polygons.Normals,
            Uvs = main,
            OtherUvs = materials.Used[Material].ForCells.Maps.Where(map => Polygons.UvsOf(map.UvSet) != main)
                .ToDictionary(map => map.Slot, map => Polygons.UvsOf(map.UvSet)),
            Colours = Array.ConvertAll(Polygons.Colours[0], colour => colour.AsVector3()),
        };
    }
}
