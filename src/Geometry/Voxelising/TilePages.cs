using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

internal static class TilePages
{
    /// <summary>Writes a whole tile, as one value if it holds only one.</summary>
    public static void Store<T>(CellChannel<T> channel, int tile, ReadOnlySpan<T> values) where T : unmanaged, IEquatable<T>
    {
        if (values.ContainsAnyExcept(values[0]))
            values.CopyTo(channel.Write(tile));
        else
            channel.Fill(tile, values[0]);
    }
}
