using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

public class VolumeHashTests
{
    [Fact]
    public void Storage_tiling_and_unused_states_do_not_matter()
    {
        Volume uniform = Runs.Run("grid 32, 32, 32 state age Rule: off # -> colour(red) state(age, 3);", EngineKind.Simd);
        var start = new CellBox(default, new Int3(32));
        var cellByCell = new Volume(new VolumeLayout(start.Grown(5), start, Placement.Cells));
        cellByCell.SetState(default, "unused", 0);
        cellByCell.SetState(default, "age", 0.5f);
        foreach (Int3 position in Runs.Box(start.Size))
        {
            cellByCell.SetColour(position, Vector3.UnitX);
            cellByCell.SetState(position, "age", 3);
        }

        Assert.Equal(uniform.ComputeHash(), cellByCell.ComputeHash());
    }

    [Fact]
    public void Every_position_colour_and_state_matters()
    {
        string[] writes =
            ["on", "+x{on}", "+y{on}", "+z{on}", "colour(1, 1, 0.999)", "state(a, 1)", "state(a, 2)", "state(b, 1)",
            "state(a, 1) state(b, 1)", "off"];
        Assert.Distinct(writes.Select(write =>
            Runs.Run($"grid 3, 3, 3 state a, b Rule: off posX(0) posY(0) posZ(0) # -> {write};", EngineKind.Simd).ComputeHash()));
    }
}
