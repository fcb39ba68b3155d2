using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>A pass that has not yet run. Serials count an engine's passes from 1.</summary>
internal sealed record QueuedPass(Pass Pass, PassSettings Settings, uint Serial, uint LastSerial, uint PassNumber, int[] Steps)
{
    /// <summary>The words of <c>Constants</c> in layout.hlsli.</summary>
    public uint[] Constants(RunState run, long tables, long heapWords, int firstGroup)
    {
        VolumeLayout layout = run.Volume.Layout;
        return
        [
            .. Row(run.Grid.Size, tables),
            .. Row(layout.Space.Min, heapWords / HeapLayout.BlockWords),
            .. Row(layout.Start.Min, PassNumber),
            .. Row(layout.Start.Size, Serial),
            (uint)run.Seed, (uint)(run.Seed >> 32), LastSerial, (uint)firstGroup,
            .. Settings.Words.Select(word => (uint)word),
            .. Steps.Select(step => BitConverter.SingleToUInt32Bits(step)),
        ];
    }

    private static uint[] Row(Int3 first, long last) => [(uint)first.X, (uint)first.Y, (uint)first.Z, (uint)last];
}
