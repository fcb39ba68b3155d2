using System.Globalization;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Maps;

/// <summary>Writes a CSV row for each cell that has a state, in the model's units and axes, for placing props.</summary>
internal static class PointList
{
    private static readonly Int3[] Ball =
    [
        .. from index in Enumerable.Range(0, 125)
           let offset = new Int3(index % 5, index / 5 % 5, index / 25) - new Int3(2)
           where offset.ToVector().LengthSquared() <= 6
           select offset,
    ];

    public static void Write(Volume volume, StateChannel state, Stream stream, CancellationToken cancellation)
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        text.Write("x,y,z,nx,ny,nz,jx,jy,jz,value\n");
        Placement place = volume.Layout.Placement;
        foreach (int tile in state.UsedTiles())
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < TileGrid.Cells; index++)
            {
                float value = state.Get(tile, index);
                if (value == 0)
                    continue;

                Int3 cell = volume.Grid.CornerOf(tile) + TileGrid.OffsetOf(index), position = volume.Layout.PositionOf(cell);
                Vector3 normal = NormalAt(volume, cell), jitter = JitterAt(position, normal) * (float)place.CellSize;
                string centre = Columns(
                    place.OriginX + (position.X + 0.5) * place.CellSize,
                    place.OriginY + (position.Y + 0.5) * place.CellSize,
                    place.OriginZ + (position.Z + 0.5) * place.CellSize,
                    "G12");
                text.Write(FormattableString.Invariant(
                    $"{centre},{Columns(normal.X, normal.Y, normal.Z, "G4")},{Columns(jitter.X, jitter.Y, jitter.Z, "G4")},{value}\n"));
            }
        }

        // Adding 0 turns −0 into 0.
        string Columns(double x, double y, double z, string format) =>
            string.Join(',',
                (place.ZUp ? [x, -z, y] : new[] { x, y, z }).Select(part => (part + 0).ToString(format, CultureInfo.InvariantCulture)));
    }

    // Away from the on cells around; where they balance, as deep inside, the cell's own frame decides.
    private static Vector3 NormalAt(Volume volume, Int3 cell)
    {
        Int3 away = default;
        foreach (Int3 offset in Ball)
            away -= volume.On[cell + offset] ? offset : default;
        return away == default ? new PackedFrame(volume.Frames[cell]).UnitNormal : Vector3.Normalize(away.ToVector());
    }

    // An even spread over the disc that lies across the normal and just fits the cell.
    private static Vector3 JitterAt(Int3 position, Vector3 normal)
    {
        ulong bits = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(new ReadOnlySpan<Int3>(in position)));
        (float sin, float cos) = float.SinCosPi((ushort)bits / 32768f);
        Vector3 across = Vector3.Normalize(Vector3.Cross(normal, MathF.Abs(normal.X) < 0.7f ? Vector3.UnitX : Vector3.UnitZ));
        return 0.5f * MathF.Sqrt((ushort)(bits >> 16) / 65536f) * (cos * across + sin * Vector3.Cross(normal, across));
    }
}
