using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Surveying;

/// <summary>Hands what was measured at each probe on to the cells near it, on both sides of the surface.</summary>
internal sealed class Band
{
    // Steps between faces, which are enough for PackedDistance.Band cells on any slant.
    private const int Steps = 9;

    private readonly Volume volume;
    private readonly WorkContext context;

    // 1 + the index of the nearest probe, or 0.
    private readonly CellChannel<int> owners;

    public Band(Volume volume, Shell shell, WorkContext context)
    {
        (this.volume, this.context, owners) = (volume, context, new CellChannel<int>(volume.Grid, 0));
        foreach ((int index, Probe probe) in shell.Probes.Until(context.Cancellation).Index())
            owners[probe.Cell] = index + 1;
        List<(Int3 Cell, int Owner)> start = [.. shell.Probes.Select((probe, index) => (probe.Cell, index + 1))];
        Spread(start, inside: true);
        Spread(start, inside: false);
    }

    /// <summary>Shares from 0 to 1, as bytes. Cells too deep for any probe get <paramref name="buried"/>.</summary>
    public StateChannel OfShares(float[] shares, int buried)
    {
        var channel = new StateChannel("", volume.Grid);
        channel.Widen(StateChannel.MostPlanes);
        byte[] levels = [0, .. shares.Select(share => (byte)(Math.Clamp(share, 0, 1) * Survey.Full + 0.5f))];
        List<int> tiles = buried == 0 ? owners.UsedTiles() : [.. owners.UsedTiles().Union(volume.On.UsedTiles())];
        context.ForEach(tiles, tile => Store(channel.Planes, tile, levels, buried != 0));
        return channel;
    }

    public StateChannel OfNumbers(float[] numbers)
    {
        var channel = new StateChannel("", volume.Grid);
        channel.Widen(StateChannel.FloatBits);
        context.ForEach(owners.UsedTiles(), tile =>
        {
            ReadOnlySpan<int> nearest = owners.Read(tile);
            Span<float> values = channel.Floats!.Overwrite(tile);
            for (int index = 0; index < values.Length; index++)
                values[index] = nearest[index] == 0 ? 0 : numbers[nearest[index] - 1];
        });
        return channel;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(BitChannel[] planes, int tile, byte[] levels, bool fillsBuried)
    {
        ReadOnlySpan<int> nearest = owners.Read(tile);
        Span<byte> values = stackalloc byte[TileGrid.Cells];
        for (int index = 0; index < values.Length; index++)
            values[index] = nearest[index] == 0 && fillsBuried && volume.On.Get(tile, index) ? byte.MaxValue : levels[nearest[index]];

        Span<ulong> page = stackalloc ulong[BitChannel.Words];
        for (int bit = 0; bit < planes.Length; bit++)
        {
            for (int word = 0; word < page.Length; word++)
                page[word] = (MemoryMarshal.Cast<byte, Vector512<byte>>(values)[word] << (7 - bit)).ExtractMostSignificantBits();
            planes[bit].Store(tile, page);
        }
    }

    // Downwards comes first, so that a thin plate takes the measures of its top.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(List<(Int3 Cell, int Owner)> front, bool inside)
    {
        for (int step = 0; step < Steps; step++)
        {
            var next = new List<(Int3, int)>(front.Count);
            foreach (Int3 face in Directions.Faces)
            {
                foreach ((Int3 from, int owner) in CollectionsMarshal.AsSpan(front))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    (int tile, int index) = (volume.Grid.TileOf(from + face), TileGrid.IndexOf(from + face));
                    if (owners.Read(tile)[index] != 0 || tile == volume.Grid.Outside || volume.On.Get(tile, index) != inside
                        || (step > 0 && Math.Abs(volume.Distances.Read(tile)[index]) > PackedDistance.Band * PackedDistance.PerCell))
                        continue;
                    owners.Set(tile, index, owner);
                    next.Add((from + face, owner));
                }
            }

            front = next;
        }
    }
}
