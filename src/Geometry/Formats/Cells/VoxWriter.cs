using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Writes a MagicaVoxel scene, centred and standing on the ground, in as many models as its size needs.</summary>
internal static class VoxWriter
{
    private const int Version = 150, ModelSide = 256, ChunkHeader = 12;

    public static void Write(Volume volume, Stream stream, WorkContext context)
    {
        (CellBox box, VoxPalette palette) = Survey(volume, context);
        List<(CellBox Box, int Cells)> parts = Parts(volume, box);
        byte[] scene = Scene(parts.ConvertAll(part => part.Box), box.Size);
        long length = parts.Sum(part => 2 * ChunkHeader + 16 + 4L * part.Cells) + scene.Length + ChunkHeader + palette.Rgba.Length;
        if (length > int.MaxValue)
            throw new InputException(
                $"A .vox file holds about 500 million cells, and there are {volume.CountCells()}. Use a lower resolution, or .cav.");

        if (volume.WrittenFinishes.Select(finish => finish.Word).ToArray() is [_, ..] lost)
            context.Warn($"A .vox file holds only colours, so it leaves out what the rules set of: {string.Join(", ", lost)}.");

        var output = new ChunkWriter(stream, context.Cancellation);
        output.Text("VOX ");
        output.Put(Version);
        PutHeader(output, "MAIN", 0, (int)length);
        foreach ((int index, (CellBox part, int cells)) in parts.Index())
        {
            context.Report("Writing", (double)index / parts.Count);
            PutHeader(output, "SIZE", 12);
            output.Put(part.Size);
            PutHeader(output, "XYZI", 4 + 4 * cells);
            output.Put(cells);
            (uint Colour, byte Index) last = (uint.MaxValue, 0);
            foreach (Int3 cell in CellsIn(volume, box, part))
            {
                Int3 at = ToScene(cell, box) - part.Min;
                uint colour = volume.Colours[cell];
                last = colour == last.Colour ? last : (colour, palette.IndexOf(colour));
                output.Put(at.X | (at.Y << 8) | (at.Z << 16) | (last.Index << 24));
            }
        }

        Array.ForEach(scene, output.Put);
        PutHeader(output, "RGBA", palette.Rgba.Length);
        Array.ForEach(palette.Rgba, output.Put);
        output.Flush();
    }

    /// <summary>From y up to z up, counting from the corner of the box. A plain swap of y and z would mirror.</summary>
    private static Int3 ToScene(Int3 cell, CellBox box) => new(cell.X - box.Min.X, box.Min.Z + box.Size.Z - 1 - cell.Z, cell.Y - box.Min.Y);

    private static (CellBox Box, VoxPalette Palette) Survey(Volume volume, WorkContext context)
    {
        var counts = new Dictionary<uint, long>();
        (Int3 min, Int3 max) = (volume.Grid.Size, default);
        foreach (Int3 cell in volume.On.SetCells())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (min, max) = (Int3.Min(min, cell), Int3.Max(max, cell));
            CollectionsMarshal.GetValueRefOrAddDefault(counts, volume.Colours[cell], out _)++;
        }

        return (counts.Count == 0 ? new CellBox(default, new Int3(1)) : new CellBox(min, max - min + new Int3(1)), new VoxPalette(counts));
    }

    /// <summary>The boxes, in the scene's axes, that hold cells; or one empty box.</summary>
    private static List<(CellBox Box, int Cells)> Parts(Volume volume, CellBox box)
    {
        var counts = new Dictionary<Int3, int>();
        foreach (Int3 cell in volume.On.SetCells())
        {
            Int3 at = ToScene(cell, box);
            CollectionsMarshal.GetValueRefOrAddDefault(counts, new Int3(at.X & -ModelSide, at.Y & -ModelSide, at.Z & -ModelSide), out _)++;
        }

        var size = new Int3(box.Size.X, box.Size.Z, box.Size.Y);
        return [.. counts.DefaultIfEmpty()
            .Select(part => (new CellBox(part.Key, Int3.Min(size - part.Key, new Int3(ModelSide))), part.Value))];
    }

    private static IEnumerable<Int3> CellsIn(Volume volume, CellBox box, CellBox part)
    {
        var first = new Int3(box.Min.X + part.Min.X, box.Min.Y + part.Min.Z, box.Min.Z + box.Size.Z - part.Min.Y - part.Size.Y);
        Int3 end = first + new Int3(part.Size.X, part.Size.Z, part.Size.Y);
        for (int z = first.Z; z < end.Z; z++)
        {
            for (int y = first.Y; y < end.Y; y++)
            {
                for (int x = first.X; x < end.X; x++)
                {
                    var cell = new Int3(x, y, z);
                    if (volume.On[cell])
                        yield return cell;
                    else if (volume.On.IsBackground(volume.Grid.TileOf(cell)))
                        x |= TileGrid.Side - 1;
                }
            }
        }
    }

    /// <summary>A root transform over a group, which holds a transform and a shape for each model.</summary>
    private static byte[] Scene(List<CellBox> parts, Int3 size)
    {
        var scene = new List<byte>();
        AddChunk("nTRN", [0, 0, 1, -1, -1, 1, 0]);
        AddChunk("nGRP", [1, 0, parts.Count, .. Enumerable.Range(1, parts.Count).Select(part => 2 * part)]);
        foreach ((int model, CellBox part) in parts.Index())
        {
            Int3 pivot = part.Min + new Int3(part.Size.X / 2 - size.X / 2, part.Size.Y / 2 - size.Z / 2, part.Size.Z / 2);
            AddChunk("nTRN", [2 * model + 2, 0, 2 * model + 3, -1, 0, 1, 1], "_t",
                FormattableString.Invariant($"{pivot.X} {pivot.Y} {pivot.Z}"));
            AddChunk("nSHP", [2 * model + 3, 0, 1, model, 0]);
        }

        return [.. scene];

        void AddChunk(string id, int[] numbers, params string[] texts)
        {
            byte[] content = [.. numbers.SelectMany(BitConverter.GetBytes),
                .. texts.SelectMany(text => BitConverter.GetBytes(text.Length).Concat(Encoding.ASCII.GetBytes(text)))];
            scene.AddRange([.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(content.Length), 0, 0, 0, 0, .. content]);
        }
    }

    private static void PutHeader(ChunkWriter output, string id, int length, int childrenLength = 0)
    {
        output.Text(id);
        output.Put(length);
        output.Put(childrenLength);
    }
}
