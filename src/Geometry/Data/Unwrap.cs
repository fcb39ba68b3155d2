namespace CaLang.Geometry.Export;

/// <summary>When the painted parts of a kept model get new UVs.</summary>
public enum Unwrap
{
    /// <summary>When their own are missing, overlap, repeat, sit in a swatch or serve several instances.</summary>
    Auto,

    /// <summary>Whatever their own are like.</summary>
    Always,

    /// <summary>Parts that share texels then all show the result from one of them, and parts with no UVs stay unpainted.</summary>
    Never,
}
