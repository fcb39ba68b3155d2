using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Discovery;

/// <summary>
/// A small picture of a volume. Meshing it for the <see cref="Renderer"/> would cost many times the trial itself, so rays walk
/// through the cells instead.
/// </summary>
internal sealed class Thumbnail
{
    private const int Side = 176;

    private static readonly RenderOptions Frame = new() { Width = Side, Height = Side };
    private static readonly Vector3[] Corners = [.. Enumerable.Range(0, 8).Select(bits => new Vector3(bits & 1, bits / 2 & 1, bits / 4))];
    private static readonly Vector3 Backdrop = SrgbTable.ToLinear(new Vector3(0x23, 0x26, 0x2D) / 255);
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
    private readonly RayWalk walk;
    private readonly Vector3 eye, sun;

    private Thumbnail(Volume volume, Outline outline)
    {
        (this.volume, walk) = (volume, new RayWalk(volume.On, outline.Bounds));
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 See(float x, float y)
    {
        Vector3 ray = camera.RayThrough(x, y);
        if (!walk.Finds(eye, ray, out Int3 cell, out int axis, out float distance))
            return Backdrop;
        var outwards = Int3.Along(axis, ray[axis] < 0 ? 1 : -1);
        (Int3 across, Int3 along) = (Int3.Along((axis + 1) % 3, 1), Int3.Along((axis + 2) % 3, 1));
        float open = 1;
        foreach (Int3 probe in Probes)
            open -= volume.On[cell + outwards * probe.X + across * probe.Y + along * probe.Z] ? 0.95f / Probes.Length : 0;

        Vector3 normal = outwards.ToVector();
        float facing = Vector3.Dot(normal, sun);
        bool isLit = facing > 0 && !walk.Finds(eye + ray * distance + 0.05f * normal, sun, out _, out _, out _);
        Vector3 light = SkyColour * (open * open * (1 + 0.25f * normal.Y)) + SunColour * (isLit ? facing : 0);
        return Film.Expose(SrgbTable.ToLinear(PackedColour.Unpack(volume.Colours[cell])) * light);
    }
}
