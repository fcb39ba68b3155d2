using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;
using static CaLang.Runtime.Surveying.Directions;

namespace CaLang.Runtime.Surveying;

/// <summary>How far it is from each probe, against its normal, to the other side of the solid.</summary>
internal static class Thickness
{
    public static float[] Behind(Shell shell, Volume volume, WorkContext context)
    {
        float[] depths = new float[shell.Probes.Length];
        context.ForRuns(depths.Length, (first, end) =>
        {
            for (int i = first; i < end; i++)
                depths[i] = Behind(shell.Probes[i], volume);
        }, length: 4096);
        return depths;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Behind(Probe probe, Volume volume)
    {
        // The first step may still round to a cell outside.
        float depth = 1.5f;
        while (CellAt(probe.Point - probe.Normal * depth) is var cell && volume.On[cell])
            depth += volume.Distances[cell] == -PackedDistance.Far ? PackedDistance.Band - 1 : 1;
        return depth - 0.5f;
    }
}
