using System.Globalization;
using System.Runtime.InteropServices;
using CaLang.Runtime;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Tiff;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads the first page of a TIFF file.</summary>
internal static class TiffImage
{
    private const int GdalNoData = 42113;

    // Surveys mark their gaps with -32,767, -32,768 or the least float, and do not always say so.
    private const float LowestHeight = -32_766;

    public static bool IsTiff(ReadOnlySpan<byte> file) =>
        file is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static (long Width, long Height) SizeOf(byte[] bytes)
    {
        TiffPageLayout layout = TiffReader.ReadLayout(bytes, 0);
        return (layout.Width, layout.Height);
    }

    public static RgbaImage Decode(byte[] bytes)
    {
        using IDecodedImage image = TiffImageDecoder.Decode(bytes);
        if (image.SampleFormat != SampleFormat.Float32)
            return new RgbaImage(image.Width, image.Height, image.ToRgba8());

        // Nothing says whether floats are light or data, so they are taken as they stand.
        ReadOnlySpan<float> samples = MemoryMarshal.Cast<byte, float>(image.Pixels);
        byte[] levels = new byte[samples.Length];
        for (int sample = 0; sample < levels.Length; sample++)
            levels[sample] = byte.CreateSaturating(samples[sample] * byte.MaxValue + 0.5f);
        using var narrowed = RasterImage.Wrap(image.Width, image.Height, image.Channels, SampleFormat.UInt8, levels);
        return new RgbaImage(image.Width, image.Height, narrowed.ToRgba8());
    }

    /// <summary>Null if it has no more than 8 bits a sample.</summary>
    public static DeepImage? DecodeDeep(byte[] bytes, string path, WorkContext context)
    {
        TiffPageLayout layout = TiffReader.ReadLayout(bytes, 0);
        float? gap = float.TryParse(Exif.TextOf(bytes, GdalNoData), CultureInfo.InvariantCulture, out float marked) ? marked : null;
        if (layout.BitsPerSample <= 8)
            return null;
        if (layout is { SampleFormat: TiffSampleFormat.Int or TiffSampleFormat.IeeeFloat } or { BitsPerSample: > 16 }
            || (gap is not null && layout.SamplesPerPixel == 1))
            return FromMeasures(TiffReader.ReadPage(bytes, 0, context.Cancellation), gap, message => context.Warn($"{path}: {message}"));
        using IDecodedImage image = TiffImageDecoder.Decode(bytes, cancellationToken: context.Cancellation);
        return new DeepImage(image.Width, image.Height, image.Channels, MemoryMarshal.Cast<byte, ushort>(image.Pixels).ToArray());
    }

    /// <summary>Numbers such as metres have no white, so unless they lie from 0 to 1 they are stretched to do so.</summary>
    private static DeepImage FromMeasures(TiffPage page, float? gap, Action<string> warn)
    {
        int channels = page.SamplesPerPixel < 3 ? 1 : 3, gaps = 0;
        ushort[] samples = new ushort[page.Width * page.Height * channels];
        (float least, float most) = (float.PositiveInfinity, float.NegativeInfinity);
        for (int sample = 0; sample < samples.Length; sample++)
        {
            if (ValueAt(sample) is float value)
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
            else
                gaps++;
        }

        if (gaps > 0)
            warn(FormattableString.Invariant($"{gaps:N0} of its values are missing, and count as black."));
        if (least < 0 || most > 1)
            warn(FormattableString.Invariant($"its values run from {least:G6} to {most:G6}, which count as black and white."));
        else
            (least, most) = (0, 1);
        double scale = most > least ? ushort.MaxValue / ((double)most - least) : 0;
        for (int sample = 0; sample < samples.Length; sample++)
            samples[sample] = (ushort)(((double)(ValueAt(sample) ?? least) - least) * scale + 0.5);
        return new DeepImage(page.Width, page.Height, channels, samples);

        float? ValueAt(int sample) => Measure(page, sample / channels * page.SamplesPerPixel + sample % channels) is var value
            && value is >= LowestHeight and <= float.MaxValue && value != gap ? value : null;
    }

    private static float Measure(TiffPage page, int at) => (page.SampleFormat, page.BitsPerSample) switch
    {
        (TiffSampleFormat.IeeeFloat, 16) => (float)BitConverter.ToHalf(page.Pixels, 2 * at),
        (TiffSampleFormat.IeeeFloat, 32) => BitConverter.ToSingle(page.Pixels, 4 * at),
        (TiffSampleFormat.Int, 16) => BitConverter.ToInt16(page.Pixels, 2 * at),
        (TiffSampleFormat.Int, 32) => BitConverter.ToInt32(page.Pixels, 4 * at),
        (_, 16) => BitConverter.ToUInt16(page.Pixels, 2 * at),
        (_, 32) => BitConverter.ToUInt32(page.Pixels, 4 * at),
        _ => throw new NotSupportedException($"It is a TIFF of {page.BitsPerSample} bits a sample."),
    };
}
