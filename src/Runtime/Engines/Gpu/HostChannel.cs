using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>A channel of the run, seen as the device stores it: pages of values packed into words, the first cell lowest.</summary>
internal abstract class HostChannel
{
    public static HostChannel Of(Field field, int bits, RunState run) =>
        field.Channel == Channel.Material ? new Material(run.Volumes[field.Volume].Materials, run.MaterialMatches(field))
        : run.StorageOf(field) is [var only] ? new Plain(only)
        : new Planes(run.State(field.Index, field.Volume).Planes, bits);

    public abstract bool IsUniform(int tile);

    /// <summary>Gives as much of the tile's page as there is room for.</summary>
    public abstract void Pack(int tile, Span<uint> page);

    public abstract void Unpack(int tile, ReadOnlySpan<uint> page);

    private sealed class Plain(StoredChannel channel) : HostChannel
    {
        public override bool IsUniform(int tile) => channel.IsUniform(tile);

        public override void Pack(int tile, Span<uint> page) =>
            MemoryMarshal.Cast<ulong, uint>(channel.ReadWords(tile))[..page.Length].CopyTo(page);

        public override void Unpack(int tile, ReadOnlySpan<uint> page)
        {
            MemoryMarshal.Cast<uint, ulong>(page).CopyTo(channel.WriteWords(tile));
            (channel as BitChannel)?.Compact(tile);
        }
    }

    private sealed class Planes(BitChannel[] planes, int bits) : HostChannel
    {
        public override bool IsUniform(int tile)
        {
            bool isUniform = true;
            foreach (BitChannel plane in planes)
                isUniform &= plane.IsUniform(tile);
            return isUniform;
        }

        public override void Pack(int tile, Span<uint> page)
        {
            page.Clear();
            for (int plane = 0; plane < planes.Length; plane++)
            {
                for (int index = 0; index < page.Length * 32 / bits; index++)
                    page[index * bits / 32] |= planes[plane].Get(tile, index) ? 1u << (index * bits % 32 + plane) : 0;
            }
        }

        public override void Unpack(int tile, ReadOnlySpan<uint> page)
        {
            for (int plane = 0; plane < planes.Length; plane++)
            {
                Span<ulong> words = planes[plane].Write(tile);
                words.Clear();
                for (int index = 0; index < TileGrid.Cells; index++)
                    words[index / 64] |=
                        BitOperations.RotateLeft((ulong)(page[index * bits / 32] >> (index * bits % 32 + plane)) & 1, index);
                planes[plane].Compact(tile);
            }
        }
    }

    /// <summary>Whether each cell has one material.</summary>
    private sealed class Material(CellChannel<ushort> materials, bool[] matches) : HostChannel
    {
        public override bool IsUniform(int tile) => materials.IsUniform(tile);

        public override void Pack(int tile, Span<uint> page)
        {
            page.Clear();
            ReadOnlySpan<ushort> stored = materials.Read(tile);
            for (int index = 0; index < page.Length * 32; index++)
                page[index / 32] |= matches[stored[index]] ? 1u << index : 0;
        }

        public override void Unpack(int tile, ReadOnlySpan<uint> page) => throw new NotSupportedException("Rules never write materials.");
    }
}
