using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Writes a header and then one on cell a row, in the order of z, y and x.</summary>
internal static class CsvWriter
{
    public static void Write(Volume volume, Stream stream, WorkContext context)
    {
        var output = new ChunkWriter(stream, context.Cancellation);
        Channel[] finishes = FinishesWithColumns(volume, context);
        IEnumerable<string> names = volume.StateNames.Concat(finishes.Select(finish => finish.Word));
        output.Text($"x,y,z,r,g,b{string.Concat(names.Select(name => "," + Quoted(name)))}\n");

        // Four places are enough to give back each of the 1,024 levels.
        byte[][] levels = [.. Enumerable.Range(0, PackedColour.Full + 1)
            .Select(level => ((double)level / PackedColour.Full).ToString("0.####", CultureInfo.InvariantCulture))
            .Select(System.Text.Encoding.ASCII.GetBytes)];
        TileGrid grid = volume.Grid;
        foreach (IGrouping<int, int> slab in volume.On.UsedTiles().GroupBy(tile => grid.CornerOf(tile).Z))
        {
            context.Report("Writing", (double)slab.Key / grid.Size.Z);
            int[][] beams = [.. slab.GroupBy(tile => grid.CornerOf(tile).Y, (_, tiles) => tiles.ToArray())];
            for (int z = 0; z < TileGrid.Side; z++)
            {
                foreach (int[] beam in beams)
                {
                    for (int y = 0; y < TileGrid.Side; y++)
                        WriteRow(volume, beam, z * TileGrid.Side + y, levels, finishes, output);
                }
            }
        }

        output.Flush();
    }

    private static Channel[] FinishesWithColumns(Volume volume, WorkContext context)
    {
        Channel[] hidden = [.. volume.WrittenFinishes.Where(finish => volume.FindState(finish.Word) is not null)];
        foreach (Channel finish in hidden)
            context.Warn($"The .csv's column '{finish.Word}' holds the state of that name, so the material channel is left out.");

        // A model's own light is part of its cells' colours. All the columns together tell the reader that they are not states.
        bool glows = volume.StoredFinishes.Contains(Channel.Glow) && volume.Numbers(Channel.Glow).UsedTiles().Count > 0;
        return glows || volume.WrittenFinishes.Any() ? [.. Channel.Finishes.Where(finish => volume.FindState(finish.Word) is null)] : [];
    }

    private static void WriteRow(Volume volume, int[] tiles, int row, byte[][] levels, Channel[] finishes, ChunkWriter output)
    {
        Span<byte> digits = stackalloc byte[11];
        foreach (int tile in tiles)
        {
            Int3 corner = volume.Layout.PositionOf(volume.Grid.CornerOf(tile));
            for (int bits = MemoryMarshal.Cast<ulong, ushort>(volume.On.Read(tile))[row]; bits != 0; bits &= bits - 1)
            {
                int index = row * TileGrid.Side + BitOperations.TrailingZeroCount(bits);
                Int3 position = corner + TileGrid.OffsetOf(index);
                position.X.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
                output.Text(digits[..length]);
                output.Number(',', position.Y);
                output.Number(',', position.Z);
                uint colour = volume.Colours.Read(tile)[index];
                for (int channel = 0; channel < 3; channel++, colour >>= PackedColour.ChannelBits)
                {
                    output.Put((byte)',');
                    output.Text(levels[colour & PackedColour.Full]);
                }

                for (int state = 0; state < volume.States.Count; state++)
                    output.Number(',', volume.States[state].Get(tile, index));
                foreach (Channel finish in finishes)
                    output.Number(',', PackedFinish.Unpack(finish, volume.FindNumbers(finish)?.Read(tile)[index] ?? finish.StoredBlank));
                output.Put((byte)'\n');
            }
        }
    }

    private static string Quoted(string name) =>
        name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"\"{name.Replace("\"", "\"\"")}\"";
}
