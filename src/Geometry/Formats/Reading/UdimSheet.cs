using System.Numerics;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Lays tiles side by side in one image, each at the size of the largest.</summary>
internal static class UdimSheet
{
    // What graphics cards take, and eight tiles of 4096.
    private const int LongestSide = 16384, MostTexels = 1 << 27;

    /// <summary><paramref name="tiles"/> are by row from the top, and null where there is none. Null if none can be decoded.</summary>
    public static RgbaImage? Join(TextureImage?[,] tiles, Slot slot, Action<string> warn)
    {
        RgbaImage[] decoded = [.. tiles.OfType<TextureImage>().Select(tile => tile.Pixels).OfType<RgbaImage>()];
        if (decoded.Length == 0)
            return null;
        (int rows, int columns) = (tiles.GetLength(0), tiles.GetLength(1));
        (int width, int height) = (decoded.Max(tile => tile.Width), decoded.Max(tile => tile.Height));
        bool fits = Fits();
        while (!Fits())
            (width, height) = (Math.Max(1, width / 2), Math.Max(1, height / 2));
        if (!fits)
            warn(FormattableString.Invariant($"its UDIM tiles are shrunk to {width}×{height}, so that {columns}×{rows} fit one image."));

        var sheet = new RgbaImage(columns * width, rows * height);
        sheet.Words.Fill(BlankOf(slot));
        for (int at = 0; at < tiles.Length; at++)
        {
            if (tiles[at / columns, at % columns]?.Pixels is not { } pixels)
                continue;
            RgbaImage tile = Resized(pixels, width, height);
            for (int y = 0, corner = at / columns * height * sheet.Width + at % columns * width; y < height; y++)
                tile.Words.Slice(y * width, width).CopyTo(sheet.Words[(corner + y * sheet.Width)..]);
        }

        return sheet;

        bool Fits() => Math.Max(columns * width, rows * height) <= LongestSide && (long)tiles.Length * width * height <= MostTexels;
    }

    /// <summary>What shows as if there were no map.</summary>
    private static uint BlankOf(Slot slot) => Texel.Pack(
        slot.HoldsNormals || slot == MtlWords.Height ? new Vector3(0.5f, 0.5f, 1)
        : slot == Slot.Emission || slot == MtlWords.Metalness ? Vector3.Zero
        : Vector3.One);

    private static RgbaImage Resized(RgbaImage tile, int width, int height)
    {
        if ((tile.Width, tile.Height) == (width, height))
            return tile;
        MapReader reader = new MapReader(tile, (Wrap.Clamp, Wrap.Clamp), Pixelated: false).Shrunk((float)tile.Width / width);
        var resized = new RgbaImage(width, height);
        for (int texel = 0; texel < width * height; texel++)
            resized.Words[texel] = MapReader.Pack(reader.At(new Vector2((texel % width + 0.5f) / width, (texel / width + 0.5f) / height)));
        return resized;
    }
}
