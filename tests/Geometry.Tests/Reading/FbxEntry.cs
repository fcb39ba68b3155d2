using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>An entry of an FBX file to be written. Entries among its contents are its children, and the rest its values.</summary>
internal sealed class FbxEntry(string name, params object[] contents)
{
    /// <summary>The cube from 0 to 1.</summary>
    public static object[] Cube { get; } =
    [
        new FbxEntry("Vertices", (double[])[0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1]),
        new FbxEntry("PolygonVertexIndex", (int[])[0, 1, 3, ~2, 4, 6, 7, ~5, 0, 4, 5, ~1, 2, 3, 7, ~6, 0, 2, 6, ~4, 1, 5, 7, ~3]),
    ];

    /// <summary>The square from 0 to 1, facing +z, with UVs.</summary>
    public static object[] Square { get; } =
    [
        new FbxEntry("Vertices", (double[])[0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]), new FbxEntry("PolygonVertexIndex", (int[])[0, 1, 2, ~3]),
        Layer("UV", "ByVertice", new("Name", "first"), new("UV", (double[])[0, 0, 1, 0, 1, 1, 0, 1])),
    ];

    private IEnumerable<FbxEntry> Children => contents.OfType<FbxEntry>();

    private IEnumerable<object> Values => contents.Where(each => each is not FbxEntry);

    public static FbxEntry Layer(string kind, string mapping, params FbxEntry[] parts) => new("LayerElement" + kind,
    [
        0, new FbxEntry("MappingInformationType", mapping),
        new FbxEntry("ReferenceInformationType", parts.Any(part => part.IsIndex()) ? "IndexToDirect" : "Direct"), .. parts,
    ]);

    /// <summary>From such text as "Lcl Scaling=1 2 3; Visibility=0".</summary>
    public static FbxEntry Settings(string text, int version = 7400) => new(version < 7000 ? "Properties60" : "Properties70",
    [
        .. text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('='))
            .Select(pair => new FbxEntry(version < 7000 ? "Property" : "P",
            [
                pair[0], .. Enumerable.Repeat("", version < 7000 ? 2 : 3),
                .. pair[1].Split(' ').Select(word =>
                    double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : (object)word),
            ])),
    ]);

    public static FbxEntry Link(object from, object to, string? setting = null) =>
        setting is null ? new("C", "OO", from, to) : new("C", "OP", from, to, setting);

    /// <summary>A whole file, of objects and links in any order.</summary>
    public static FbxEntry File(IEnumerable<FbxEntry> parts, string settings = "", int version = 7400) => new("",
        new FbxEntry("FBXHeaderExtension", new FbxEntry("FBXVersion", version)),
        new FbxEntry("GlobalSettings", Settings(settings, version)),
        new FbxEntry("Objects", [.. parts.Where(part => !part.IsLink())]),
        new FbxEntry("Connections", [.. parts.Where(part => part.IsLink())]));

    public byte[] ToText(int version = 7400) =>
        Encoding.UTF8.GetBytes("; FBX: a comment { \"\n" + string.Concat(Children.Select(child => child.Text(version))));

    public byte[] ToBinary(int version = 7400, bool bigEndian = false)
    {
        List<byte> bytes =
            [.. "Kaydara FBX Binary  \0\x1A"u8, (byte)(bigEndian ? 1 : 0), .. InOrder(BitConverter.GetBytes(version), bigEndian)];
        AddChildren(bytes, version, bigEndian);
        return [.. bytes];
    }

    private static byte[] InOrder(byte[] bytes, bool bigEndian) => bigEndian ? [.. Enumerable.Reverse(bytes)] : bytes;

    private static IEnumerable<byte> Binary(object value, int version, bool bigEndian)
    {
        byte[] Number(int number) => InOrder(BitConverter.GetBytes(number), bigEndian);

        switch (value)
        {
            case int whole:
                return [(byte)'I', .. Number(whole)];
            case double number:
                return [(byte)'D', .. InOrder(BitConverter.GetBytes(number), bigEndian)];
            case byte[] raw:
                return [(byte)'R', .. Number(raw.Length), .. raw];
            case string text:
                byte[] letters = Encoding.UTF8.GetBytes(text.Split("::") is [string kind, string own] ? $"{own}\0\u0001{kind}" : text);
                return [(byte)'S', .. Number(letters.Length), .. letters];
            default:
                byte[][] items = [.. ((Array)value).Cast<object>().Select(item => Binary(item, version, bigEndian).ToArray())];
                var packed = new MemoryStream();
                using (var packer = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
                    Array.ForEach(items, item => packer.Write(item.AsSpan(1)));
                return version < 7000
                    ? items.SelectMany(item => item)
                    : [(byte)(value is int[] ? 'i' : 'd'), .. Number(items.Length), .. Number(1),
                        .. Number((int)packed.Length), .. packed.ToArray()];
        }
    }

    private bool IsLink() => name == "C";

    private bool IsIndex() => name.EndsWith("Index", StringComparison.Ordinal);

    private string Text(int version)
    {
        return $"{name}: {string.Join(", ", Values.Select(Word))}"
            + (Children.Any() ? $" {{\n{string.Concat(Children.Select(child => child.Text(version)))}}}\n" : "\n");

        string Word(object value) => value switch
        {
            string text => $"\"{text}\"",
            byte[] raw => $",\n\"{Convert.ToBase64String(raw)}\"",
            Array numbers when string.Join(",", numbers.Cast<object>().Select(Word)) is var list =>
                version < 7000 ? list : $"*{numbers.Length} {{\na: {list}\n}}",
            _ => FormattableString.Invariant($"{value}"),
        };
    }

    private void AddChildren(List<byte> bytes, int version, bool bigEndian)
    {
        int width = version < 7500 ? 4 : 8;
        foreach (FbxEntry child in Children)
        {
            byte[] values = [.. child.Values.SelectMany(value => Binary(value, version, bigEndian))];
            int start = bytes.Count;
            bytes.AddRange([.. Size(0), .. Size(child.Values.Count()), .. Size(values.Length), .. child.Keyword(), .. values]);
            if (child.Children.Any())
                child.AddChildren(bytes, version, bigEndian);
            foreach ((int at, byte part) in Size(bytes.Count).Index())
                bytes[start + at] = part;
        }

        bytes.AddRange(new byte[3 * width + 1]);

        byte[] Size(long size) => InOrder(BitConverter.GetBytes(size)[..width], bigEndian);
    }

    private byte[] Keyword() => [(byte)name.Length, .. Encoding.ASCII.GetBytes(name)];
}
