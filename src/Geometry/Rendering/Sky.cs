using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// The light from every direction, blurred beforehand for each roughness (Karis, "Real Shading in Unreal Engine 4", 2013).
/// Directions are bearings: x is the camera's right, y is up, and z is towards the camera.
/// </summary>
internal sealed class Sky
{
    private const int Levels = 8, Rows = 48, Columns = 32, Rays = 96;

    private static readonly Vector3 Zenith = new(0.44f, 0.49f, 0.64f), Horizon = new(1.1f, 1.08f, 1.02f);
    private static readonly Vector3 FarGround = new(0.11f, 0.105f, 0.1f), NearGround = new(0.4f, 0.375f, 0.34f);
    private static readonly Lazy<Sky> Shared = new(() => new Sky(ClearDay));

    private readonly Vector3[] table = new Vector3[(Levels + 1) * (Rows + 1) * (Columns + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sky(Func<Vector3, Vector3> light)
    {
        for (int level = 0, at = 0; level <= Levels; level++)
        {
            Vector3[] rays = [.. Spread.OverDisc(level == 0 ? 1 : Rays).Select(disc => Ggx.Scatter(disc, (float)level / Levels))];
            for (int place = 0; place < (Rows + 1) * (Columns + 1); place++)
            {
                Vector3 direction = DirectionAt(place / (Columns + 1), place % (Columns + 1));
                Vector4 sum = default;
                foreach (Vector3 ray in rays)
                    sum += new Vector4(light(Spread.Around(direction, ray)), 1) * ray.Z;
                table[at++] = sum.AsVector3() / sum.W;
            }
        }
    }

    /// <summary><see cref="ClearDay"/>, which is blurred only when something first reflects it.</summary>
    public static Sky Day => Shared.Value;

    /// <summary>A blue sky that pales to a bright horizon, over ground that darkens towards it. The sun is not part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector3 ClearDay(Vector3 direction)
    {
        (float x, float y, float z) = (direction.X, direction.Y, direction.Z);
        float low = 1 - MathF.Abs(y), haze = low * low;
        Vector3 sky = Vector3.Lerp(Zenith, Horizon, haze), ground = Vector3.Lerp(NearGround, FarGround, haze * haze);

        // Three light and three dark bearings, brightest on the sun's side, give even an upright pipe its streaks.
        float streaks = 1 - 0.25f * x + 0.15f * z + 0.4f * x * (x * x - 3 * z * z);
        return Vector3.Lerp(ground, sky, float.ClampNative(0.5f + 25 * y, 0, 1)) * streaks;
    }

    /// <summary>What a surface of this roughness mirrors of the light round a unit direction.</summary>
    public Vector3 Towards(Vector3 direction, float roughness)
    {
        float across = direction.X / (MathF.Abs(direction.X) + MathF.Abs(direction.Z) + 1e-20f);
        float turn = (direction.Z < 0 ? 3 - across : 1 + across) / 4;
        float height = 0.5f + 0.5f * MathF.CopySign(MathF.Sqrt(MathF.Abs(direction.Y)), direction.Y);
        Vector3 last = new(Columns, Rows, Levels), place = Vector3.Clamp(new(turn, height, roughness), default, Vector3.One) * last;
        Vector3 first = Vector3.Min(Vector3.Truncate(place), last - Vector3.One), weight = place - first;
        int at = ((int)first.Z * (Rows + 1) + (int)first.Y) * (Columns + 1) + (int)first.X;
        return Vector3.Lerp(OnLevel(at), OnLevel(at + (Rows + 1) * (Columns + 1)), weight.Z);

        Vector3 OnLevel(int corner) => Vector3.Lerp(OnRow(corner), OnRow(corner + Columns + 1), weight.Y);
        Vector3 OnRow(int left) => Vector3.Lerp(table[left], table[left + 1], weight.X);
    }

    // Rows crowd together at the horizon, which is the only sharp thing. Columns go evenly round a square, from −x by way of +z.
    private static Vector3 DirectionAt(int row, int column)
    {
        float root = 2f * row / Rows - 1, y = root * MathF.Abs(root), turn = 4f * column / Columns;
        float x = 1 - MathF.Abs(turn - 2), z = MathF.CopySign(1 - MathF.Abs(x), 2 - turn);
        return Vector3.Normalize(new Vector3(x, 0, z)) * MathF.Sqrt(1 - y * y) + y * Vector3.UnitY;
    }
}
