namespace CaLang.Ir;

/// <summary>A state that belongs to a run and not to its volume, so that no output or hash sees it.</summary>
internal abstract record HiddenState;

/// <summary>Room for the states that stages declare. Calls that do not overlap share it.</summary>
internal sealed record PrivateState(int Number) : HiddenState;

/// <summary>Where the condition of a <c>where</c> held, in on and off cells alike. Blocks at one depth share it.</summary>
internal sealed record RegionState(int Depth) : HiddenState;

internal enum SurveyKind
{
    /// <summary>1 at each site of a layout. Its arguments are the spacing and a variant.</summary>
    Scatter,

    /// <summary>How much of the sky is hidden, from 0 to <see cref="Survey.Full"/>.</summary>
    Shade,

    /// <summary>How much of the direction in its arguments is hidden, likewise.</summary>
    Shelter,

    /// <summary>In cells.</summary>
    Thickness,

    /// <summary>The convex bend within a radius, from 0 to <see cref="Survey.Full"/>.</summary>
    Edge,

    /// <summary>The concave bend, likewise.</summary>
    Cavity,
}

/// <summary>A measure of the whole starting model, which the runtime takes before the first pass. Rules only read it.</summary>
internal sealed record Survey(SurveyKind Kind, float First = 0, float Second = 0, float Third = 0) : HiddenState
{
    public const int Full = 255;
}
