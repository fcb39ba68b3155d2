using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>What the shaders must know of the volume and the device that they are for.</summary>
/// <param name="StateCount">The program's states and, after them, any others of the volume, which <c>off</c> clears too.</param>
/// <param name="WidthOf">The bits that a state needs, as <see cref="StateWidths"/> counts them.</param>
internal sealed record HlslOptions(int StateCount, Func<Field, int> WidthOf)
{
    /// <summary>Whether newborn cells must inherit frames although no rule reads or sets one.</summary>
    public bool KeepsFrames { get; init; }

    /// <summary>Whether writes are confined to a selection.</summary>
    public bool IsConfined { get; init; }

    /// <summary>For a volume whose states start at 0, and inputs whose states may be anything.</summary>
    public static HlslOptions For(IrProgram program)
    {
        int[] widths = StateWidths.Infer(program, new int[program.States.Count]);
        return new HlslOptions(widths.Length, state => state.Volume == 0 ? widths[state.Index] : StateWidths.Float);
    }
}
