using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>
/// The sum, over on cells, of a weight for the position times a scrambled value. The weight is a product of one
/// factor for each axis, so a uniform tile costs one step, and neither tiling nor order matters.
/// </summary>
internal static unsafe class VolumeHash
{
    private const int Side = TileGrid.Side;
    private const ulong ColourSalt = 0x636F6C6F7572;

    public static string Of(Volume volume, WorkContext context)
    {
        ulong[][] weights = [.. Enumerable.Range(0, 3)
            .Select(axis => Enumerable.Range(volume.Space.Min[axis], volume.Grid.Tiles[axis] * Side)
                .Select(position => Mix((ulong)(axis + 1) << 32 | (uint)position) | 1).ToArray())];
        ulong[] salts = [.. volume.States.Select(state => SaltOf(state.Name))];

        // No state's name has a space, so a state called `glow` differs from the finish.
        Finish[] finishes = [.. volume.WrittenFinishes.Select(finish =>
            new Finish(volume.Numbers(finish), finish.StoredBlank, SaltOf($"finish {finish.Name}")))];
        long total = 0;
        context.ForEach(volume.On.UsedTiles(), tile => Interlocked.Add(ref total, (long)OfTile(volume, tile, weights, salts, finishes)));
        return Mix((ulong)total).ToString("x16", CultureInfo.InvariantCulture);
    }

    private static ulong SaltOf(string name) => name.Aggregate(0UL, (salt, letter) => Mix(salt + letter));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong OfTile(Volume volume, int tile, ulong[][] weights, ulong[] salts, Finish[] finishes)
    {
        Int3 corner = volume.Grid.CornerOf(tile);
        var weight = new TileWeights(
            weights[0].AsSpan(corner.X, Side), weights[1].AsSpan(corner.Y, Side), weights[2].AsSpan(corner.Z, Side));
        ushort* on = (ushort*)volume.On.Page(tile);
        ulong sum = Sum(on, volume.On.IsFull(tile) && volume.Colours.IsUniform(tile), volume.Colours.Page(tile), ColourSalt, weight);

        ushort* nonZero = stackalloc ushort[Side * Side];
        float* values = stackalloc float[TileGrid.Cells];
        for (int i = 0; i < salts.Length; i++)
        {
            if (Unpack(volume.States[i], tile, nonZero, values, out bool isUniform))
                sum += Sum(nonZero, isUniform, (uint*)values, salts[i], weight);
        }

        foreach (Finish finish in finishes)
        {
            if (Unpack(finish, tile, on, nonZero, (uint*)values))
                sum += Sum(nonZero, isUniform: false, (uint*)values, finish.Salt, weight);
        }

        return sum;
    }

    /// <summary>Finds the on cells at which a finish is not blank, and their values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Unpack(Finish finish, int tile, ushort* on, ushort* notBlank, uint* values)
    {
        if (finish.Numbers.IsBackground(tile))
            return false;
        short* stored = finish.Numbers.Page(tile);
        for (int row = 0; row < Side * Side; row++)
        {
            int bits = 0;
            for (int x = 0, index = row * Side; x < Side; x++, index++)
            {
                values[index] = (ushort)stored[index];
                bits |= stored[index] == finish.Blank ? 0 : 1 << x;
            }

            notBlank[row] = (ushort)(bits & on[row]);
        }

        return true;
    }

    /// <summary>Finds the cells at which a state is not 0, and their values. A uniform tile needs only the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Unpack(StateChannel state, int tile, ushort* nonZero, float* values, out bool isUniform)
    {
        isUniform = state.IsUniform(tile);
        if (isUniform)
            return (*values = state.Get(tile, 0)) != 0;

        for (int row = 0; row < Side * Side; row++)
        {
            uint candidates = state.Floats is null ? 0u : ushort.MaxValue;
            foreach (BitChannel plane in state.Planes)
                candidates |= ((ushort*)plane.Page(tile))[row];
            for (nonZero[row] = 0; candidates != 0; candidates &= candidates - 1)
            {
                int x = BitOperations.TrailingZeroCount(candidates);
                if ((values[row * Side + x] = state.Get(tile, row * Side + x)) != 0)
                    nonZero[row] |= (ushort)(1 << x);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Sum(ushort* rows, bool isUniform, uint* values, ulong salt, TileWeights weight)
    {
        if (isUniform)
            return Total(weight.X) * Total(weight.Y) * Total(weight.Z) * (Mix(salt ^ *values) | 1);
        ulong sum = 0;
        for (int row = 0; row < Side * Side; row++)
        {
            ulong ofRow = 0;
            for (uint bits = rows[row]; bits != 0; bits &= bits - 1)
            {
                int x = BitOperations.TrailingZeroCount(bits);
                ofRow += weight.X[x] * (Mix(salt ^ values[row * Side + x]) | 1);
            }

            sum += ofRow * weight.Y[row % Side] * weight.Z[row / Side];
        }

        return sum;
    }

    private static ulong Total(ReadOnlySpan<ulong> weights)
    {
        ulong total = 0;
        foreach (ulong weight in weights)
            total += weight;
        return total;
    }

    // The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong word)
    {
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return word ^ (word >> 31);
    }

    private readonly record struct Finish(CellChannel<short> Numbers, short Blank, ulong Salt);

    private readonly ref struct TileWeights(ReadOnlySpan<ulong> x, ReadOnlySpan<ulong> y, ReadOnlySpan<ulong> z)
    {
        public readonly ReadOnlySpan<ulong> X = x, Y = y, Z = z;
    }
}
