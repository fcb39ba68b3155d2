using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;
using static CaLang.Runtime.Surveying.Directions;

namespace CaLang.Runtime.Surveying;

/// <summary>
/// <c>scatter</c>, by throwing darts (Cook, 1986). Each box of a lattice that the surface crosses drops its random point on to the
/// surface. All is reckoned in spacings from the model's centre, so the resolution only decides which cell a site lands in.
/// </summary>
internal static class Sites
{
    private const float BoxesInSpacing = 2;

    public static StateChannel Scatter(Volume volume, Shell shell, float spacing, float variant, long seed, CancellationToken cancellation)
    {
        var sites = new StateChannel("", volume.Grid);
        sites.Widen(1, cancellation);
        CellBox start = volume.Layout.Start;
        Vector3 centre = PointOf(volume.Layout.CellAt(start.Min)) + (PointOf(start.Size) - Vector3.One) / 2;
        uint key = Draws.Key(seed, BitConverter.SingleToUInt32Bits(variant), site: -1);

        // No rank is negative, so their bits are in the same order as they are.
        (Vector3 Point, Int3 Cell, float Rank)[] darts = Darts(volume, shell, centre, spacing / BoxesInSpacing, key, cancellation);
        long[] order = [.. darts.Select((dart, index) => ((long)BitConverter.SingleToInt32Bits(dart.Rank) << 32) + index)];
        Cancellable.Sort(order, cancellation);

        var taken = new Dictionary<Int3, List<Vector3>>();
        foreach ((Vector3 point, Int3 cell, _) in order.Until(cancellation).Select(place => darts[(int)place]))
        {
            Int3 box = Floor(point / spacing);
            if (IsCrowded(taken, box, point, spacing))
                continue;
            (CollectionsMarshal.GetValueRefOrAddDefault(taken, box, out _) ??= []).Add(point);
            sites[cell] = 1;
        }

        return sites;
    }

    private static (Vector3 Point, Int3 Cell, float Rank)[] Darts(
        Volume volume, Shell shell, Vector3 centre, float side, uint key, CancellationToken cancellation)
    {
        Vector3 origin = centre + Random(key, new Int3(int.MaxValue)) * side;
        var nearest = new Dictionary<Int3, (Vector3 Aim, int Probe, float Squared)>();
        foreach ((int index, Probe probe) in shell.Probes.Until(cancellation).Index())
        {
            Int3 box = Floor((probe.Point - origin) / side);
            ref (Vector3 Aim, int Probe, float Squared) best =
                ref CollectionsMarshal.GetValueRefOrAddDefault(nearest, box, out bool isKnown);
            Vector3 aim = isKnown ? best.Aim : origin + (PointOf(box) + Random(key, box)) * side;
            if (Dot(probe.Point - aim, probe.Point - aim) is var squared && (!isKnown || squared < best.Squared))
                best = (aim, index, squared);
        }

        // A box that the surface barely clips comes and goes with the resolution. Its point is mostly far off, and so ranks last.
        return [.. nearest.Until(cancellation).Select(entry =>
        {
            (Vector3 aim, Probe probe) = (entry.Value.Aim, shell.Probes[entry.Value.Probe]);
            Vector3 dropped = aim - probe.Normal * Dot(aim - probe.Point, probe.Normal);
            (Vector3 point, Int3 cell) = SurfaceCellAt(volume, dropped) is { } hit
                ? (dropped, hit)
                : (probe.Point, Faces.Select(face => probe.Cell + face).First(cell => volume.On[cell]));
            return (point, cell, MathF.Sqrt(Dot(aim - point, aim - point)) / side + Draws.At(key + 3, entry.Key));
        })];
    }

    private static Vector3 Random(uint key, Int3 box) => new(Draws.At(key, box), Draws.At(key + 1, box), Draws.At(key + 2, box));

    /// <summary>The nearest of the eight cells round a point that is on and has a face in the open.</summary>
    private static Int3? SurfaceCellAt(Volume volume, Vector3 point)
    {
        (Int3? best, float least) = (null, float.MaxValue);
        for (int corner = 0; corner < 8; corner++)
        {
            Int3 cell = Floor(point) + new Int3(corner & 1, (corner >> 1) & 1, corner >> 2);
            float squared = Dot(PointOf(cell) - point, PointOf(cell) - point);
            if (squared < least && volume.On[cell] && Array.Exists(Faces, face => !volume.On[cell + face]))
                (best, least) = (cell, squared);
        }

        return best;
    }

    private static bool IsCrowded(Dictionary<Int3, List<Vector3>> taken, Int3 box, Vector3 point, float spacing)
    {
        for (int i = 0; i < 27; i++)
        {
            Int3 near = box + new Int3(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
            foreach (Vector3 other in CollectionsMarshal.AsSpan(taken.GetValueOrDefault(near)))
            {
                if (Dot(other - point, other - point) < spacing * spacing)
                    return true;
            }
        }

        return false;
    }
}
