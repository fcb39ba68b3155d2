using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Images;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Discovery;

/// <summary>
/// A small picture of a volume. Meshing it for the <see cref="Renderer"/> would cost many times the trial itself, so rays walk
/// through the cells instead (Amanatides and Woo, "A Fast Voxel Traversal Algorithm for Ray Tracing", 1987).
/// </summary>
internal sealed class Thumbnail
{
    private const int Side = 176;

    private static readonly RenderOptions Frame = new() { Width = Side, Height = Side };
    private static readonly Vector3[] Corners = [.. Enumerable.Range(0, 8).Select(bits => new Vector3(bits & 1, bits / 2 & 1, bits / 4))];
    private static readonly Vector3 Backdrop = Film.ToLinear(new Vector3(0x23, 0x26, 0x2D) / 255);
    private static readonly Vector3 SunColour = new(0.85f, 0.79f, 0.68f);
    private static readonly Vector3 SkyColour = new(0.4f, 0.44f, 0.52f);

    // Where to look for cells that hide the sky from a face: out from it, and along its two sides.
    private static readonly Int3[] Probes =
    [
        new(1, 1, 0), new(1, -1, 0), new(1, 0, 1), new(1, 0, -1), new(3, 2, 2), new(3, -2, 2), new(3, 2, -2), new(3, -2, -2),
        new(6, 5, 0), new(6, -5, 0), new(6, 0, 5), new(6, 0, -5),
    ];

    private readonly Volume volume;
    private readonly Camera camera;
    private readonly CellBox bounds;
    private readonly Vector3 eye, sun;

    private Thumbnail(Volume volume, Outline outline)
    {
        (this.volume, bounds) = (volume, outline.Bounds);
        Vector3[] subject = [.. outline.Tips.SelectMany(_ => Corners, (tip, corner) => tip + corner)];
        camera = new Camera(subject, Frame);
        Vector3 origin = camera.ToScene(subject[0]);
        eye = subject[0] + (camera.Eye - origin) / (camera.ToScene(subject[0] + Vector3.UnitX).X - origin.X);
        sun = camera.Bearing(-0.6f, 0.9f, 0.7f);
    }

    public static RgbaImage Draw(Volume volume, Outline outline, WorkContext context)
    {
        if (new FlatView(volume.Grid.Size) is { IsFlat: true } flat)
            return FlatView.Enlarge(flat.Draw(volume, 2 * Side, transparent: false, context), Frame);
        var thumbnail = new Thumbnail(volume, outline);
        var picture = new RgbaImage(Side, Side);
        context.For(Side, y =>
        {
            for (int x = 0; x < Side; x++)
            {
                Vector3 light = thumbnail.See(x + 0.25f, y + 0.25f) + thumbnail.See(x + 0.75f, y + 0.75f);
                Film.Store(new Vector4(light / 2, 1), picture, x, y);
            }
        });
        return picture;
    }

    private static Vector3 PointOf(Int3 cell) => new(cell.X, cell.Y, cell.Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 See(float x, float y)
    {
        Vector3 ray = camera.RayThrough(x, y);
        if (!Walk(eye, ray, out Int3 cell, out int axis, out float distance))
            return Backdrop;
        var outwards = Int3.Along(axis, ray[axis] < 0 ? 1 : -1);
        (Int3 across, Int3 along) = (Int3.Along((axis + 1) % 3, 1), Int3.Along((axis + 2) % 3, 1));
        float open = 1;
        foreach (Int3 probe in Probes)
            open -= volume.On[cell + outwards * probe.X + across * probe.Y + along * probe.Z] ? 0.95f / Probes.Length : 0;

        Vector3 normal = PointOf(outwards);
        float facing = Vector3.Dot(normal, sun);
        bool isLit = facing > 0 && !Walk(eye + ray * distance + 0.05f * normal, sun, out _, out _, out _);
        Vector3 light = SkyColour * (open * open * (1 + 0.25f * normal.Y)) + SunColour * (isLit ? facing : 0);
        return Film.Expose(Film.ToLinear(PackedColour.Unpack(volume.Colours[cell])) * light);
    }

    /// <summary>Finds the first on cell along a ray, the axis of the face that it enters by, and how far away that is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Walk(Vector3 from, Vector3 ray, out Int3 cell, out int axis, out float distance)
    {
        ray = Vector3.CopySign(Vector3.Max(Vector3.Abs(ray), new Vector3(1e-9f)), ray);
        Vector3 low = PointOf(bounds.Min), high = low + PointOf(bounds.Size), across = Vector3.One / ray;
        Vector3 toLow = (low - from) * across, toHigh = (high - from) * across;
        Vector3 enter = Vector3.MinNative(toLow, toHigh), leave = Vector3.MaxNative(toLow, toHigh);
        int face = enter.X > enter.Y ? (enter.X > enter.Z ? 0 : 2) : (enter.Y > enter.Z ? 1 : 2);
        float at = MathF.Max(0, enter[face]), end = MathF.Min(leave.X, MathF.Min(leave.Y, leave.Z));

        Vector3 first = Vector3.Clamp(Vector3.Truncate(from + ray * at), low, high - Vector3.One);
        (int x, int y, int z) = ((int)first.X, (int)first.Y, (int)first.Z);
        (int stepX, int stepY, int stepZ) = (ray.X < 0 ? -1 : 1, ray.Y < 0 ? -1 : 1, ray.Z < 0 ? -1 : 1);
        Vector3 next = (first + new Vector3(stepX + 1, stepY + 1, stepZ + 1) / 2 - from) * across;
        (float nextX, float nextY, float nextZ) = (next.X, next.Y, next.Z);
        (float crossX, float crossY, float crossZ) = (MathF.Abs(across.X), MathF.Abs(across.Y), MathF.Abs(across.Z));
        BitChannel on = volume.On;
        while (at < end && !on[new Int3(x, y, z)])
        {
            if (nextX < nextY && nextX < nextZ)
                (face, at, x, nextX) = (0, nextX, x + stepX, nextX + crossX);
            else if (nextY < nextZ)
                (face, at, y, nextY) = (1, nextY, y + stepY, nextY + crossY);
            else
                (face, at, z, nextZ) = (2, nextZ, z + stepZ, nextZ + crossZ);
        }

        (cell, axis, distance) = (new Int3(x, y, z), face, at);
        return at < end;
    }
}
