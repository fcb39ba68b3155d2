using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>The least and the most that a channel of numbers holds, in the on cells that have a face in the open.</summary>
internal readonly record struct SurfaceRange(float Least, float Most)
{
    private static readonly Int3[] Faces = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];

    public bool Varies => Most > Least;

    public static SurfaceRange Of(Volume volume, Channel channel, WorkContext context)
    {
        var blank = new SurfaceRange(channel.Blank, channel.Blank);
        if (volume.FindNumbers(channel) is not { } numbers)
            return blank;
        List<int> tiles = volume.On.UsedTiles();
        var ranges = new (short Least, short Most)[tiles.Count];
        context.For(tiles.Count, index => ranges[index] = InTile(volume.On, numbers, tiles[index]));
        if (ranges.Length == 0)
            return blank;
        (short least, short most) = (ranges.Min(range => range.Least), ranges.Max(range => range.Most));
        return least == most && least == channel.Format.Pack(channel.Blank)
            ? blank
            : new SurfaceRange(channel.Format.Unpack(least), channel.Format.Unpack(most));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (short Least, short Most) InTile(BitChannel on, CellChannel<short> numbers, int tile)
    {
        (short least, short most) = (short.MaxValue, short.MinValue);
        Int3 corner = on.Grid.CornerOf(tile);
        if (on.IsFull(tile) && Faces.All(face => on.IsFull(on.Grid.TileOf(corner + face * TileGrid.Side))))
            return (least, most);
        ReadOnlySpan<short> values = numbers.Read(tile);
        for (int index = 0; index < values.Length; index++)
        {
            if ((values[index] < least || values[index] > most) && IsExposed(on, corner + TileGrid.OffsetOf(index)))
                (least, most) = (Math.Min(least, values[index]), Math.Max(most, values[index]));
        }

        return (least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsExposed(BitChannel on, Int3 cell)
    {
        if (!on[cell])
            return false;
        foreach (Int3 face in Faces)
        {
            if (!on[cell + face])
                return true;
        }

        return false;
    }
}
