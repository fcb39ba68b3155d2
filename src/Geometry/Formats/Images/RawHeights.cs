using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads 16-bit heights with no header. They are square, unless a JSON file beside them says otherwise, as for Unreal.</summary>
internal static class RawHeights
{
    private const string Example = """{"width": 513, "height": 257}""";

    // Neighbours in noise differ by a third of the range.
    private const double RoughestLand = ushort.MaxValue / 8.0;

    public static string[] Extensions { get; } = [".r16", ".raw"];

    public static DataImage Read(byte[] bytes, string path, WorkContext context)
    {
        string json = Path.ChangeExtension(path, ".json");
        (int, int)? declared = File.Exists(json) ? SizeIn(context.Confined(json)) : null;
        int side = (int)Math.Sqrt(bytes.Length / 2);
        (int width, int height) = declared ?? (side, side);
        if (2L * width * height != bytes.Length)
        {
            throw InputException.InFile(path, null, declared is null
                ? $"its {bytes.Length} bytes are not a square of 16-bit heights. Give its size in {json}, as in {Example}."
                : $"it has {bytes.Length} bytes, which is not two for each of the {width} × {height} pixels in {json}.");
        }

        ImageReader.CheckSize(width, height, path);
        ushort[] levels = MemoryMarshal.Cast<byte, ushort>(bytes).ToArray();
        if (declared is null && Roughness(levels) is > RoughestLand and double asStored)
        {
            ushort[] swapped = new ushort[levels.Length];
            BinaryPrimitives.ReverseEndianness(levels, swapped);
            if (Roughness(swapped) < asStored / 8)
            {
                context.Warn($"{path}: it is noise in the usual byte order, so it is read as big-endian.");
                levels = swapped;
            }
        }

        return new DataImage(new DeepImage(width, height, 1, levels), declared is null ? [] : [Path.GetFullPath(json)]);
    }

    /// <summary>Null if the file is about something else.</summary>
    private static (int, int)? SizeIn(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(
                TextFile.Read(json, Limits.SourceBytes), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return (Side("width"), Side("height")) is (int width, int height) ? (width, height) : null;

            int? Side(string name) => document.RootElement.ValueKind != JsonValueKind.Object ? null : document.RootElement.EnumerateObject()
                .Where(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(field => (int?)field.Value.GetInt32()).LastOrDefault();
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or FormatException)
        {
            throw InputException.InFile(json, null, "this should be JSON with a whole width and height, for the heights beside it.", fault);
        }
    }

    private static double Roughness(ushort[] levels)
    {
        long sum = 0;
        for (int at = 1; at < levels.Length; at++)
            sum += Math.Abs(levels[at] - levels[at - 1]);
        return (double)sum / levels.Length;
    }
}
