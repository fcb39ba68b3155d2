using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Viewer;

/// <summary>Finds the cell under the pointer, and says what is in it.</summary>
internal static class Picker
{
    /// <summary>The first on cell inside <paramref name="shown"/> that a ray meets, walking as Amanatides and Woo (1987) do.</summary>
    public static Int3? FirstCell(Volume volume, CellBox shown, double[] origin, double[] direction)
    {
        double enter = 0, leave = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
        {
            double low = shown.Min[axis] - origin[axis], high = low + shown.Size[axis];
            if (direction[axis] != 0)
            {
                enter = Math.Max(enter, Math.Min(low / direction[axis], high / direction[axis]));
                leave = Math.Min(leave, Math.Max(low / direction[axis], high / direction[axis]));
            }
            else if (low > 0 || high <= 0)
            {
                return null;
            }
        }

        if (enter >= leave || !double.IsFinite(leave))
            return null;
        Int3 cell = new(Along(0), Along(1), Along(2));
        cell = Int3.Max(shown.Min, Int3.Min(cell, shown.Min + shown.Size - new Int3(1)));
        while (shown.Contains(cell))
        {
            if (volume.On[cell])
                return cell;
            int next = Exit(0) <= Math.Min(Exit(1), Exit(2)) ? 0 : Exit(1) <= Exit(2) ? 1 : 2;
            cell += Int3.Along(next, direction[next] > 0 ? 1 : -1);
        }

        return null;

        int Along(int axis) => (int)Math.Floor(origin[axis] + enter * direction[axis]);

        double Exit(int axis) =>
            direction[axis] == 0 ? double.PositiveInfinity : (cell[axis] + (direction[axis] > 0 ? 1 : 0) - origin[axis]) / direction[axis];
    }

    public static CellReply Describe(Volume volume, Int3 cell)
    {
        Int3 position = volume.Layout.PositionOf(cell);
        (double x, double y, double z, double size, bool zUp) = volume.Layout.Placement;
        (x, y, z) = (x + (position.X + 0.5) * size, y + (position.Y + 0.5) * size, z + (position.Z + 0.5) * size);
        var frame = new PackedFrame(volume.Frames[cell]);
        return new CellReply(
            cell,
            position,
            Point: zUp ? new ModelPoint(x, -z, y) : new ModelPoint(x, y, z),
            IsOn: volume.On[cell],
            Colour: Parts(volume.GetColour(position)),
            States: [.. volume.States.Select(state => new StateValue(state.Name, state[cell]))],
            Sdf: PackedDistance.IsKnown(volume.Distances[cell]) ? PackedDistance.Unpack(volume.Distances[cell]) : null,
            Material: volume.MaterialNames.ElementAtOrDefault(volume.Materials[cell] - 1),
            Tangent: Parts(frame.UnitTangent),
            Normal: Parts(frame.UnitNormal),
            Bitangent: Parts(Vector3.Cross(frame.UnitTangent, frame.UnitNormal)));
    }

    private static float[] Parts(Vector3 vector) => [vector.X, vector.Y, vector.Z];
}
