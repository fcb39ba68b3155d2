using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// The roughness, metal, glow and bump of a volume's cells, read on its full-detail surface. Only cells that can be seen count, since
/// rules often leave those beneath them blank.
/// </summary>
internal sealed class CellFinish(Volume volume, Mesh surface, bool cubes)
{
    private static readonly Channel[] Shown = [Channel.Roughness, Channel.Metallic, Channel.Glow, Channel.Bump];

    private readonly Vector3[] places = Affine.Shift(surface.Offset).Then(CellSpace.FromModel(volume.Layout)).Points(surface.Positions);
    private readonly BitChannel open = OpenCells.Mark(volume.On);
    private readonly CellChannel<short>? roughness = volume.FindNumbers(Channel.Roughness), metallic = volume.FindNumbers(Channel.Metallic);
    private readonly CellChannel<short>? glow = volume.FindNumbers(Channel.Glow), bump = volume.FindNumbers(Channel.Bump);

    /// <summary>Those of the four that a volume holds.</summary>
    public static Channel[] ChannelsOf(Volume volume) => Array.FindAll(Shown, channel => volume.FindNumbers(channel) is not null);

    /// <summary>Changes a point of the surface. The cells' axes are the scene's, so directions need no turning.</summary>
    public void Apply(RayHit hit, ref SurfacePoint point)
    {
        Vector3 place = hit.Blend(places, surface.Triangles);
        Finish(cubes ? place - point.Face / 2 : place, ref point);

        // Blinn, "Simulation of Wrinkled Surfaces", 1978.
        if (bump is not null)
            point.Normal = (point.Normal - Shading.Along(SlopeAt(place, bump), point.Normal)).UnitOr(point.Normal);
    }

    private static float Read(CellChannel<short>? values, Channel channel, Int3 cell) =>
        values is null ? channel.Blank : channel.Format.Unpack(values[cell]);

    // A cube has its own finish, and a smooth surface a blend of those round it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Vector3 place, ref SurfacePoint point)
    {
        Int3 low = SurfaceProbe.LowCell(place, out Vector3 fraction);
        (float total, float rough, float metal, Vector3 light) = (0, 0, 0, default);
        for (int corner = 0; corner < 8; corner++)
        {
            // The surface may pass through the centre of an off cell, where all the others would weigh nothing.
            float weight = SurfaceProbe.Weight(corner, fraction) + 1e-6f;
            Int3 cell = low + SurfaceProbe.Corner(corner);
            if (!open[cell] || (cubes && weight <= total))
                continue;

            if (cubes)
                (total, rough, metal, light) = (0, 0, 0, default);
            total += weight;
            rough += weight * Read(roughness, Channel.Roughness, cell);
            metal += weight * Read(metallic, Channel.Metallic, cell);
            if (Read(glow, Channel.Glow, cell) is > 0 and var strength)
                light += weight * strength * SrgbTable.ToLinear(PackedColour.Unpack(volume.Colours[cell]));
        }

        if (total > 0)
            (point.Roughness, point.Metallic, point.Emission) = (rough / total, metal / total, light / total);
    }

    // The gradient of a mean of the heights, weighted by a quadratic B-spline so that the cells' borders do not show
    // (Knutsson and Westin, "Normalized and Differential Convolution", 1993).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 SlopeAt(Vector3 place, CellChannel<short> heights)
    {
        Int3 middle = Vectors.CellOf(place);
        Vector3 from = place - middle.Centre(), half = new(0.5f);
        ReadOnlySpan<Vector3> splines =
            [(half - from) * (half - from) / 2, new Vector3(0.75f) - from * from, (half + from) * (half + from) / 2];
        ReadOnlySpan<Vector3> slopes = [from - half, -2 * from, from + half];

        // Each is a gradient, with its value in W.
        Vector4 weights = default, weighted = default;
        for (int near = 0; near < 27; near++)
        {
            (int x, int y, int z) = (near % 3, near / 3 % 3, near / 9);
            Int3 cell = middle + new Int3(x - 1, y - 1, z - 1);
            if (!open[cell])
                continue;

            (float alongX, float alongY, float alongZ) = (splines[x].X, splines[y].Y, splines[z].Z);
            Vector4 weight = new(
                slopes[x].X * alongY * alongZ, alongX * slopes[y].Y * alongZ, alongX * alongY * slopes[z].Z, alongX * alongY * alongZ);
            weights += weight;
            weighted += weight * Channel.Bump.Format.Unpack(heights[cell]);
        }

        return weights.W > 1e-4f ? (weighted - weights * (weighted.W / weights.W)).AsVector3() / weights.W : Vector3.Zero;
    }
}
