using System.Text;
using System.Text.Unicode;

namespace CaLang.Text;

/// <summary>
/// Reads text as people really save it: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-16 without one, or
/// Windows-1252. Whatever the line ends were, they come back as <c>\n</c>.
/// </summary>
internal static class TextFile
{
    private const byte DosEndOfFile = 0x1A;

    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Read(string path, long maxBytes) => Decode(ReadBytes(path, maxBytes), path);

    public static string Decode(ReadOnlySpan<byte> bytes, string path) => Encoding.UTF8.GetString(ToUtf8(bytes.ToArray(), path));

    /// <summary>A whole file of any kind, or an <see cref="InputException"/> that says why not.</summary>
    public static byte[] ReadBytes(string path, long maxBytes = int.MaxValue)
    {
        maxBytes = Math.Min(maxBytes, Array.MaxLength);
        using FileStream file = Open(path);
        try
        {
            if (!file.CanSeek || file.Length == 0)
                return ReadUnknownLength(file, path, maxBytes);
            if (file.Length > maxBytes)
                throw TooLarge(path, maxBytes);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)file.Length);
            file.ReadExactly(bytes);
            return bytes;
        }
        catch (IOException failure)
        {
            throw InputException.InFile(path, null, $"the file cannot be read: {failure.Message}", failure);
        }
    }

    /// <summary>Opens a file of any kind for reading, or says why it cannot.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string cause = failure switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException => "you do not have permission to read this file.",
                IOException => $"the file cannot be read: {failure.Message}",
                _ => "this is not a usable file name.",
            };
            throw InputException.InFile(path, null, cause, failure);
        }
    }

    /// <summary>The text as UTF-8, for files too large to want as a string. It may overwrite and return part of its input.</summary>
    public static ArraySegment<byte> ToUtf8(byte[] bytes, string path)
    {
        (Encoding? wide, int markLength) = Detect(bytes);
        var text = new ArraySegment<byte>(bytes)[markLength..];
        if (wide is not null)
            text = Encoding.Convert(wide, Encoding.UTF8, bytes, markLength, text.Count);
        else if (!Utf8.IsValid(text))
            text = Encoding.Convert(Windows1252, Encoding.UTF8, bytes, markLength, text.Count);

        // A tool that adds a mark to a file that has one leaves two.
        while (text.AsSpan().StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];

        // Padding may have line ends among it, where an editor or a transfer added them.
        int last = text.AsSpan().LastIndexOfAnyExcept("\0\x1A\r\n"u8) + 1;
        text = text.AsSpan(last).IndexOfAny((byte)0, DosEndOfFile) is >= 0 and int padding ? text[..(last + padding)] : text;
        if (text.AsSpan().Contains((byte)0))
            throw InputException.InFile(path, null, "this is not a text file.");
        return text[..UnifyLineEnds(text)];
    }

    /// <summary>How a file is saved, for writing it back the same way.</summary>
    public static (Encoding Encoding, int MarkLength) EncodingOf(ReadOnlySpan<byte> bytes)
    {
        (Encoding? wide, int markLength) = Detect(bytes);
        return (wide ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252), markLength);
    }

    private static (Encoding? Wide, int MarkLength) Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (UnmarkedUtf16(bytes[..Math.Min(bytes.Length, 4096)]), 0),
    };

    // Our formats are mostly ASCII, so in UTF-16 one byte of most pairs is zero, and always the same one.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int pairs = start.Length / 2, little = 0, big = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            (byte first, byte second) = (start[2 * pair], start[2 * pair + 1]);
            little += first != 0 && second == 0 ? 1 : 0;
            big += first == 0 && second != 0 ? 1 : 0;
        }

        return Math.Max(little, big) * 3 <= pairs ? null : little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Returns the new length.</summary>
    private static int UnifyLineEnds(Span<byte> text)
    {
        int length = 0;
        Span<byte> rest = text;
        for (int at; (at = rest.IndexOf((byte)'\r')) >= 0;)
        {
            // CR CR LF is one line end that was converted twice.
            int end = rest[at..] switch { [_, (byte)'\n', ..] => 2, [_, (byte)'\r', (byte)'\n', ..] => 3, _ => 1 };
            rest[..at].CopyTo(text[length..]);
            length += at;
            text[length++] = (byte)'\n';
            rest = rest[(at + end)..];
        }

        if (rest.Length != text.Length)
            rest.CopyTo(text[length..]);
        return length + rest.Length;
    }

    private static byte[] ReadUnknownLength(Stream pipe, string path, long maxBytes)
    {
        var all = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int read; (read = pipe.Read(block)) > 0;)
        {
            if (all.Length + read > maxBytes)
                throw TooLarge(path, maxBytes);
            all.Write(block, 0, read);
        }

        return all.ToArray();
    }

    private static InputException TooLarge(string path, long maxBytes) =>
        InputException.InFile(path, null, FormattableString.Invariant($"the file is past the limit of {maxBytes / 1048576.0:0.###} MB."));
}
