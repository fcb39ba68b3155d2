using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>A file of finished trials, one line each with its checksum. It only grows, so a kill can tear only its last line.</summary>
internal sealed class TrialLog : IDisposable
{
    private const int ChecksumDigits = 8;

    private readonly FileStream file;

    /// <summary>Opens a log to add to it, dropping a torn last line.</summary>
    public TrialLog(string path)
    {
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        file.SetLength(EndOfLastLine(file));
        file.Position = file.Length;
    }

    /// <summary>The sound lines of a log, which another process may be adding to.</summary>
    public static IEnumerable<Trial> Read(string path, SearchManifest manifest, WorkContext context)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        long left = EndOfLastLine(file);
        file.Position = 0;

        // Lines are ASCII, and Latin-1 keeps a damaged one a byte to a character too.
        using var reader = new StreamReader(file, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        for (int number = 1; left > 0 && reader.ReadLine() is { } line; number++)
        {
            left -= line.Length + 1;
            if (Parse(line) is { Number: > 0 } trial && trial.Number <= manifest.Trials && trial.Values.Count == manifest.Params.Length)
                yield return trial;
            else
                context.Warn(FormattableString.Invariant($"{path}({number}): the line is damaged, so it is left out."));
        }
    }

    /// <summary>Any thread may call it.</summary>
    public void Append(Trial trial)
    {
        string json = new JsonObject
        {
            ["trial"] = trial.Number,
            ["values"] = SearchManifest.ArrayOf(trial.Values),
            ["seed"] = trial.Seed,
            ["class"] = trial.Growth.Class.Name(),
            ["cells"] = trial.Growth.Cells,
            ["rounds"] = trial.Growth.Rounds,
            ["fill"] = trial.Growth.Fill,
            ["span"] = trial.Growth.Span,
            ["sphere"] = trial.Growth.Sphere,
            ["octahedron"] = trial.Growth.Octahedron,
            ["thumbnailBytes"] = trial.ThumbnailBytes,
        }.ToJsonString();
        lock (file)
            file.Write(Encoding.UTF8.GetBytes($"{ChecksumOf(json)} {json}\n"));
    }

    public void Dispose()
    {
        using (file)
            file.Flush(flushToDisk: true);
    }

    private static long EndOfLastLine(FileStream file)
    {
        for (long end = file.Length; end > 0; end--)
        {
            file.Position = end - 1;
            if (file.ReadByte() == '\n')
                return end;
        }

        return 0;
    }

    private static string ChecksumOf(string json) => FormattableString.Invariant($"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(json)):x8}");

    private static Trial? Parse(string line)
    {
        if (line.Length <= ChecksumDigits || line[..ChecksumDigits] != ChecksumOf(line[(ChecksumDigits + 1)..]))
            return null;
        try
        {
            using var document = JsonDocument.Parse(line.AsMemory(ChecksumDigits + 1));
            JsonElement root = document.RootElement;
            long Whole(string name) => root.GetProperty(name).GetInt64();
            double Share(string name) => root.GetProperty(name).GetDouble();
            var growth = new Growth(
                ClassNames.All.First(kind => root.GetProperty("class").ValueEquals(kind.Name())),
                Whole("cells"), Whole("rounds"), Share("fill"), Share("span"), Share("sphere"), Share("octahedron"));
            string[] values = [.. root.GetProperty("values").EnumerateArray().Select(value => value.GetString() ?? "")];
            int number = root.GetProperty("trial").GetInt32();
            return new Trial(number, values, Whole("seed"), growth) { ThumbnailBytes = Whole("thumbnailBytes") };
        }
        catch (Exception fault) when (SearchManifest.IsWrongShape(fault))
        {
            return null;
        }
    }
}
