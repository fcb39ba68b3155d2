using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>A model as it was before any rules ran, which baking and masks paint on to.</summary>
public sealed class OriginalModel
{
    /// <summary>Call this before rules run on the volume: it keeps a copy, to tell later what they changed.</summary>
    /// <exception cref="InputException">The model is not a mesh with UVs.</exception>
    public OriginalModel(Model model, Volume volume) : this(model.Mesh, volume) { }

    internal OriginalModel(Mesh? mesh, Volume volume)
    {
        if (mesh?.Uvs is null)
            throw new InputException("--bake and --mask paint into a model's own UVs, and this model has none. Unwrap it first.");
        (Mesh, Start) = (mesh, volume.Clone());
    }

    internal Mesh Mesh { get; }

    internal Volume Start { get; }
}
