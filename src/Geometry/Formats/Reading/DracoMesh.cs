using System.Buffers.Binary;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// A Draco mesh, unpacked by Google's draco_decoder. Its PLY files have no place for tangents, joints, weights or a second set
/// of UVs, but hold any attribute that is labelled a colour. So each takes that label in turn, in a copy of the stream.
/// </summary>
internal sealed class DracoMesh
{
    private const int FaceBytes = 13;

    private static readonly HelperProgram Decoder = new(
        "draco_decoder", "draco_decoder, which unpacks Draco meshes,",
        "Install the package 'draco' with apt, Homebrew or conda, or unpack the model with 'npx @gltf-transform/cli copy IN OUT'.",
        "Export the model again, without Draco compression.");

    private readonly ModelFile file;
    private readonly Dictionary<int, (DracoAttribute Row, float[] Values)> attributes = [];

    /// <summary><paramref name="wanted"/> are the ids and widths of attributes, and <paramref name="name"/> is for messages.</summary>
    public DracoMesh(ModelFile file, string name, ArraySegment<byte> stream, (int Id, int Width)[] wanted)
    {
        this.file = file;
        DracoAttribute[] table = DracoTable.Find(stream, wanted) ?? throw file.Fault(
            $"the Draco data of {name} is damaged, lacks an attribute that the model names, or is not a mesh of version 2.");

        // Other attributes are predicted from this one, so it keeps its label.
        DracoAttribute position = Array.Find(table, row => row.Kind == DracoTable.Position);
        DracoAttribute[] others = [.. table.Where(row => row != position && wanted.Contains((row.Id, row.Width)))];
        DracoAttribute[] normal = [.. others.Where(row => row is { Kind: DracoTable.Normal, Width: 3 }).Take(1)];
        foreach (DracoAttribute[] colour in others.Except(normal).Chunk(1).DefaultIfEmpty([]))
        {
            byte[] copy = [.. stream];
            foreach (DracoAttribute row in table)
            {
                copy[row.At] = row == position || normal.Contains(row) ? (byte)row.Kind
                    : colour.Contains(row) ? DracoTable.Colour
                    : DracoTable.Generic;

                // Integers of every size are coded alike, and PLY files get only some sizes right.
                copy[row.At + 1] = row.IsFloat ? DracoTable.Float : DracoTable.Int32;
            }

            string[] arguments = ["-i", "in.drc", "-o", "out.ply"];
            ReadPly(Decoder.Convert(file.Path, ("in.drc", copy), "out.ply", arguments, file.Context.Cancellation),
                [position, .. normal, .. colour]);
        }
    }

    public int PointCount { get; private set; }

    public int[] Triangles { get; private set; } = [];

    public long Bytes => 4 * (Triangles.LongLength + attributes.Values.Sum(each => each.Values.LongLength));

    /// <summary>Integers are as they were stored, not normalised.</summary>
    public (DracoAttribute Row, float[] Values) this[int id] => attributes[id];

    private static int CountOf(string element, string[] header) =>
        header.Select(line => line.Split(' ') is ["element", var name, var count] && name == element ? int.Parse(count, null) : 0).Max();

    private void ReadPly(ReadOnlySpan<byte> ply, DracoAttribute[] columns)
    {
        int start = ply.IndexOf("end_header\n"u8) + "end_header\n"u8.Length, stride = 4 * columns.Sum(column => column.Width);
        string[] header = Encoding.ASCII.GetString(ply[..Math.Min(start, ply.Length)]).Split('\n');
        (PointCount, int faces) = (CountOf("vertex", header), CountOf("face", header));
        if (ply.Length != start + (long)PointCount * stride + (long)faces * FaceBytes)
            throw file.Fault($"{Decoder.Title} gave other attributes than were asked for. {Decoder.Advice}");
        ReadOnlySpan<byte> lists = ply[(start + PointCount * stride)..];
        Triangles = new int[3 * faces];
        for (int corner = 0; corner < Triangles.Length; corner++)
            Triangles[corner] = BinaryPrimitives.ReadInt32LittleEndian(lists[(corner / 3 * FaceBytes + 1 + corner % 3 * 4)..]);
        foreach (DracoAttribute column in columns)
        {
            float[] values = new float[PointCount * column.Width];
            for (int entry = 0; entry < values.Length; entry++)
            {
                (int point, int part) = Math.DivRem(entry, column.Width);
                int word = BinaryPrimitives.ReadInt32LittleEndian(ply[(start + point * stride + 4 * part)..]);
                values[entry] = column.IsFloat ? BitConverter.Int32BitsToSingle(word) : word;
            }

            attributes[column.Id] = (column, values);
            start += 4 * column.Width;
        }
    }
}
