using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>
/// At most 255 colours that stand for a volume's: its own if they are that few, or else found by splitting the widest
/// group again and again (after Heckbert, "Color Image Quantization for Frame Buffer Display", 1982).
/// </summary>
internal sealed class VoxPalette
{
    public const int Colours = 255;

    private readonly Dictionary<uint, byte> indices = [];

    /// <param name="counts">How many cells have each <see cref="PackedColour"/>.</param>
    public VoxPalette(Dictionary<uint, long> counts)
    {
        (uint, long)[] all = [.. counts.OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value))];
        List<Group> groups = all.Length == 0 ? [] : [new Group(all)];
        while (groups.Count < Colours && groups.Where(group => group.Members.Count > 1).MaxBy(group => group.Spread.Max()) is { } widest)
        {
            groups.Remove(widest);
            groups.AddRange(widest.Split());
        }

        for (int entry = 0; entry < groups.Count; entry++)
        {
            for (int channel = 0; channel < 3; channel++)
                Rgba[4 * entry + channel] = (byte)Math.Round(groups[entry].Mean[channel] * 255 / PackedColour.Full);
            foreach ((uint colour, _) in groups[entry].Members)
                indices[colour] = (byte)(entry + 1);
        }

        for (int entry = 0; entry <= Colours; entry++)
            Rgba[4 * entry + 3] = 255;
    }

    /// <summary>The palette as a file has it: entry i serves colour index i + 1.</summary>
    public byte[] Rgba { get; } = new byte[4 * (Colours + 1)];

    public byte IndexOf(uint colour) => indices[colour];

    /// <summary>The <see cref="PackedColour"/> of each index in a file with no palette: a cube of colours, then four ramps.</summary>
    public static uint[] Default()
    {
        IEnumerable<Vector3> cube =
            Enumerable.Range(0, 215).Select(index => new Vector3(5 - index / 36, 5 - index / 6 % 6, 5 - index % 6) / 5);
        IEnumerable<Vector3> ramps = new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, Vector3.One }
            .SelectMany(hue => Enumerable.Range(1, 14).Reverse().Where(level => level % 3 != 0).Select(level => hue * level / 15));
        return [0, .. cube.Concat(ramps).Select(PackedColour.Pack)];
    }

    private static int Level(uint colour, int channel) => (int)(colour >> (channel * PackedColour.ChannelBits)) & PackedColour.Full;

    private static double Square(double value) => value * value;

    private sealed class Group
    {
        public Group(ArraySegment<(uint Colour, long Count)> members)
        {
            Members = members;
            double cells = members.Sum(member => (double)member.Count);
            for (int channel = 0; channel < 3; channel++)
            {
                foreach ((uint colour, long count) in members)
                    Mean[channel] += count * Level(colour, channel) / cells;

                // A solid's hidden inside has one colour in millions of cells; the root keeps that from taking over.
                foreach ((uint colour, long count) in members)
                    Spread[channel] += Math.Sqrt(count) * Square(Level(colour, channel) - Mean[channel]);
            }
        }

        public ArraySegment<(uint Colour, long Count)> Members { get; }

        public double[] Mean { get; } = new double[3];

        public double[] Spread { get; } = new double[3];

        public Group[] Split()
        {
            int channel = Array.IndexOf(Spread, Spread.Max()), low = 0;
            Span<(uint Colour, long Count)> members = Members;
            for (int index = 0; index < members.Length; index++)
            {
                if (Level(members[index].Colour, channel) >= Mean[channel])
                    continue;
                (members[low], members[index]) = (members[index], members[low]);
                low++;
            }

            low = Math.Clamp(low, 1, members.Length - 1);
            return [new Group(Members[..low]), new Group(Members[low..])];
        }
    }
}
