using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>What a surface is like, besides its colour.</summary>
internal readonly record struct Finish(float Roughness, float Metallic, float Glow);

/// <summary>Reads the material channels of a volume's on cells, at points in cells. A channel that it lacks reads as blank.</summary>
/// <param name="volume">The cells.</param>
/// <param name="only">Those that count, if not all that are on.</param>
internal sealed class FinishProbe(Volume volume, BitChannel? only = null)
{
    private readonly BitChannel counted = only ?? volume.On;
    private readonly CellChannel<short>? roughness = volume.FindNumbers(Channel.Roughness), metallic = volume.FindNumbers(Channel.Metallic);
    private readonly CellChannel<short>? glow = volume.FindNumbers(Channel.Glow), bump = volume.FindNumbers(Channel.Bump);

    public static Finish Blank { get; } = new(Channel.Roughness.Blank, Channel.Metallic.Blank, Channel.Glow.Blank);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Finish At(Int3 cell) =>
        new(Read(roughness, Channel.Roughness, cell), Read(metallic, Channel.Metallic, cell), Read(glow, Channel.Glow, cell));

    /// <summary>A blend of the on cells round a point; blank if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Finish At(Vector3 point)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        Vector4 sum = default;
        for (int corner = 0; corner < 8; corner++)
        {
            Int3 cell = low + SurfaceProbe.Corner(corner);
            if (!counted[cell])
                continue;
            Finish finish = At(cell);

            // The surface may pass through the centre of an off cell, where all the others would weigh nothing.
            sum += new Vector4(finish.Roughness, finish.Metallic, finish.Glow, 1) * (SurfaceProbe.Weight(corner, fraction) + 1e-6f);
        }

        return sum.W > 0 ? new Finish(sum.X / sum.W, sum.Y / sum.W, sum.Z / sum.W) : Blank;
    }

    /// <summary>The unit normal of a surface through a point, once the bump has raised it.</summary>
    public Vector3 Tilt(Vector3 normal, Vector3 point) => (normal - Shading.Along(BumpSlopeAt(point), normal)).UnitOr(normal);

    /// <summary>
    /// The gradient of the bump's quadratic B-spline. Off cells have no weight, so the surface itself makes no slope (Knutsson and
    /// Westin, "Normalized and Differential Convolution", 1993).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 BumpSlopeAt(Vector3 point)
    {
        if (bump is null)
            return default;
        Int3 middle = Vectors.CellOf(point);
        Vector3 from = point - middle.Centre();

        // Each holds a gradient, and then its value.
        Vector4 heights = default, weights = default;
        for (int z = 0; z < 3; z++)
        {
            for (int y = 0; y < 3; y++)
            {
                Vector4 row = Factors(from.Y, y, Vector4.UnitY) * Factors(from.Z, z, Vector4.UnitZ);
                for (int x = 0; x < 3; x++)
                {
                    Int3 cell = middle + new Int3(x - 1, y - 1, z - 1);
                    Vector4 weight = counted[cell] ? row * Factors(from.X, x, Vector4.UnitX) : default;
                    (heights, weights) = (heights + weight * bump[cell], weights + weight);
                }
            }
        }

        return weights.W > 1e-4f
            ? (heights - weights * (heights.W / weights.W)).AsVector3() * (Channel.Bump.Format.Step / weights.W)
            : default;
    }

    /// <summary>A cell's weight along one axis, but its slope in that axis's own lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Factors(float at, int cell, Vector4 axis) =>
        (Vector4.One - axis) * SurfaceProbe.Spline(at)[cell] + axis * SurfaceProbe.SplineSlope(at)[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Read(CellChannel<short>? numbers, Channel channel, Int3 cell) =>
        numbers is null ? channel.Blank : channel.Format.Unpack(numbers[cell]);
}
