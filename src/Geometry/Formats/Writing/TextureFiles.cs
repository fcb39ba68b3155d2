using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Compresses the textures of materials.</summary>
internal static class TextureFiles
{
    /// <summary>Each distinct image as a PNG file, in the order of first use.</summary>
    public static (RgbaImage Image, byte[] Png)[] Encode(IEnumerable<Material> materials, WorkContext context)
    {
        RgbaImage[] images =
            [.. materials.SelectMany(material => material.Maps).Select(map => map.Image.Pixels).OfType<RgbaImage>().Distinct()];
        var files = new (RgbaImage, byte[])[images.Length];
        context.For(images.Length, index => files[index] = (images[index], PngWriter.Encode(images[index])));
        return files;
    }
}
