using System.Buffers;
using System.Globalization;
using System.Text;

namespace CaLang.AssimpHost;

/// <summary>An entry in the tree of an FBX file, binary or text. Arrays of numbers, which Assimp reads, are passed over.</summary>
/// <param name="Name">Its keyword.</param>
/// <param name="Values">Each is a long, a double, a string or an array of bytes.</param>
/// <param name="Children">The entries inside it.</param>
internal sealed record FbxRecord(string Name, List<object> Values, List<FbxRecord> Children)
{
    public const int SettingValue = 4;

    private const int VersionAt = 23, FirstWideVersion = 7500, Deepest = 64;

    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n,{}\":"u8);

    public FbxRecord? this[string name] => Children.Find(child => child.Name == name);

    /// <summary>Its named settings. The values of each start at <see cref="SettingValue"/>.</summary>
    public IEnumerable<FbxRecord> Settings => this["Properties70"]?.Children ?? [];

    /// <exception cref="IOException">The file is cut short.</exception>
    /// <exception cref="FormatException">It is damaged in another way.</exception>
    public static FbxRecord Parse(byte[] file)
    {
        if (!file.AsSpan().StartsWith("Kaydara FBX Binary"u8))
        {
            ReadOnlySpan<byte> text = file;
            return new FbxRecord("", [], ReadText(ref text, 0));
        }

        using var reader = new BinaryReader(new MemoryStream(file) { Position = VersionAt });
        bool wide = reader.ReadInt32() >= FirstWideVersion;
        return new FbxRecord("", [], ReadBinary(reader, wide, file.Length, 0));
    }

    public string Text(int index = 0) => Values.ElementAtOrDefault(index) as string ?? "";

    public long Id(int index = 0) => Values.ElementAtOrDefault(index) as long? ?? 0;

    public FbxRecord? Setting(string name) => Settings.FirstOrDefault(setting => setting.Text() == name);

    /// <summary>One of the numbers of a setting.</summary>
    public double? Number(string setting, int part = 0) => Setting(setting)?.Values.ElementAtOrDefault(SettingValue + part) switch
    {
        long whole => whole,
        double number => number,
        _ => null,
    };

    private static List<FbxRecord> ReadBinary(BinaryReader reader, bool wide, long limit, int depth)
    {
        var records = new List<FbxRecord>();
        while (reader.BaseStream.Position < limit && Size() is not 0 and long end)
        {
            (long count, _) = (Size(), Size());
            if (end < reader.BaseStream.Position || end > limit || depth > Deepest)
                throw new FormatException();
            var record = new FbxRecord(Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadByte())), [], []);
            while (record.Values.Count < count)
                record.Values.Add(ReadValue(reader));
            record.Children.AddRange(ReadBinary(reader, wide, end, depth + 1));
            records.Add(record);
            reader.BaseStream.Position = end;
        }

        return records;

        long Size() => wide ? reader.ReadInt64() : reader.ReadUInt32();
    }

    private static object ReadValue(BinaryReader reader)
    {
        return (char)reader.ReadByte() switch
        {
            'C' => (long)reader.ReadByte(),
            'Y' => (long)reader.ReadInt16(),
            'I' => (long)reader.ReadInt32(),
            'L' => reader.ReadInt64(),
            'F' => (double)reader.ReadSingle(),
            'D' => reader.ReadDouble(),
            'S' => Encoding.UTF8.GetString(reader.ReadBytes(Length())),
            'R' => reader.ReadBytes(Length()),
            'b' or 'c' or 'i' or 'l' or 'f' or 'd' => SkipArray(),
            _ => throw new FormatException(),
        };

        int Length() => reader.ReadInt32() is >= 0 and int length && length <= reader.BaseStream.Length
            ? length
            : throw new FormatException();

        // Its count and its compression come before its length in bytes.
        string SkipArray()
        {
            reader.ReadInt64();
            reader.BaseStream.Seek(Length(), SeekOrigin.Current);
            return "";
        }
    }

    private static List<FbxRecord> ReadText(ref ReadOnlySpan<byte> text, int depth)
    {
        if (depth > Deepest)
            throw new FormatException();
        List<FbxRecord> records = [];
        var current = new FbxRecord("", [], []);
        while (!(text = text.TrimStart(" \t\r\n,"u8)).IsEmpty)
        {
            byte mark = text[0];
            text = mark is (byte)'{' or (byte)'}' or (byte)'"' ? text[1..] : text;
            if (mark == '}')
                break;
            if (mark == '{')
                current.Children.AddRange(ReadText(ref text, depth + 1));
            else if (mark is (byte)';' or (byte)'*')
                TakeThrough(ref text, mark == ';' ? "\r\n"u8 : "}"u8);
            else if (mark == '"')
                current.Values.Add(Encoding.UTF8.GetString(TakeThrough(ref text, "\""u8)));
            else if (TakeWord(ref text) is var word && word.EndsWith(':'))
                records.Add(current = new FbxRecord(word[..^1], [], []));
            else
                current.Values.Add(ValueOf(word));
        }

        return records;
    }

    private static object ValueOf(string word) =>
        long.TryParse(word, CultureInfo.InvariantCulture, out long whole) ? whole
        : double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number
        : word;

    /// <summary>A keyword comes with its colon.</summary>
    private static string TakeWord(ref ReadOnlySpan<byte> text)
    {
        int end = text.IndexOfAny(WordEnds);
        end = end < 0 ? text.Length : text[end] == ':' ? end + 1 : end;
        string word = Encoding.UTF8.GetString(text[..end]);
        text = text[end..];
        return word;
    }

    private static ReadOnlySpan<byte> TakeThrough(scoped ref ReadOnlySpan<byte> text, scoped ReadOnlySpan<byte> ends)
    {
        ReadOnlySpan<byte> taken = text.IndexOfAny(ends) is >= 0 and int end ? text[..end] : text;
        text = text[Math.Min(taken.Length + 1, text.Length)..];
        return taken;
    }
}
