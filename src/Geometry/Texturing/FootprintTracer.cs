using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>Finds the <see cref="Footprint"/>s of charts, for one thread.</summary>
internal sealed class FootprintTracer(Gutter gutter, float scale, int longest)
{
    // In blocks, so that rounding cannot claim a block that a gutter only touches.
    private const float Slack = 1e-3f;

    private readonly List<BlockRun> runs = [];
    private bool[] touched = [];

    /// <summary>One for each quarter turn; or none, if it would be more than the longest that can fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Footprint[] Trace(Chart chart)
    {
        const float Reach = 0.5f - Slack;
        float toBlocks = scale / gutter.Block;
        var inset = new Vector2(gutter.Inset / (float)gutter.Block);
        Vector2 far = chart.Size * toBlocks + inset + new Vector2(Reach);
        if (MathF.Max(far.X, far.Y) >= longest)
            return [];
        int width = (int)far.X + 1, height = (int)far.Y + 1;
        if (touched.Length < width * height)
            touched = new bool[2 * width * height];
        Array.Clear(touched, 0, width * height);
        for (int first = 0; first < chart.Corners.Length; first += 3)
        {
            ReadOnlySpan<Vector2> corners = chart.Corners.AsSpan(first, 3);
            var triangle = new FlatTriangle(corners[0] * toBlocks + inset, corners[1] * toBlocks + inset, corners[2] * toBlocks + inset);
            for (int y = (int)(triangle.Top - Reach), last = Math.Min(height - 1, (int)(triangle.Bottom + Reach)); y <= last; y++)
            {
                (float left, float right) = triangle.Between(y - Reach, y + 1 + Reach);
                int start = (int)(left - Reach), end = Math.Min(width, (int)(right + Reach) + 1);
                touched.AsSpan(y * width + start, end - start).Fill(true);
            }
        }

        Footprint lying = Read(width, height, turns: 0, start: 0, across: 1, down: width);
        Footprint standing = Read(height, width, turns: 1, start: (height - 1) * width, across: -width, down: 1);
        return [lying, standing, lying.UpsideDown(), standing.UpsideDown()];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Footprint Read(int width, int height, int turns, int start, int across, int down)
    {
        runs.Clear();
        for (int y = 0; y < height; y++)
        {
            for (int x = 0, row = start + y * down; x < width; x++)
            {
                int first = x;
                while (x < width && touched[row + x * across])
                    x++;
                if (x == first)
                    continue;
                runs.Add(new BlockRun((short)first, (short)y, (short)(x - first)));
                if (runs[^1].Length > runs[0].Length)
                    (runs[0], runs[^1]) = (runs[^1], runs[0]);
            }
        }

        return new Footprint(width, height, turns, [.. runs]);
    }
}
