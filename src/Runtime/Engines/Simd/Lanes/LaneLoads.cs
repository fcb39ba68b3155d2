using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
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
        switch (field.Channel.Packing)
        {
            case Packing.Bit:
                LaneBits.Gather([volume.On], cells, words);
                for (int i = 0; i < cells->Vectors && run.OutsideOn && field.Volume == 0; i++)
                    words[i] |= Vector512.Equals(((Ints*)cells->Tile)[i], Vector512.Create(run.Grid.Outside)) & Ints.One;
                break;
            case Packing.State when run.State(field.Index, field.Volume) is var state:
                if (state.Floats is not null)
                {
                    Gather(state.Floats, cells, (float*)result);
                    return;
                }

                LaneBits.Gather(state.Planes, cells, words);
                break;
            case Packing.Colour:
                Gather(volume.Colours, cells, (uint*)words);
                for (int i = 0; i < cells->Vectors; i++)
                    result[i] = Vector512.ConvertToSingle(
                        (words[i] >> (field.Index * PackedColour.ChannelBits))
                            & Vector512.Create(PackedColour.Full)) * PackedColour.Unit;
                return;
            case Packing.Number:
                GatherNumbers(volume.Numbers(field.Channel), cells, (int*)words);
                Floats step = Vector512.Create(field.Channel.Format.Step);
                for (int i = 0; i < cells->Vectors; i++)
                    result[i] = Vector512.ConvertToSingle(words[i]) * step;
                return;
            case Packing.Frame:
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
        LaneBits.Extract(pages, number.Width, cells, (Ints*)result);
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
        PagedChannel<T>.Pages pages = channel.AllPages;
        for (int first = 0, count = 16 * cells->Vectors; first < count; first += 16)
        {
            int* tiles = cells->Tile + first, indices = cells->Index + first;
            T* page = pages[*tiles], to = values + first;
            if (Vector512.Load(tiles) != Vector512.Create(*tiles))
            {
                for (nint lane = 0; lane < 16; lane++)
                    to[lane] = pages[tiles[lane]][indices[lane]];
            }
            else if (Vector512.Load(indices) != Vector512.Create(*indices) + Ints.Indices)
            {
                for (nint lane = 0; lane < 16; lane += 4)
                    (to[lane], to[lane + 1], to[lane + 2], to[lane + 3]) =
                        (page[indices[lane]], page[indices[lane + 1]], page[indices[lane + 2]], page[indices[lane + 3]]);
            }
            else
            {
                Unsafe.CopyBlockUnaligned(to, page + *indices, (uint)(16 * sizeof(T)));
            }
        }
    }

    [MethodImpl(Bits.Hot)]
    public static void GatherNumbers(CellChannel<short> channel, LaneCells* cells, int* values)
    {
        short* stored = stackalloc short[Batch.Size];
        Gather(channel, cells, stored);
        for (int i = 0; i < cells->Vectors; i++)
            ((Ints*)values)[i] = Vector512.WidenLower(Vector256.Load(stored + 16 * i).ToVector512Unsafe());
    }
}
