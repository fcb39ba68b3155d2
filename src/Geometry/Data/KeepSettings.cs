namespace CaLang.Geometry.Export;

/// <summary>When the painted parts of a kept model get new UVs.</summary>
public enum Unwrap
{
    /// <summary>When their own cannot hold the paint: they are missing, overlap, repeat, sit in a swatch or serve several instances.</summary>
    Auto,

    /// <summary>Whatever their own are like.</summary>
    Always,

    /// <summary>Parts that share texels then all show the result from one of them, and parts with no UVs stay unpainted.</summary>
    Never,
}

/// <summary>How a model is to be given back.</summary>
/// <param name="Reshapes">Whether growth and erosion become triangles. If not, they are painted on.</param>
/// <param name="Unwrap">When parts get new UVs.</param>
/// <param name="TextureSize">The side that the user asked for.</param>
/// <param name="Triangles">The most that may be added.</param>
internal sealed record KeepSettings(bool Reshapes, Unwrap Unwrap, int? TextureSize, int Triangles);
