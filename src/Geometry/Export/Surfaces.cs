using System.Diagnostics;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>The forms of a volume's surface, in the model's units. Each is made when it is first asked for, and kept.</summary>
internal sealed class Surfaces(Volume volume, WorkContext context)
{
    private Mesh? shape;

    /// <summary>The time spent making surfaces so far.</summary>
    public TimeSpan Time { get; private set; }

    /// <summary>The triangles of the surface; 0 if none was asked for.</summary>
    public int Triangles => shape?.TriangleCount ?? 0;

    /// <summary>Closed, with shared vertices.</summary>
    public Mesh Shape => shape ??= Make();

    /// <summary>With a colour at each vertex.</summary>
    public Mesh Coloured => Shape;

    /// <summary>What a picture should show.</summary>
    public Mesh ForPicture => Shape;

    private Mesh Make()
    {
        long start = Stopwatch.GetTimestamp();
        Mesh mesh = CellSpace.ToModel(MarchingCubes.Build(new SurfaceField(volume, context), context), volume.Layout);
        Time += Stopwatch.GetElapsedTime(start);
        return mesh.TriangleCount > 0 ? mesh : throw new InputException("No cell is on, so there is no surface to write.");
    }
}
