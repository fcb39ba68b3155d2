namespace CaLang.Runtime.Voxels;

/// <summary>What an on cell is made of, beside its colour. Rules read and set each by the same name.</summary>
public enum MaterialChannel
{
    /// <summary>From 0 to 1, as in glTF; 0.85 when blank. The others are 0 when blank.</summary>
    Roughness,

    /// <summary>From 0 to 1, as in glTF.</summary>
    Metallic,

    /// <summary>From 0 to 63: the cell emits its colour times this.</summary>
    Glow,

    /// <summary>From -15 to 15: a height in cells that shows only in a normal map.</summary>
    Bump,

    /// <summary>From 0 to 1: how much of the source its coats hide.</summary>
    Coat,
}
