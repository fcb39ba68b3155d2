using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.History;

/// <summary>One channel of a running volume and the same channel of a copy, seen as words whatever they hold.</summary>
internal abstract class ChannelPair
{
    /// <summary>A word holds 64 of these, 4 or 2.</summary>
    public abstract int BitsPerCell { get; }

    /// <summary>Every channel that a rule can write. The volumes must have the same states, equally wide.</summary>
    public static ChannelPair[] AllOf(Volume live, Volume copy)
    {
        List<ChannelPair> pairs =
        [
            new Of<ulong>(live.On, copy.On),
            new Of<uint>(live.Colours, copy.Colours),
            new Of<short>(live.Distances, copy.Distances),
            new Of<uint>(live.Frames, copy.Frames),
        ];
        foreach ((StateChannel state, StateChannel copied) in live.States.Zip(copy.States))
        {
            pairs.AddRange(state.Planes.Zip(copied.Planes, (plane, other) => new Of<ulong>(plane, other)));
            if (state.Floats is not null)
                pairs.Add(new Of<float>(state.Floats, copied.Floats!));
        }

        return [.. pairs];
    }

    public abstract ReadOnlySpan<ulong> ReadLive(int tile);

    public abstract ReadOnlySpan<ulong> ReadCopy(int tile);

    public abstract Span<ulong> WriteCopy(int tile);

    /// <summary>True if a glance shows that the two agree on the tile.</summary>
    public abstract bool IsSurelyEqual(int tile);

    private sealed class Of<T>(PagedChannel<T> live, PagedChannel<T> copy) : ChannelPair where T : unmanaged, IEquatable<T>
    {
        public override int BitsPerCell { get; } = live is BitChannel ? 1 : 8 * Unsafe.SizeOf<T>();

        public override ReadOnlySpan<ulong> ReadLive(int tile) => MemoryMarshal.Cast<T, ulong>(live.Read(tile));

        public override ReadOnlySpan<ulong> ReadCopy(int tile) => MemoryMarshal.Cast<T, ulong>(copy.Read(tile));

        public override Span<ulong> WriteCopy(int tile) => MemoryMarshal.Cast<T, ulong>(copy.Write(tile));

        public override bool IsSurelyEqual(int tile) =>
            live.IsUniform(tile) && copy.IsUniform(tile) && ReadLive(tile)[0] == ReadCopy(tile)[0];
    }
}
