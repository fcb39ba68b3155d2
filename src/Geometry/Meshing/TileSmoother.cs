using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;
using Row = System.Runtime.Intrinsics.Vector256<short>;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// Works out the <see cref="SurfaceField"/> of tiles near switched cells. The change (+1 grown, −1 eroded) is blurred and
/// taken from the starting distance, so the surface moves smoothly where cells were switched and not at all elsewhere.
/// </summary>
internal sealed unsafe class TileSmoother(Volume volume, BitChannel started)
{
    private const int Side = TileGrid.Side;
    private const int Reach = 3;
    private const int Padded = Side + 2 * Reach;

    // A blurred step rises by 20/64 a cell. At this height, from −Plateau to Plateau, it has the slope of a distance.
    private const short Plateau = 13 * PackedDistance.PerCell / 8;

    // Keeps the surface away from the centres of switched cells, where it would pinch.
    private const short Clearance = PackedDistance.PerCell / 10;

    private readonly Row[] alongX = new Row[Padded * Padded];
    private readonly Row[] alongY = new Row[Padded * Side];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(int tile, CellChannel<short> field)
    {
        BlurAlongX(volume.Grid.CornerOf(tile));
        for (int z = 0; z < Padded; z++)
        {
            for (int y = 0; y < Side; y++)
                alongY[z * Side + y] = Blur(ref alongX[z * Padded + y], 1) >> 4;
        }

        short* values = stackalloc short[TileGrid.Cells];
        short* distances = volume.Distances.Page(tile);
        ushort* now = (ushort*)volume.On.Page(tile), before = (ushort*)started.Page(tile);
        for (int row = 0; row < Side * Side; row++)
        {
            // The blur sums to 2¹⁴, and 13/256 of that is twice the plateau.
            Row change = ((Blur(ref alongY[row], Side) >> 3) * 13) >> 5;
            Row value = Combine(Vector256.Load(distances + row * Side), change, Spread(now[row]), Spread(now[row] ^ before[row]));
            value.Store(values + row * Side);
        }

        field.Store(tile, new ReadOnlySpan<short>(values, TileGrid.Cells));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Combine(Row distance, Row change, Row isOn, Row isSwitched)
    {
        Row value = Vector256.Clamp(distance, Vector256.Create((short)-Plateau), Vector256.Create(Plateau)) - change;
        Row size = Vector256.ConditionalSelect(isOn, -value, value);

        // Where the blur would wipe out a thin feature, the size is negative. Mirroring it keeps the feature about a cell thick.
        size = Vector256.Max(size, (size * -3) >> 1);
        Row clearance = Vector256.Create(Clearance);
        size = Vector256.Max(size, Vector256.ConditionalSelect(isSwitched, clearance, Vector256.Min(Vector256.Abs(distance), clearance)));
        Row untouched = Vector256.Equals(change | isSwitched, Row.Zero);
        return Vector256.ConditionalSelect(untouched, distance, Vector256.ConditionalSelect(isOn, -size, size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BlurAlongX(Int3 corner)
    {
        var now = new RowWindow(volume.On, corner);
        var before = new RowWindow(started, corner);
        Row* taps = stackalloc Row[2 * Reach + 1];
        for (int z = 0; z < Padded; z++)
        {
            for (int y = 0; y < Padded; y++)
            {
                int on = now.Bits(-Reach, y - Reach, z - Reach), wasOn = before.Bits(-Reach, y - Reach, z - Reach);
                if (on == wasOn)
                {
                    alongX[z * Padded + y] = Row.Zero;
                    continue;
                }

                for (int tap = 0; tap <= 2 * Reach; tap++)
                    taps[tap] = Spread(wasOn >> tap) - Spread(on >> tap);
                alongX[z * Padded + y] = Blur(ref *taps, 1);
            }
        }
    }

    /// <summary>Seven rows, weighted by the binomial coefficients, which sum to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Blur(ref Row first, int stride) =>
        first + Unsafe.Add(ref first, 6 * stride)
        + (Unsafe.Add(ref first, stride) + Unsafe.Add(ref first, 5 * stride)) * 6
        + (Unsafe.Add(ref first, 2 * stride) + Unsafe.Add(ref first, 4 * stride)) * 15
        + Unsafe.Add(ref first, 3 * stride) * 20;

    /// <summary>−1 in the lanes whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Spread(int bits)
    {
        Row lanes = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, short.MinValue);
        return Vector256.Equals(Vector256.Create((short)bits) & lanes, lanes);
    }
}
