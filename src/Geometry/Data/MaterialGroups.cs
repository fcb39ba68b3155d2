namespace CaLang.Geometry;

/// <summary>Sorts a mesh's triangles by material.</summary>
internal static class MaterialGroups
{
    /// <summary>
    /// The materials that have triangles, in order, each with its index. Triangles with none get a plain one, whose index
    /// is one past the last. A mesh with no UVs has no use for textures, so its materials come without them.
    /// </summary>
    public static List<(int Index, Material Material, List<int> Triangles)> Of(Mesh mesh, IEnumerable<int>? only = null)
    {
        int count = mesh.Materials.Count;
        var triangles = new List<int>?[count + 1];
        foreach (int triangle in only ?? Enumerable.Range(0, mesh.TriangleCount))
            (triangles[Math.Min((uint)(mesh.TriangleMaterials?[triangle] ?? 0), (uint)count)] ??= []).Add(triangle);

        var groups = new List<(int, Material, List<int>)>();
        for (int index = 0; index <= count; index++)
        {
            Material material = index < count ? mesh.Materials[index] : new Material("surface");
            if (triangles[index] is { } members)
                groups.Add((index, mesh.Uvs is null && material.Maps.Count > 0 ? material with { Maps = [] } : material, members));
        }

        return groups;
    }
}
