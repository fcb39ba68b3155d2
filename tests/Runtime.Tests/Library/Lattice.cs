using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Library;

/// <summary>A plain grid of numbers that wraps on every axis, for writing out the papers' pseudocode. 0 is air.</summary>
internal sealed class Lattice(Int3 size, Func<Int3, int> valueAt)
{
    private readonly int[] cells = [.. Runs.Box(size).Select(valueAt)];

    public Int3 Size => size;

    public string Grid => $"grid {size.X}, {size.Y}, {size.Z} wrap";

    public int this[Int3 at] => cells[(Wrap(at.Z, size.Z) * size.Y + Wrap(at.Y, size.Y)) * size.X + Wrap(at.X, size.X)];

    public static Lattice Noise(Int3 size, Func<Int3, double> density)
    {
        var random = new Random(7);
        return new Lattice(size, at => random.NextDouble() < density(at) ? 1 : 0);
    }

    public static Lattice Of(Volume volume, Func<Int3, float>? valueAt = null) =>
        new(volume.Space.Size, at => volume.IsOn(at) ? (int)(valueAt?.Invoke(at) ?? 1) : 0);

    /// <summary>What a program makes of an empty grid.</summary>
    public static Lattice Of(string rules) => Of(Runs.Run(rules, EngineKind.Simd));

    public Lattice After(int rounds, Func<Site, int> rule) =>
        Enumerable.Range(0, rounds).Aggregate(this, (last, _) => new Lattice(size, at => rule(new Site(last, at))));

    public Volume ToVolume()
    {
        var volume = new Volume(size);
        foreach (Int3 at in Runs.Box(size).Where(at => this[at] != 0))
            volume.SetOn(at);
        return volume;
    }

    /// <summary>Asserts that the rules turn this into the expected lattice, which must be neither this one nor uniform.</summary>
    public void Becomes(Lattice expected, string rules, Func<Volume, Int3, float>? valueAt = null)
    {
        Assert.NotEqual(cells, expected.cells);
        Assert.True(expected.cells.Distinct().Count() > 1);
        Volume result = Runs.Run($"{Grid}\n{rules}", EngineKind.Simd, ToVolume());
        Assert.Equal(expected.cells, Of(result, at => valueAt?.Invoke(result, at) ?? 1).cells);
    }

    public bool Contains(int value) => cells.Contains(value);

    private static int Wrap(int position, int side) => (position % side + side) % side;
}

/// <summary>One cell of a <see cref="Lattice"/>, with the neighbourhoods of Mikedakis's figure 8.</summary>
internal readonly record struct Site(Lattice Lattice, Int3 At)
{
    public int Cell => this[0, 0, 0];

    public int Top => this[0, 1, 0];

    public int Bottom => this[0, -1, 0];

    public int this[int x, int y, int z] => Lattice[At + new Int3(x, y, z)];

    public int Under(int radius, int value = 1) => Layers(radius, -radius, -1).Count(value.Equals);

    public int Over(int radius, int value = 1) => Layers(radius, 1, radius).Count(value.Equals);

    public int Around(int radius, int value = 1) => Layers(radius, 0, 0).Count(value.Equals);

    /// <summary>In the whole cube, this cell included.</summary>
    public int Within(int radius, int value = 1) => Layers(radius, -radius, radius).Count(value.Equals) + (Cell == value ? 1 : 0);

    /// <summary>The neighbours from one height to another, in (z, y, x) order.</summary>
    public List<int> Layers(int radius, int lowest, int highest)
    {
        var found = new List<int>();
        for (int z = -radius; z <= radius; z++)
        {
            for (int y = lowest; y <= highest; y++)
            {
                for (int x = -radius; x <= radius; x++)
                {
                    if ((x, y, z) != (0, 0, 0))
                        found.Add(this[x, y, z]);
                }
            }
        }

        return found;
    }
}
