using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Faces of one material that a scene may place many times. Each other array is empty or as long as the positions.</summary>
internal sealed record ScenePart(Vector3[] Positions, int[] Corners, int Material)
{
    // What a corner takes while it is read and voxelised.
    private const int BytesPerCorner = 100;

    public Vector3[] Normals { get; init; } = [];

    public Vector2[] Uvs { get; init; } = [];

    /// <inheritdoc cref="Mesh.OtherUvs"/>
    public Dictionary<Slot, Vector2[]> OtherUvs { get; init; } = [];

    /// <summary>The object that it belongs to.</summary>
    public string? Name { get; init; }

    /// <summary>sRGB.</summary>
    public Vector3[] Colours { get; init; } = [];

    /// <summary>How many corners each face has; null if all have three.</summary>
    public int[]? FaceSizes { get; init; }

    /// <summary>Makes one mesh of a scene. A small file can place a part millions of times, so the total is checked first.</summary>
    public static Mesh Assemble(ModelFile file, IEnumerable<Material> materials, List<(ScenePart Part, Affine Place)> instances)
    {
        MemoryLimit.Require(
            instances.Sum(instance => (double)instance.Part.Corners.Length + instance.Part.Positions.Length) * BytesPerCorner, file.Path);
        var builder = new MeshBuilder(file);
        builder.Materials.AddRange(materials);
        foreach ((ScenePart part, Affine place) in instances)
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            if (Array.Exists(part.Corners, vertex => (uint)vertex >= part.Positions.Length))
                throw file.Fault("a face uses a vertex that its mesh does not have.");
            part.AddTo(builder, place);
        }

        Mesh mesh = builder.Build();
        return mesh.Uvs is not { } uvs ? mesh : mesh with
        {
            OtherUvs = instances.SelectMany(instance => instance.Part.OtherUvs.Keys).Distinct().ToDictionary(
                slot => slot, slot => uvs with { Values = [.. instances.SelectMany(instance => instance.Part.UvsOf(slot)), default] }),
        };
    }

    /// <summary>One for each of <see cref="Uvs"/> that goes into the mesh.</summary>
    private IEnumerable<Vector2> UvsOf(Slot slot) => Uvs.Length != Positions.Length
        ? []
        : (OtherUvs.TryGetValue(slot, out Vector2[]? own) && own.Length == Uvs.Length ? own : Uvs).Select(MeshBuilder.SafeUv);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo(MeshBuilder builder, Affine place)
    {
        (int firstPosition, int firstUv, int firstNormal) = (builder.PositionCount, builder.Uvs.Count, builder.Normals.Count);
        bool mirrors = place.Mirrors, hasUvs = Uvs.Length == Positions.Length, hasNormals = Normals.Length == Positions.Length;
        if (hasNormals)
            builder.Normals.AddRange(place.Normals(Normals));
        if (Name is not null)
            builder.StartObject(Name);
        for (int vertex = 0; vertex < Positions.Length; vertex++)
        {
            (double x, double y, double z) = place.Point(Positions[vertex]);
            builder.AddPosition(x, y, z);
            if (Colours.Length == Positions.Length)
                builder.SetColour(Colours[vertex]);
            if (hasUvs)
                builder.Uvs.Add(Uvs[vertex]);
        }

        for (int face = 0, start = 0; face < (FaceSizes?.Length ?? Corners.Length / 3); face++)
        {
            int size = FaceSizes?[face] ?? 3;
            for (int corner = 0; corner < size; corner++)
            {
                int vertex = Corners[start + (mirrors ? size - 1 - corner : corner)];
                builder.AddCorner(firstPosition + vertex, hasUvs ? firstUv + vertex : MeshBuilder.None,
                    hasNormals ? firstNormal + vertex : MeshBuilder.None);
            }

            builder.EndFace(Material);
            start += size;
        }
    }
}
