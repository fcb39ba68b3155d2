namespace CaLang.Geometry.Formats.Images;

/// <summary>A kind of image file that glTF, or an extension of it, can hold.</summary>
/// <param name="MimeType">As glTF names it.</param>
/// <param name="Extension">With its dot.</param>
internal sealed record ImageKind(string MimeType, string Extension)
{
    public static ImageKind Png { get; } = new("image/png", ".png") { IsCore = true, IsDecoded = true };

    public static ImageKind Jpeg { get; } = new("image/jpeg", ".jpg") { IsCore = true, IsDecoded = true };

    public static ImageKind Webp { get; } = new("image/webp", ".webp") { IsDecoded = true };

    public static ImageKind Ktx2 { get; } = new("image/ktx2", ".ktx2");

    public static ImageKind Avif { get; } = new("image/avif", ".avif");

    public static ImageKind Dds { get; } = new("image/vnd-ms.dds", ".dds");

    /// <summary>Whether every reader of glTF or OBJ knows it. Any other kind needs its glTF extension, or to be converted.</summary>
    public bool IsCore { get; private init; }

    /// <summary>Whether <see cref="ImageReader"/> decodes every sound file of it, so that one which fails is damaged.</summary>
    public bool IsDecoded { get; private init; }

    /// <summary>Told by a file's first bytes; null if it is of no such kind.</summary>
    public static ImageKind? Of(ReadOnlySpan<byte> file) =>
        file.StartsWith(PngWriter.Signature) ? Png
        : file is [0xFF, 0xD8, 0xFF, ..] ? Jpeg
        : file.Length < 12 ? null
        : file.StartsWith("RIFF"u8) && file[8..].StartsWith("WEBP"u8) ? Webp
        : file[1..].StartsWith("KTX 20"u8) ? Ktx2
        : file[4..].StartsWith("ftypavif"u8) ? Avif
        : file.StartsWith("DDS "u8) ? Dds
        : null;
}
