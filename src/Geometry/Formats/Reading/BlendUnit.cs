using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// Reads the unit scale of the first scene in a .blend file. The file is blocks of C structs, and its DNA1 block lists their fields.
/// </summary>
internal sealed class BlendUnit
{
    private const int HeaderBytes = 12;

    private readonly byte[] bytes;
    private readonly int pointerBytes;
    private readonly bool isBigEndian;
    private readonly Dictionary<string, Dictionary<string, int>> offsets = [];
    private int at;

    private BlendUnit(byte[] bytes) => (this.bytes, pointerBytes, isBigEndian) = (bytes, bytes[7] == '_' ? 4 : 8, bytes[8] == 'V');

    /// <summary>Metres for each unit; null if the file is damaged.</summary>
    public static double? Of(byte[] file)
    {
        try
        {
            return new BlendUnit(file is [0x1F, 0x8B, ..] ? Unzip(file) : file).ReadScale();
        }
        catch (Exception fault) when (fault is ArgumentException or IndexOutOfRangeException or KeyNotFoundException or FormatException
            or OverflowException)
        {
            return null;
        }
    }

    private static byte[] Unzip(byte[] file)
    {
        using var zipped = new GZipStream(new MemoryStream(file), CompressionMode.Decompress);
        using var whole = new MemoryStream();
        zipped.CopyTo(whole);
        return whole.ToArray();
    }

    private double ReadScale()
    {
        var blocks = new Dictionary<string, int>();
        for (at = HeaderBytes; Encoding.ASCII.GetString(Take(4)).Trim('\0') is not "ENDB" and string code;)
        {
            int length = Whole();
            Take(pointerBytes + 8);
            blocks.TryAdd(code, at);
            Take(length);
        }

        at = blocks["DNA1"] + 4;
        ReadStructs();

        // Files from before Blender 2.5 have no units, and later ones may have them switched off.
        if (!offsets["Scene"].TryGetValue("unit", out int unit))
            return 1;
        Dictionary<string, int> settings = offsets["UnitSettings"];
        at = blocks["SC"] + unit + settings["system"];

        // It was a short until it was given a neighbour.
        if ((settings.ContainsKey("system_rotation") ? Take(1)[0] : Short()) == 0)
            return 1;
        at = blocks["SC"] + unit + settings["scale_length"];
        return BitConverter.Int32BitsToSingle(Whole());
    }

    private void ReadStructs()
    {
        string[] names = Section(() => Many(Whole(), Text)), types = Section(() => Many(Whole(), Text));
        int[] sizes = Section(() => Many(types.Length, Short));
        for (int left = Section(Whole); left > 0; left--)
        {
            Dictionary<string, int> fields = offsets[types[Short()]] = [];
            for (int count = Short(), offset = 0; count > 0; count--)
            {
                (int size, string name) = (sizes[Short()], names[Short()]);
                fields[name] = offset;
                offset += name.Split('[', ']').Where((_, part) => part % 2 == 1).Aggregate(
                    name.Contains('*') ? pointerBytes : size, (total, side) => total * int.Parse(side, CultureInfo.InvariantCulture));
            }
        }
    }

    // A damaged count must not ask for more memory than the file has bytes.
    private T[] Many<T>(int count, Func<T> read) => [.. Enumerable.Range(0, Math.Min(count, bytes.Length)).Select(_ => read())];

    // Each has a tag of four letters, and is padded to a multiple of four bytes.
    private T Section<T>(Func<T> read)
    {
        int start = at;
        Take(4);
        T content = read();
        Take((start - at) & 3);
        return content;
    }

    private ReadOnlySpan<byte> Take(int count) => bytes.AsSpan((at += count) - count, count);

    private int Whole() => isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    private int Short() => isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(Take(2)) : BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    private string Text() => Encoding.ASCII.GetString(Take(bytes.AsSpan(at).IndexOf((byte)0) + 1)[..^1]);
}
