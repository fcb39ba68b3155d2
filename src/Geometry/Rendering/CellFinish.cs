using System.Numerics;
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
    private readonly FinishProbe probe = new(volume, OpenCells.Mark(volume.On));

    /// <summary>Those of the four that a volume holds.</summary>
    public static Channel[] ChannelsOf(Volume volume) => Array.FindAll(Shown, channel => volume.FindNumbers(channel) is not null);

    /// <summary>Changes a point of the surface. The cells' axes are the scene's, so directions need no turning.</summary>
    public void Apply(RayHit hit, ref SurfacePoint point)
    {
        Vector3 place = hit.Blend(places, surface.Triangles);

        // A hit on the very edge of a cube may round into the cell beside it.
        Int3 cell = Vectors.CellOf(place - point.Face / 2);
        Finish finish = cubes && volume.On[cell] ? probe.At(cell) : probe.At(place);
        (point.Roughness, point.Metallic, point.Emission) = (finish.Roughness, finish.Metallic, finish.Glow * point.Albedo);
        point.Normal = probe.Tilt(point.Normal, place);
    }
}
