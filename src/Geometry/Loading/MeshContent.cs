using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>Triangles, which are voxelised.</summary>
internal sealed record MeshContent(Mesh Mesh, string Path) : IModelContent
{
    /// <summary>The scene that the mesh was flattened from, if its format has scenes.</summary>
    public Scene? Scene { get; init; }

    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context) =>
        MeshVoxeliser.Run(Mesh, Path, like ?? MeshFit.LayoutFor(Mesh, options), options, context);
}
