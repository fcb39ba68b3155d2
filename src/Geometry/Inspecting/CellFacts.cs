using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Inspecting;

/// <summary>All that is in one cell. <c>Position</c> is what rules see, and <c>Point</c> is its centre in the model's units.</summary>
internal sealed record CellFacts(
    Int3 Cell, Int3 Position, CellFacts.ModelPoint Point, bool IsOn, float[] Colour, CellFacts.StateValue[] Channels,
    CellFacts.StateValue[] States, float? Sdf, string? Material, float[] Tangent, float[] Normal, float[] Bitangent)
{
    public static CellFacts Of(Volume volume, Int3 cell)
    {
        Int3 position = volume.Layout.PositionOf(cell);
        (double x, double y, double z, double size, bool zUp) = volume.Layout.Placement;
        (x, y, z) = (x + (position.X + 0.5) * size, y + (position.Y + 0.5) * size, z + (position.Z + 0.5) * size);
        var frame = new PackedFrame(volume.Frames[cell]);
        return new CellFacts(
            cell,
            position,
            Point: zUp ? new ModelPoint(x, -z, y) : new ModelPoint(x, y, z),
            IsOn: volume.On[cell],
            Colour: Parts(volume.GetColour(position)),
            Channels: [.. volume.StoredFinishes.Select(finish =>
                new StateValue(finish.Word, volume.On[cell] ? PackedFinish.Unpack(finish, volume.FinishAt(finish, cell)) : 0))],
            States: [.. volume.States.Select(state => new StateValue(state.Name, state[cell]))],
            Sdf: PackedDistance.IsKnown(volume.Distances[cell]) ? PackedDistance.Unpack(volume.Distances[cell]) : null,
            Material: volume.MaterialNames.ElementAtOrDefault(volume.Materials[cell] - 1),
            Tangent: Parts(frame.UnitTangent),
            Normal: Parts(frame.UnitNormal),
            Bitangent: Parts(Vector3.Cross(frame.UnitTangent, frame.UnitNormal)));
    }

    private static float[] Parts(Vector3 vector) => [vector.X, vector.Y, vector.Z];

    public sealed record ModelPoint(double X, double Y, double Z);

    public sealed record StateValue(string Name, float Value);
}
