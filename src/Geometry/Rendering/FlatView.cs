using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// The middle slice of a space, seen face-on: columns from the left, rows from the top. It stands upright with +y up,
/// unless the space is flat in y: that is seen from above, like a map, with +z down.
/// </summary>
internal readonly record struct FlatView(Int3 Size)
{
    private static readonly Vector3 OffColour = new(0.09f, 0.1f, 0.12f);

    public bool IsFlat => Size.X == 1 || Size.Y == 1 || Size.Z == 1;

    public int Columns => ThinAxis == 0 ? Size.Z : Size.X;

    public int Rows => ThinAxis == 1 ? Size.Z : Size.Y;

    private int ThinAxis => Size.Z == 1 ? 2 : Size.Y == 1 ? 1 : Size.X == 1 ? 0 : 2;

    public Int3 CellAt(int column, int row) => ThinAxis switch
    {
        0 => new Int3(0, Rows - 1 - row, column),
        1 => new Int3(column, 0, row),
        _ => new Int3(column, Rows - 1 - row, Size.Z / 2),
    };

    /// <summary>
    /// The cells' exact colours, one pixel each; or, where they would pass <paramref name="longestSide"/>, the means of squares
    /// of them.
    /// </summary>
    public RgbaImage Draw(Volume volume, int longestSide, bool transparent, WorkContext context)
    {
        FlatView view = this;
        int shrink = (Math.Max(Columns, Rows) + longestSide - 1) / longestSide;
        var image = new RgbaImage((Columns + shrink - 1) / shrink, (Rows + shrink - 1) / shrink);
        Vector4 off = transparent ? Vector4.Zero : new Vector4(OffColour, 1);
        context.For(image.Height, y =>
        {
            for (int x = 0; x < image.Width; x++)
            {
                Vector4 sum = default;
                int count = 0;
                for (int row = y * shrink; row < Math.Min(view.Rows, (y + 1) * shrink); row++)
                {
                    for (int column = x * shrink; column < Math.Min(view.Columns, (x + 1) * shrink); column++, count++)
                    {
                        Int3 cell = view.CellAt(column, row);
                        sum += volume.On[cell] ? new Vector4(PackedColour.Unpack(volume.Colours[cell]), 1) : off;
                    }
                }

                if (sum.W > 0)
                    image.Set(x, y, new Vector4(sum.AsVector3() / sum.W, sum.W / count));
            }
        });
        return image;
    }

    /// <summary>Makes each pixel the largest whole square that lets the picture fit, so that cells stay crisp and equal.</summary>
    public static RgbaImage Enlarge(RgbaImage image, RenderOptions options)
    {
        int zoom = Math.Max(1, Math.Min(options.Width / image.Width, options.Height / image.Height));
        if (zoom == 1)
            return image;

        var large = new RgbaImage(image.Width * zoom, image.Height * zoom);
        for (int y = 0; y < large.Height; y++)
        {
            for (int x = 0; x < large.Width; x++)
                large.Words[y * large.Width + x] = image.Words[y / zoom * image.Width + x / zoom];
        }

        return large;
    }
}
