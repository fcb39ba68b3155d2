using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>About how much memory a mesh's volume takes.</summary>
/// <param name="SurfaceBytes">The pages near the surface, which grow with the square of the resolution.</param>
/// <param name="SpaceBytes">The tables of tiles, which grow with its cube.</param>
internal readonly record struct MemoryEstimate(double SurfaceBytes, double SpaceBytes)
{
    private const int Tables = 7;

    public double Bytes => SurfaceBytes + SpaceBytes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MemoryEstimate Of(Mesh mesh, Vector3[] points, CellBox box, Int3 space, LoadOptions options)
    {
        // A plane meets as many tiles as would fill a slab as thick as the band plus a tile's width along its normal.
        double cells = 0;
        int band = PackedDistance.Band + options.KnownDepth;
        for (int corner = 0; corner < mesh.Triangles.Length; corner += 3)
        {
            Vector3 normal = new Facet(points[mesh.Triangles[corner]], points[mesh.Triangles[corner + 1]],
                points[mesh.Triangles[corner + 2]]).AreaNormal;
            cells += (band * normal.Length() + TileGrid.Side * Vectors.CellWidth(normal)) / 2;
        }

        cells = Math.Min(cells, Int3.Min(box.Grown(TileGrid.Side).Size, space + new Int3(TileGrid.Side)).Product);
        bool painted = mesh.Colours is not null || mesh.Materials.Count > 1 || mesh.Materials.Any(material => material.Texture is not null);
        int finishes = options.Finishes ? SurfaceFinish.ChannelsOf(mesh) : 0;
        double perCell = 0.25 + sizeof(short) + (options.Frames ? sizeof(uint) : 0) + (painted ? sizeof(uint) : 0)
            + (mesh.Materials.Count > 1 ? sizeof(ushort) : 0) + finishes * sizeof(short);
        return new MemoryEstimate(
            cells * perCell, (double)space.X * space.Y * space.Z / TileGrid.Cells * (Tables + finishes) * sizeof(long));
    }

    /// <summary>Refuses a volume that is too large, and names a resolution that is not.</summary>
    public void Require(long available, int resolution, string path)
    {
        double allowed = MemoryLimit.Share * available;
        if (Bytes <= allowed)
            return;
        int fits = resolution;
        while (fits > 1 && ScaledBy((double)fits / resolution).Bytes > MemoryLimit.Share * allowed)
            fits -= fits > 64 ? 1 + (fits - 1) % 32 : 1;
        throw InputException.InFile(path, null,
            $"at resolution {resolution} the model needs about {MemoryLimit.Shortage(Bytes, available)} Resolution {fits} would fit.");
    }

    private MemoryEstimate ScaledBy(double factor) => new(SurfaceBytes * factor * factor, SpaceBytes * factor * factor * factor);
}
