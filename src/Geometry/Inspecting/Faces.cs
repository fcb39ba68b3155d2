using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Inspecting;

// A face is four words, which viewer/src/face.glsl reads as one texel:
//
//   word 0   x, 20 bits | side, 3 bits (+x −x +y −y +z −z) | selected, 1 bit | roughness, 5 bits | metallic, 3 bits
//   word 1   y, 20 bits | which of the 8 cells around the one in front are on, from (−u, −v) by rows | glow, its low 4 bits
//   word 2   z, 20 bits | the way out of the cell's neighbourhood: x, y and z, each 4 bits and 8 too high
//   word 3   red, green and blue, 10 bits each | glow, its high 2 bits; or a state's value as a float
//
// u and v are the two axes after the side's own. A glow g is 64 g / (1 + g). Faces that show a state have no finishes.

/// <summary>Lists the faces of cells that can be seen from outside.</summary>
internal sealed class Faces(Volume volume, CellBox shown, StateChannel? state)
{
    public const int Most = 8 << 20;

    private const int Side = TileGrid.Side;
    private const int Padded = Side + 2;
    private const int PlaceBits = 20;

    private static readonly Int3[] Sides = [.. Enumerable.Range(0, 6).Select(side => Int3.Along(side / 2, side % 2 == 0 ? 1 : -1))];
    private static readonly Int3[][] Rings = [.. Enumerable.Range(0, 6).Select(side => Enumerable.Range(0, 9).Where(at => at != 4)
        .Select(at => Sides[side] + Int3.Along((side / 2 + 1) % 3, at % 3 - 1) + Int3.Along((side / 2 + 2) % 3, at / 3 - 1)).ToArray())];

    /// <summary>Cells outside <c>shown</c> count as off.</summary>
    /// <exception cref="InputException">There are too many to draw.</exception>
    public byte[] List(WorkContext context)
    {
        List<int> tiles = volume.On.UsedTiles();
        var parts = new uint[tiles.Count][];
        long count = 0;
        context.For(tiles.Count, () => (Rows: new uint[Padded * Padded], Words: new List<uint>()), (job, scratch) =>
        {
            scratch.Words.Clear();
            ListTile(tiles[job], scratch.Rows, scratch.Words);
            parts[job] = [.. scratch.Words];
            if (Interlocked.Add(ref count, scratch.Words.Count / 4) > Most)
                throw new InputException("Over 8 million faces are too many to draw. Lower the resolution, or cut some away.");
        });

        byte[] bytes = new byte[16 * count];
        Span<uint> rest = MemoryMarshal.Cast<byte, uint>(bytes.AsSpan());
        foreach (uint[] part in parts)
        {
            part.CopyTo(rest);
            rest = rest[part.Length..];
        }

        return bytes;
    }

    /// <summary>The row through a cell of the tile, with the cell's left neighbour in bit 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint RowAt(uint[] rows, Int3 cell) => rows[(cell.Z + 1) * Padded + cell.Y + 1];

    /// <summary>Away from the on cells among the 27 around. It lets light fall on steps as on a slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint WayOut(uint[] rows, Int3 cell)
    {
        Int3 sum = default;
        for (int z = -1; z <= 1; z++)
        {
            for (int y = -1; y <= 1; y++)
            {
                int three = (int)(RowAt(rows, cell + new Int3(0, y, z)) >> cell.X) & 7;
                sum += new Int3((three & 1) - (three >> 2), -y * int.PopCount(three), -z * int.PopCount(three));
            }
        }

        sum = Int3.Min(Int3.Max(sum, new Int3(-7)), new Int3(7)) + new Int3(8);
        return (uint)(sum.X | (sum.Y << 4) | (sum.Z << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListTile(int tile, uint[] rows, List<uint> words)
    {
        Int3 corner = volume.Grid.CornerOf(tile);
        Gather(corner, rows);
        StateChannel? selected = volume.FindState(Volume.SelectedState);
        for (int row = 0; row < Side * Side; row++)
        {
            Int3 first = TileGrid.OffsetOf(row * Side);
            uint on = (RowAt(rows, first) >> 1) & ushort.MaxValue;
            for (int side = 0; side < Sides.Length && on != 0; side++)
            {
                for (uint open = on & ~(RowAt(rows, first + Sides[side]) >> (1 + Sides[side].X)); open != 0; open &= open - 1)
                {
                    Int3 cell = first with { X = BitOperations.TrailingZeroCount(open) }, place = corner + cell;
                    int index = row * Side + cell.X;
                    uint ring = 0;
                    foreach (Int3 offset in Rings[side])
                        ring = (ring >> 1) | (((RowAt(rows, cell + offset) >> (cell.X + offset.X + 1)) & 1) << 7);
                    bool isSelected = volume.SelectedRegion.Get(tile, index) || (selected is not null && selected.Get(tile, index) != 0);
                    (uint metalRough, uint glow) = state is null ? FinishOf(place) : default;
                    words.Add((uint)(place.X | ((side | (isSelected ? 8 : 0)) << PlaceBits)) | (metalRough << 24));
                    words.Add((uint)place.Y | (ring << PlaceBits) | (glow << 28));
                    words.Add((uint)place.Z | (WayOut(rows, cell) << PlaceBits));
                    words.Add(state is null
                        ? volume.Colours.Read(tile)[index] | (glow >> 4 << 30)
                        : BitConverter.SingleToUInt32Bits(state.Get(tile, index)));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (uint MetalRough, uint Glow) FinishOf(Int3 cell)
    {
        float glow = Read(Channel.Glow);
        return (Level(31 * Read(Channel.Roughness)) | (Level(7 * Read(Channel.Metallic)) << 5), Level(64 * glow / (1 + glow)));

        float Read(Channel finish) => volume.FindNumbers(finish) is { } numbers ? finish.Format.Unpack(numbers[cell]) : finish.Blank;

        static uint Level(float value) => (uint)(value + 0.5f);
    }

    /// <summary>The shown cells of a tile and of one cell all round it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Int3 corner, uint[] rows)
    {
        var across = new Int3(Side, 0, 0);
        int from = shown.Min.X - corner.X + 1;
        uint kept = ((1u << Math.Clamp(from + shown.Size.X, 0, Padded)) - 1) & ~((1u << Math.Clamp(from, 0, Padded)) - 1);
        for (int row = 0; row < rows.Length; row++)
        {
            Int3 start = corner + new Int3(0, row % Padded - 1, row / Padded - 1);
            rows[row] = !shown.Contains(start with { X = shown.Min.X }) ? 0
                : kept & ((Row(start - across) >> (Side - 1)) | (Row(start) << 1) | (Row(start + across) << (Side + 1)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Row(Int3 start) =>
        MemoryMarshal.Cast<ulong, ushort>(volume.On.Read(volume.Grid.TileOf(start)))[TileGrid.IndexOf(start) / Side];
}
