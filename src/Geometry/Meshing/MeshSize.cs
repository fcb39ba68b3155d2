using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>Refuses a surface or a texture that would not fit in memory, before it is built.</summary>
internal static class MeshSize
{
    private static long Room => (long)(MemoryLimit.Share * MemoryLimit.Available);

    public static void CheckTexture(int width, int height, int bytesEach)
    {
        if ((long)width * height * bytesEach > Room)
        {
            throw new InputException(FormattableString.Invariant(
                $"Memory has no room to paint a texture of {width} × {height}. A side of {(int)Math.Sqrt(Room / bytesEach)} should fit."));
        }
    }

    public static void Check(long triangles, int bytesEach, Volume volume)
    {
        long most = Math.Min(Room / bytesEach, Array.MaxLength / 4);
        if (triangles <= most)
            return;

        // A surface grows with the square of the resolution.
        int resolution = (int)(0.9 * volume.Layout.Start.Size.Largest * Math.Sqrt(most / (double)triangles));
        throw new InputException(FormattableString.Invariant(
            $"The surface has {triangles:N0} triangles, and there is room for {most:N0}. A resolution of {resolution} should fit."));
    }
}
