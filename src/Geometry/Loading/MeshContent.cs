using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>Triangles, which are voxelised.</summary>
internal sealed record MeshContent(Mesh Mesh, string Path) : IModelContent
{
    /// <summary>The mesh as its author built it. Few jobs need that, so it is made when first wanted.</summary>
    public Lazy<Scene> Scene { get; init; } = new(() => MeshScene.Of(Mesh, System.IO.Path.GetFileNameWithoutExtension(Path)));

    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context) =>
        MeshVoxeliser.Run(Mesh, Path, like ?? MeshFit.LayoutFor(Mesh, options), options, context);

    public VolumeLayout LayoutFor(LoadOptions options, WorkContext context) => MeshFit.LayoutFor(Mesh, options);
}
