using Sdcb.SimdCodecs.Webp;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads WebP, lossy or not. An animation gives its first frame.</summary>
internal static class WebpReader
{
    public static (long Width, long Height) SizeOf(byte[] bytes)
    {
        WebpInfo info = WebpDecoder.ReadInfo(bytes);
        return (info.Width, info.Height);
    }

    public static RgbaImage Decode(byte[] bytes)
    {
        WebpInfo info = WebpDecoder.ReadInfo(bytes);
        var image = new RgbaImage(info.Width, info.Height);
        WebpDecoder.DecodeTo(bytes, image.Pixels);
        return image;
    }
}
