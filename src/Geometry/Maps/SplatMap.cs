using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Maps;

/// <summary>States as seen from above, as weights from 0 to 1 (Mikedakis 2017, section 3.3).</summary>
internal sealed class SplatMap(ColumnTops tops, MapOptions options, WorkContext context)
{
    /// <summary>One layer. Unless it is resized or smoothed, no weight above 0 is rounded to black.</summary>
    public (int Width, int Height, byte[] Levels) Grey(SplatLayer layer)
    {
        Raster weights = WeightsOf(layer);
        int faintest = options.Size is null && options.Smoothing == 0 ? 1 : 0;
        return (weights.Width, weights.Height, Array.ConvertAll(
            weights.Values, weight => weight > 0 ? (byte)Math.Clamp(weight * byte.MaxValue + 0.5f, faintest, byte.MaxValue) : default));
    }

    /// <summary>A layer in each channel. They never add up to more than 255, and with one for the rest they add up to just that.</summary>
    public RgbaImage Channels(SplatLayer[] layers)
    {
        Raster?[] weights = Array.ConvertAll(layers, layer => layer.State is null ? null : WeightsOf(layer));
        Raster any = weights.OfType<Raster>().First();
        var image = new RgbaImage(any.Width, any.Height);
        context.ForRuns(any.Values.Length, (first, end) =>
        {
            for (int pixel = first; pixel < end; pixel++)
                Share(weights, pixel, image.Pixels.AsSpan(4 * pixel, 4));
        });
        return image;
    }

    // Rounding the running total, and not each weight, keeps the sum exact.
    private static void Share(Raster?[] weights, int pixel, Span<byte> channels)
    {
        (double total, double soFar, int given) = (0, 0, 0);
        foreach (Raster? layer in weights)
            total += layer?.Values[pixel] ?? 0;
        for (int channel = 0; channel < weights.Length; channel++)
        {
            soFar += weights[channel]?.Values[pixel] ?? Math.Max(0, 1 - total);
            int due = (int)(soFar / Math.Max(1, total) * byte.MaxValue + 0.5);
            (channels[channel], given) = ((byte)(due - given), due);
        }
    }

    // A state weighs 1 where it is 1, or the map's largest value if that is more.
    private Raster WeightsOf(SplatLayer layer)
    {
        StateChannel? state = tops.Volume.FindState(layer.State!);
        Raster values = tops.Read(cell => (state?[cell] ?? 0) is var held && layer.Value is float wanted ? (held == wanted ? 1 : 0) : held);
        float white = values.Values.Until(context.Cancellation).Where(float.IsFinite).Append(1).Max();
        return (values with { Values = Array.ConvertAll(values.Values, value => value > 0 ? MathF.Min(1, value / white) : 0) })
            .Blurred(options.Smoothing, context).Resized(options.Size, context);
    }
}
