using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Images;

/// <summary>A height map, or an image of the rules. Unlike a texture it has no UVs lying on it, so it is set upright.</summary>
/// <param name="Image">Its pixels.</param>
/// <param name="OtherFiles">The full paths of any that were read with it.</param>
internal sealed record DataImage(DeepImage Image, string[] OtherFiles)
{
    /// <param name="path">Raw heights are told by its extension, and all else by its contents.</param>
    /// <param name="context">Hears of what had to be guessed.</param>
    /// <param name="inColour">Otherwise only its brightness is wanted. Rules see 8 bits of a PNG, since their results are promised.</param>
    public static DataImage Read(string path, WorkContext context, bool inColour)
    {
        byte[] bytes = TextFile.ReadBytes(context.Confined(path));
        if (RawHeights.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && ImageKind.Of(bytes) is null)
            return RawHeights.Read(bytes, path, context);
        DeepImage? deep =
            TiffImage.IsTiff(bytes) ? ImageReader.Checked(bytes, path, () => TiffImage.DecodeDeep(bytes, path, context)) : null;
        deep ??= inColour ? DeepImage.Of(ImageReader.Decode(bytes, path)) : DeepImage.Of(ImageReader.DecodeGrey(bytes, path));
        return new DataImage(deep.Upright(Exif.OrientationOf(bytes)), []);
    }
}
