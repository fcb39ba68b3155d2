using System.Globalization;
using System.Text;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

internal enum PlyEncoding { Text, LittleEndian, BigEndian }

/// <summary>A value of each item of an element; or, with a <paramref name="CountType"/>, a list of them.</summary>
internal sealed record PlyProperty(string Name, TypeCode Type, TypeCode? CountType);

internal sealed record PlyElement(string Name, int Count, List<PlyProperty> Properties)
{
    /// <summary>The index of the property with the first of these names that there is, or −1.</summary>
    public int Find(params string[] names) =>
        names.Select(name => Properties.FindIndex(property => property.Name == name)).FirstOrDefault(index => index >= 0, -1);
}

/// <summary>What the start of a PLY file says of the rest.</summary>
internal sealed class PlyHeader
{
    public PlyHeader(ReadOnlySpan<byte> bytes, string path)
    {
        PlyEncoding? encoding = null;
        for (string[] words = []; words is not ["end_header", ..];)
        {
            int length = bytes[Length..].IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0)
                throw InputException.InFile(
                    path, null, Lines == 0 ? "this is not a PLY file." : "the header is cut short: it has no 'end_header'.");
            string line = System.Text.Encoding.UTF8.GetString(bytes.Slice(Length, length)).Trim();
            (Length, Lines) = (Length + length + (bytes[(Length + length)..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1), Lines + 1);
            words = line.ToLowerInvariant().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            switch (words)
            {
                case not ["ply"] when Lines == 1:
                    throw InputException.InFile(path, null, "this is not a PLY file: it does not start with 'ply'.");
                case ["format", "ascii" or "binary_little_endian" or "binary_big_endian", ..]:
                    encoding = words[1] == "ascii" ? PlyEncoding.Text : words[1] == "binary_big_endian"
                        ? PlyEncoding.BigEndian
                        : PlyEncoding.LittleEndian;
                    break;
                case ["comment", "texturefile", _, ..]:
                    Textures.Add(line[(line.IndexOf("texturefile", StringComparison.OrdinalIgnoreCase) + "texturefile".Length)..].Trim());
                    break;
                case ["element", string name, string number]
                    when int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int count):
                    Elements.Add(new PlyElement(name, count, []));
                    break;
                case ["property", "list", string countType, string type, string name]
                    when Elements.Count > 0 && TypeOf(countType) is { } counts && TypeOf(type) is { } items:
                    Elements[^1].Properties.Add(new PlyProperty(name, items, counts));
                    break;
                case ["property", string type, string name] when Elements.Count > 0 && TypeOf(type) is { } known:
                    Elements[^1].Properties.Add(new PlyProperty(name, known, null));
                    break;
                case ["format" or "element" or "property", ..]:
                    throw InputException.InFile(path, Lines, $"{TextScanner.Quote(line)} is not a line that a PLY header can have here.");
            }
        }

        Encoding = encoding ?? throw InputException.InFile(path, null, "the header has no 'format' line.");
    }

    public PlyEncoding Encoding { get; }

    public List<PlyElement> Elements { get; } = [];

    public List<string> Textures { get; } = [];

    /// <summary>In bytes.</summary>
    public int Length { get; }

    public int Lines { get; }

    /// <summary>Whether a file is PLY that was saved with a byte-order mark or as UTF-16.</summary>
    public static bool NeedsDecoding(byte[] bytes) =>
        Ascii.EqualsIgnoreCase([.. bytes.Take(16).Where(letter => letter is > 0 and < 128).Take(3)], "ply"u8)
        && !Ascii.EqualsIgnoreCase(bytes.AsSpan(0, 3), "ply"u8);

    private static TypeCode? TypeOf(string name) => name switch
    {
        "char" or "int8" => TypeCode.SByte,
        "uchar" or "uint8" => TypeCode.Byte,
        "short" or "int16" => TypeCode.Int16,
        "ushort" or "uint16" => TypeCode.UInt16,
        "int" or "int32" => TypeCode.Int32,
        "uint" or "uint32" => TypeCode.UInt32,
        "float" or "float32" => TypeCode.Single,
        "double" or "float64" => TypeCode.Double,
        _ => null,
    };
}
