namespace CaLang.Geometry.Formats.Images;

/// <summary>A kind of image file that glTF, or an extension of it, can hold.</summary>
/// <param name="MimeType">As glTF names it.</param>
/// <param name="Extension">With its dot.</param>
/// <param name="IsDecoded">Whether <see cref="ImageReader"/> knows it, as every reader of glTF does.</param>
internal sealed record ImageKind(string MimeType, string Extension, bool IsDecoded = false)
{
    public static ImageKind Png { get; } = new("image/png", ".png", IsDecoded: true);

    /// <summary>Told by a file's first bytes; null if it is of no such kind.</summary>
    public static ImageKind? Of(ReadOnlySpan<byte> file) =>
        file.StartsWith(PngWriter.Signature) ? Png
        : file is [0xFF, 0xD8, 0xFF, ..] ? new("image/jpeg", ".jpg", IsDecoded: true)
        : file.Length < 12 ? null
        : file.StartsWith("RIFF"u8) && file[8..].StartsWith("WEBP"u8) ? new("image/webp", ".webp")
        : file[1..].StartsWith("KTX 20"u8) ? new("image/ktx2", ".ktx2")
        : file[4..].StartsWith("ftypavif"u8) ? new("image/avif", ".avif")
        : file.StartsWith("DDS "u8) ? new("image/vnd-ms.dds", ".dds")
        : null;
}
