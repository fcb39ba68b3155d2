using CaLang.Geometry.Keeping;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>A model as it was before any rules ran, which keeping, baking and masks start from.</summary>
public sealed class OriginalModel
{
    /// <summary>Call this before rules run on the volume: it keeps a copy, to tell later what they changed.</summary>
    /// <exception cref="InputException">The model is not a mesh.</exception>
    public OriginalModel(Model model, Volume volume) : this(model.Mesh, volume, model.Scene) { }

    internal OriginalModel(Mesh? mesh, Volume volume, Scene? scene = null)
    {
        Mesh = mesh ?? throw new InputException("--keep, --bake and --mask work on a model's own triangles, and here there are none.");
        (Scene, Start) = (scene ?? MeshScene.Of(mesh, null), volume.Clone());
        if (Scene.Document is null && Scene.Nodes.Any(SceneMender.IsSheared))
        {
            const string Lost = "the hierarchy, which has sheared or flattened nodes, and with it any rig and animations";
            Scene = MeshScene.Of(mesh, null) with { Losses = [.. Scene.Losses, Lost] };
        }
    }

    internal Mesh Mesh { get; }

    internal Scene Scene { get; }

    internal Volume Start { get; }
}
