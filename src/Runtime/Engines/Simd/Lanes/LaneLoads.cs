using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Voxels;
using Floats = System.Runtime.Intrinsics.Vector512<float>;
using Ints = System.Runtime.Intrinsics.Vector512<int>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>Reads what cells hold into lanes: the stored words first, and then all their values at once.</summary>
internal static unsafe class LaneLoads
{
    [MethodImpl(Bits.Hot)]
    public static void Load(RunState run, Field field, LaneCells* cells, Floats* result)
    {
        Volume volume = run.Volumes[field.Volume];
        Ints* words = (Ints*)result;
        switch (field.Kind)
        {
            case FieldKind.On:
                GatherBit(volume.On, 0, cells, words);
                for (int i = 0; i < cells->Vectors && run.OutsideOn && field.Volume == 0; i++)
                    words[i] |= Vector512.Equals(((Ints*)cells->Tile)[i], Vector512.Create(run.Grid.Outside)) & Ints.One;
                break;
            case FieldKind.State when run.State(field.Index, field.Volume) is var state:
                if (state.Floats is not null)
                {
                    Gather(state.Floats, cells, (float*)result);
                    return;
                }

                for (int bit = 0; bit < state.Planes.Length; bit++)
                    GatherBit(state.Planes[bit], bit, cells, words);
                break;
            case FieldKind.Colour:
                Gather(volume.Colours, cells, (uint*)words);
                for (int i = 0; i < cells->Vectors; i++)
                    result[i] = Vector512.ConvertToSingle(
                        (words[i] >> (field.Index * PackedColour.ChannelBits))
                            & Vector512.Create(PackedColour.Full)) * PackedColour.Unit;
                return;
            case FieldKind.Distance:
                GatherDistances(volume, cells, (int*)words);
                for (int i = 0; i < cells->Vectors; i++)
                    result[i] = Vector512.ConvertToSingle(words[i]) * PackedDistance.Unpack(1);
                return;
            case FieldKind.Normal:
                Gather(volume.Frames, cells, (uint*)words);
                for (int i = 0; i < cells->Vectors; i++)
                    result[i] = new LaneFrames(words[i]).NormalPart(field.Index);
                return;
            default:
                bool[] matches = run.MaterialMatches(field);
                for (int lane = 0; lane < 16 * cells->Vectors; lane++)
                    ((int*)words)[lane] = matches[volume.Materials.Page(cells->Tile[lane])[cells->Index[lane]]] ? 1 : 0;
                break;
        }

        for (int i = 0; i < cells->Vectors; i++)
            result[i] = Vector512.ConvertToSingle(words[i]);
    }

    /// <summary>Reads a number that the tile has worked out on bit planes. The cells must be the tile's own.</summary>
    [MethodImpl(Bits.Hot)]
    public static void Extract(SlicedNumber number, in Tile tile, LaneCells* cells, Floats* result)
    {
        Rows** pages = stackalloc Rows*[number.Width];
        number.Fetch(tile, pages);
        for (int bit = 0; bit < number.Width; bit++)
            ExtractBit(pages[bit], bit, cells, (Ints*)result);
        for (int i = 0; i < cells->Vectors; i++)
            result[i] = Vector512.ConvertToSingle(((Ints*)result)[i]);
    }

    [MethodImpl(Bits.Hot)]
    public static void Draw(uint key, Int3 origin, LaneCells* cells, Floats* result)
    {
        for (int i = 0; i < cells->Vectors; i++)
        {
            Vector512<uint> x = (((Ints*)cells->X)[i] + Vector512.Create(origin.X)).AsUInt32();
            Vector512<uint> y = (((Ints*)cells->Y)[i] + Vector512.Create(origin.Y)).AsUInt32();
            Vector512<uint> z = (((Ints*)cells->Z)[i] + Vector512.Create(origin.Z)).AsUInt32();
            result[i] = LaneMath.Fraction(
                LaneMath.Mix(LaneMath.Mix(Vector512.Create(key) ^ (y * Draws.AlongY + z * Draws.AlongZ)) + x * Draws.AlongX));
        }
    }

    [MethodImpl(Bits.Hot)]
    public static void Position(int axis, int origin, LaneCells* cells, Floats* result)
    {
        Ints* coordinates = (Ints*)(axis == 0 ? cells->X : axis == 1 ? cells->Y : cells->Z);
        for (int i = 0; i < cells->Vectors; i++)
            result[i] = Vector512.ConvertToSingle(coordinates[i] + Vector512.Create(origin));
    }

    [MethodImpl(Bits.Hot)]
    public static void Gather<T>(CellChannel<T> channel, LaneCells* cells, T* values) where T : unmanaged, IEquatable<T>
    {
        int count = 16 * cells->Vectors;
        if (cells->IsRun)
            channel.Read(cells->Tile[0]).Slice(cells->Index[0], count).CopyTo(new Span<T>(values, count));
        for (int lane = cells->IsRun ? count : 0; lane < count; lane++)
            values[lane] = channel.Page(cells->Tile[lane])[cells->Index[lane]];
    }

    [MethodImpl(Bits.Hot)]
    public static void GatherDistances(Volume volume, LaneCells* cells, int* values)
    {
        CellChannel<short> distances = volume.Distances;
        for (int lane = 0, count = 16 * cells->Vectors; lane < count; lane++)
            values[lane] = distances.Page(cells->Tile[lane])[cells->Index[lane]];
    }

    // Bit 0 starts each word afresh, and later bits add to it.
    [MethodImpl(Bits.Hot)]
    private static void GatherBit(BitChannel plane, int bit, LaneCells* cells, Ints* words)
    {
        if (cells->IsRun)
        {
            ExtractBit((Rows*)plane.Page(cells->Tile[0]), bit, cells, words);
            return;
        }

        int kept = bit == 0 ? 0 : -1;
        for (int lane = 0, count = 16 * cells->Vectors; lane < count; lane++)
            ((int*)words)[lane] =
                (((int*)words)[lane] & kept) | (Bits.Get((Rows*)plane.Page(cells->Tile[lane]), cells->Index[lane]) << bit);
    }

    [MethodImpl(Bits.Hot)]
    private static void ExtractBit(Rows* page, int bit, LaneCells* cells, Ints* words)
    {
        int kept = bit == 0 ? 0 : -1;
        if (!cells->IsRun)
        {
            for (int lane = 0, count = 16 * cells->Vectors; lane < count; lane++)
                ((int*)words)[lane] = (((int*)words)[lane] & kept) | (Bits.Get(page, cells->Index[lane]) << bit);
            return;
        }

        Ints bitOfLane = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        ushort* rows = (ushort*)page + cells->Index[0] / 16;
        for (int i = 0; i < cells->Vectors; i++)
            words[i] = (words[i] & Vector512.Create(kept))
                | (Vector512.Equals(Vector512.Create((int)rows[i]) & bitOfLane, bitOfLane) & Vector512.Create(1 << bit));
    }
}
