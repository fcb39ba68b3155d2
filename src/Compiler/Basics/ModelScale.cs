namespace CaLang;

/// <summary>What rules know of a model's size before they run.</summary>
/// <param name="Resolution">Cells along its longest side.</param>
/// <param name="Metre">Cells in a metre.</param>
/// <param name="IsMetric">Whether the cells were sized in metres, and not by the model.</param>
internal readonly record struct ModelScale(int Resolution, float Metre, bool IsMetric)
{
    /// <summary>The size of the prop for which effects are tuned.</summary>
    public const float PropMetres = 2;

    /// <summary>A prop, at the resolution given.</summary>
    public static ModelScale OfProp(int resolution) => new(resolution, resolution / PropMetres, IsMetric: false);

    /// <summary>Cells that have no size, and so count as metres.</summary>
    public static ModelScale OfGrid(Int3 size) => new(size.Largest, 1, IsMetric: false);
}
