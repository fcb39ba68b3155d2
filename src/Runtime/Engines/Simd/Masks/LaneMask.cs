using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>Any condition at all, evaluated in lanes for just the cells that have survived so far.</summary>
internal sealed unsafe class LaneMask(LaneProgram program) : Mask
{
    // Whole rows load several times faster than scattered cells.
    private const int EnoughForWholeTile = TileGrid.Cells / 4;

    public override int Cost => 100 + program.Cost;

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        var lanes = new Batch(program, scratch);
        int* indices = scratch.Take<int>(Batch.IndexRoom);
        bool anyLeft;
        if (program.IsUniformOver(tile.Index))
        {
            *indices = 0;
            lanes.Run(tile, indices, 1);
            anyLeft = (*lanes.Result(0) != 0) == wanted;
        }
        else if (program.IsLocal && tile.IsWhole && Bits.Count(cells) >= EnoughForWholeTile)
        {
            anyLeft = Bits.Keep(cells, EvaluateAll(tile, lanes, indices), wanted);
        }
        else
        {
            anyLeft = KeepListed(tile, lanes, indices, cells, wanted);
        }

        scratch.Top = top;
        return anyLeft;
    }

    [MethodImpl(Bits.Hot)]
    private static Rows* EvaluateAll(in Tile tile, Batch lanes, int* indices)
    {
        ushort* rows = (ushort*)tile.Worker.Scratch.Page();
        Bits.List(Bits.Ones, indices);
        for (int first = 0; first < TileGrid.Cells; first += Batch.Size)
        {
            lanes.Run(tile, indices + first, Batch.Size);
            for (int lane = 0; lane < Batch.Size; lane += 16)
                rows[(first + lane) / 16] =
                    (ushort)~Vector512.Equals(Vector512.Load(lanes.Result(0) + lane), Vector512<float>.Zero).ExtractMostSignificantBits();
        }

        return (Rows*)rows;
    }

    [MethodImpl(Bits.Hot)]
    private static bool KeepListed(in Tile tile, Batch lanes, int* indices, Rows* cells, bool wanted)
    {
        int count = Bits.List(cells, indices);
        int flip = wanted ? 1 : 0;
        for (int first = 0; first < count; first += Batch.Size)
        {
            int size = Math.Min(Batch.Size, count - first);
            lanes.Run(tile, indices + first, size);
            int* results = (int*)lanes.Result(0);
            for (int lane = 0; lane < size; lane++)
            {
                int index = indices[first + lane];
                ((ulong*)cells)[index >> 6] ^= (ulong)((results[lane] != 0 ? 1 : 0) ^ flip) << index;
            }
        }

        return Bits.UsedWords(cells) != 0;
    }
}
