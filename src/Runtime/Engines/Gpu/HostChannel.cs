using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>A channel of the run, seen as the device stores it: pages of values packed into words, the first cell lowest.</summary>
internal abstract class HostChannel
{
    public static HostChannel Of(Channel channel, int bits, RunState run)
    {
        Volume volume = run.Volumes[channel.Volume];
        return channel.Kind switch
        {
            ChannelKind.On => new Plain<ulong>(volume.On),
            ChannelKind.Colour => new Plain<uint>(volume.Colours),
            ChannelKind.Distance => new Plain<short>(volume.Distances),
            ChannelKind.Frame => new Plain<uint>(volume.Frames),
            ChannelKind.Locked => new Plain<ulong>(run.Writable.Locked!),
            ChannelKind.Allowed => new Plain<ulong>(run.Writable.Allowed!),
            ChannelKind.Material =>
                new Material(volume.Materials, run.MaterialMatches(new(FieldKind.Material, channel.Index, channel.Volume))),
            _ => StateOf(run, channel.Index, channel.Volume) switch
            {
                { Floats: { } floats } => new Plain<float>(floats),
                { Planes: [var only] } => new Plain<ulong>(only),
                var state => new Planes(state.Planes, bits),
            },
        };
    }

    /// <summary>The program's states, and after them the others of the volume.</summary>
    public static StateChannel StateOf(RunState run, int index, int volume) => index < run.Program.States.Count
        ? run.State(index, volume)
        : run.Volume.States.Where(state => !run.Program.States.Contains(state.Name)).ElementAt(index - run.Program.States.Count);

    public abstract bool IsUniform(int tile);

    /// <summary>Gives as much of the tile's page as there is room for.</summary>
    public abstract void Pack(int tile, Span<uint> page);

    public abstract void Unpack(int tile, ReadOnlySpan<uint> page);

    private sealed class Plain<T>(PagedChannel<T> channel) : HostChannel where T : unmanaged, IEquatable<T>
    {
        public override bool IsUniform(int tile) => channel.IsUniform(tile);

        public override void Pack(int tile, Span<uint> page) => MemoryMarshal.Cast<T, uint>(channel.Read(tile))[..page.Length].CopyTo(page);

        public override void Unpack(int tile, ReadOnlySpan<uint> page)
        {
            MemoryMarshal.Cast<uint, T>(page).CopyTo(channel.Write(tile));
            if (typeof(T) == typeof(ulong))
                channel.Compact(tile);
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
