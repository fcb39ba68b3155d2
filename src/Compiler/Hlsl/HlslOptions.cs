using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>What the shaders must know of the volume and the device that they are for.</summary>
/// <param name="CellStates">The states that <c>off</c> clears.</param>
/// <param name="WidthOf">The bits that a state needs, as <see cref="StateWidths"/> counts them.</param>
internal sealed record HlslOptions(int[] CellStates, Func<Field, int> WidthOf)
{
    /// <summary>Whether newborn cells must inherit frames although no rule reads or sets one.</summary>
    public bool KeepsFrames { get; init; }

    /// <summary>Whether writes are confined to a selection.</summary>
    public bool IsConfined { get; init; }

    /// <summary>Stops the writing of shaders between passes.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>For a volume whose states start at 0, and inputs whose states may be anything.</summary>
    public static HlslOptions For(IrProgram program)
    {
        int[] widths = StateWidths.Infer(program, new int[program.States.Count]);
        return new HlslOptions(
            program.CellStates(widths.Length), state => state.Volume == 0 ? widths[state.Index] : StateWidths.Float);
    }
}
