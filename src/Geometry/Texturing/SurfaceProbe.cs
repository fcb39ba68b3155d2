using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>Finds the full-detail surface from points near it, and reads its colour and normal. Points are in cells.</summary>
internal sealed unsafe class SurfaceProbe(SurfaceField field)
{
    // The field is cut off here, so that cells with no known distance do not swamp their neighbours.
    private const float Ceiling = 2.5f * PackedDistance.PerCell;
    private const float CloseEnough = 0.2f * PackedDistance.PerCell, Beside = 0.6f * PackedDistance.PerCell;
    private const float Stride = 0.6f;

    private readonly TileGrid grid = field.Volume.Grid;
    private readonly Volume volume = field.Volume;

    /// <summary>The weight in a trilinear blend of one of the eight cells from <see cref="LowCell"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Weight(int corner, Vector3 fraction) =>
        ((corner & 1) == 0 ? 1 - fraction.X : fraction.X) * ((corner & 2) == 0 ? 1 - fraction.Y : fraction.Y)
        * (corner < 4 ? 1 - fraction.Z : fraction.Z);

    /// <summary>The lowest of the eight cells whose centres surround a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 LowCell(Vector3 point, out Vector3 fraction)
    {
        Int3 cell = Vectors.CellOf(point - new Vector3(0.5f));
        fraction = point - cell.Centre();
        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 Corner(int corner) => new(corner & 1, (corner >> 1) & 1, corner >> 2);

    /// <summary>The weights of three cells in a row, at a point this far from the centre of the middle one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Spline(float at) => new(0.5f * (0.5f - at) * (0.5f - at), 0.75f - at * at, 0.5f * (0.5f + at) * (0.5f + at), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 SplineSlope(float at) => new(at - 0.5f, -2 * at, at + 0.5f, 0);

    /// <summary>Moves a point along a line, by at most <paramref name="reach"/>, to the surface that faces along that line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryReach(ref Vector3 point, Vector3 outward, float reach)
    {
        float last = ValueAt(point);
        if (MathF.Abs(last) < CloseEnough)
            return true;

        // From just beside the surface, a line that grazes it would find some other part.
        bool isBeside = MathF.Abs(last) < Beside;
        reach = isBeside ? MathF.Min(reach, 2) : reach;
        Vector3 step = outward * (last < 0 ? Stride : -Stride), at = point;
        for (float gone = 0; gone < reach; gone += Stride)
        {
            at += step;
            float value = ValueAt(at);
            if (value < 0 != last < 0)
            {
                point = at - step * (value / (value - last));
                return true;
            }

            last = value;
        }

        return isBeside;
    }

    /// <summary>A blend of the on cells round a point, if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryColourAt(Vector3 point, out Vector3 colour)
    {
        Int3 low = LowCell(point, out Vector3 fraction);
        Vector4 sum = default;
        if (IsWithinTile(low, 2))
        {
            int tile = grid.TileOf(low), first = TileGrid.IndexOf(low);
            uint* colours = volume.Colours.Page(tile);
            ulong* on = volume.On.Page(tile);
            for (int corner = 0; corner < 8; corner++)
            {
                int index = first + TileGrid.IndexOf(Corner(corner));
                sum += Channels(colours[index]) * (Weight(corner, fraction) * (int)((on[index >> 6] >> index) & 1));
            }
        }
        else
        {
            for (int corner = 0; corner < 8; corner++)
                sum += volume.On[low + Corner(corner)]
                    ? Channels(volume.Colours[low + Corner(corner)]) * Weight(corner, fraction)
                    : default;
        }

        colour = sum.AsVector3() * (PackedColour.Unit / sum.W);
        return sum.W > 1e-4f;
    }

    /// <summary>The gradient of the field's quadratic B-spline, which unlike a trilinear one shows no trace of the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 GradientAt(Vector3 point)
    {
        Int3 middle = Vectors.CellOf(point), low = middle - new Int3(1);
        Vector3 from = point - middle.Centre();
        short* cells = IsWithinTile(low, 3) ? field.Page(grid.TileOf(low)) + TileGrid.IndexOf(low) : null;
        Vector4 weightsY = Spline(from.Y), slopesY = SplineSlope(from.Y);
        Vector4 weightsZ = Spline(from.Z), slopesZ = SplineSlope(from.Z), blend = default, alongY = default, alongZ = default;
        for (int z = 0; z < 3; z++)
        {
            Vector4 a = Row(cells, low, 0, z, 3), b = Row(cells, low, 1, z, 3), c = Row(cells, low, 2, z, 3);
            Vector4 layer = a * weightsY.X + b * weightsY.Y + c * weightsY.Z;
            float weight = weightsZ[z];
            blend += layer * weight;
            alongY += (a * slopesY.X + b * slopesY.Y + c * slopesY.Z) * weight;
            alongZ += layer * slopesZ[z];
        }

        return new Vector3(
            Vector4.Dot(blend, SplineSlope(from.X)), Vector4.Dot(alongY, Spline(from.X)), Vector4.Dot(alongZ, Spline(from.X)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ValueAt(Vector3 point)
    {
        Int3 low = LowCell(point, out Vector3 fraction);
        short* cells = IsWithinTile(low, 2) ? field.Page(grid.TileOf(low)) + TileGrid.IndexOf(low) : null;
        Vector4 near = Row(cells, low, 0, 0, 2) * (1 - fraction.Y) + Row(cells, low, 1, 0, 2) * fraction.Y;
        Vector4 far = Row(cells, low, 0, 1, 2) * (1 - fraction.Y) + Row(cells, low, 1, 1, 2) * fraction.Y;
        Vector4 row = near + (far - near) * fraction.Z;
        return row.X + (row.Y - row.X) * fraction.X;
    }

    /// <summary>Two or three values along x: from <paramref name="cells"/> if they all lie in one tile, and else one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Row(short* cells, Int3 low, int y, int z, int length)
    {
        short* row = cells + (z * TileGrid.Side + y) * TileGrid.Side;
        Vector128<int> values = cells is null
            ? RowAcrossTiles(low + new Int3(0, y, z), length)
            : Vector128.Create(row[0], row[1], row[length - 1], 0);
        return Vector4.ClampNative(Vector128.ConvertToSingle(values).AsVector4(), new Vector4(-Ceiling), new Vector4(Ceiling));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Vector128<int> RowAcrossTiles(Int3 first, int length)
    {
        Int3 last = first + new Int3(length - 1, 0, 0);
        if ((first.X & 15) + length > TileGrid.Side || !grid.Contains(last))
            return Vector128.Create(field.At(first), field.At(first + new Int3(1, 0, 0)), field.At(last), 0);
        short* row = field.Page(grid.TileOf(first)) + TileGrid.IndexOf(first);
        return Vector128.Create(row[0], row[1], row[length - 1], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithinTile(Int3 low, int length) =>
        (((low.X & 15) + length - 1) | ((low.Y & 15) + length - 1) | ((low.Z & 15) + length - 1)) < TileGrid.Side
            && grid.Contains(low + new Int3(length - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Channels(uint colour) => Vector128.ConvertToSingle(
        Vector128.Create((int)colour, (int)colour >> PackedColour.ChannelBits, (int)colour >> (2 * PackedColour.ChannelBits), 1)
        & Vector128.Create(PackedColour.Full)).AsVector4();
}
