using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>Refuses a surface that would not fit in memory, before it is built.</summary>
internal static class MeshSize
{
    public static void Check(long triangles, int bytesEach, Volume volume)
    {
        long most = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 3 / 4 / bytesEach, Array.MaxLength / 4);
        if (triangles <= most)
            return;

        // A surface grows with the square of the resolution.
        int resolution = (int)(0.9 * volume.Layout.Start.Size.Largest * Math.Sqrt(most / (double)triangles));
        throw new InputException(FormattableString.Invariant(
            $"The surface has {triangles:N0} triangles, and memory has room for about {most:N0}. A resolution of {resolution} should fit."));
    }
}
