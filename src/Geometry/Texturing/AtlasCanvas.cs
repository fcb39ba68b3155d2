using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>Gives the texel that a point has in each of some images; or false, to leave it to its neighbours.</summary>
internal delegate bool TexelShader(in TexelPoint point, Span<uint> texels);

/// <summary>Fills images of an atlas's size: its charts from a shader, and the gaps from the charts.</summary>
internal sealed class AtlasCanvas
{
    private const int Unpainted = int.MaxValue / 2;

    private readonly Atlas atlas;
    private readonly RgbaImage[] images;
    private readonly TexelShader shader;
    private readonly float margin;

    private AtlasCanvas(Atlas atlas, RgbaImage[] images, TexelShader shader, float margin) =>
        (this.atlas, this.images, this.shader, this.margin) = (atlas, images, shader, margin);

    /// <summary>The shader is asked for every texel within <paramref name="margin"/> of a triangle, from any thread.</summary>
    public static void Paint(Atlas atlas, RgbaImage[] images, TexelShader shader, WorkContext context, float margin = 0.95f)
    {
        const int Batch = 8;
        var canvas = new AtlasCanvas(atlas, images, shader, margin);
        int count = atlas.Charts.Length, done = 0;
        context.For((count + Batch - 1) / Batch, () => new Scratch(), (batch, scratch) =>
        {
            for (int chart = batch * Batch; chart < Math.Min(count, (batch + 1) * Batch); chart++)
                canvas.PaintChart(atlas.Charts[chart], atlas.Layout.Boxes[chart], scratch, context.Cancellation);
            context.Report("Texturing", Math.Min(1, Interlocked.Add(ref done, Batch) / (double)count));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintChart(Chart chart, AtlasBox box, Scratch scratch, CancellationToken cancellation)
    {
        CornerAttribute<Vector2> uvs = atlas.Mesh.Uvs!;
        int side = atlas.Layout.Side;
        var corner = new Vector2(box.X, box.Y);
        scratch.Reset(box);
        foreach (int triangle in chart.Triangles)
        {
            int first = triangle * 3;
            scratch.Map.Draw(triangle, uvs[first] * side - corner, uvs[first + 1] * side - corner, uvs[first + 2] * side - corner, margin);
        }

        Span<uint> texels = stackalloc uint[images.Length];
        for (int y = 0, texel = 0; y < box.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < box.Width; x++, texel++)
            {
                bool painted = scratch.Map[texel].Exists && shader(scratch.Map[texel], texels);
                scratch.Gaps[texel] = painted ? 0 : Unpainted;
                for (int image = 0; painted && image < images.Length; image++)
                    images[image].Words[(box.Y + y) * side + box.X + x] = texels[image];
            }
        }

        Pad(box, scratch.Gaps, 1);
        Pad(box, scratch.Gaps, -1);
    }

    /// <summary>One sweep, forwards or backwards, that copies the nearest painted texel into each unpainted one of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pad(AtlasBox box, int[] gaps, int way)
    {
        int side = atlas.Layout.Side;
        for (int row = 0; row < box.Height; row++)
        {
            for (int column = 0; column < box.Width; column++)
            {
                int x = way > 0 ? column : box.Width - 1 - column, y = way > 0 ? row : box.Height - 1 - row, texel = y * box.Width + x;
                if (gaps[texel] == 0)
                    continue;
                int viaRow = column > 0 ? gaps[texel - way] : Unpainted, viaColumn = row > 0 ? gaps[texel - way * box.Width] : Unpainted;
                if (Math.Min(viaRow, viaColumn) + 1 >= gaps[texel])
                    continue;
                gaps[texel] = Math.Min(viaRow, viaColumn) + 1;
                int to = (box.Y + y) * side + box.X + x, from = to - way * (viaRow <= viaColumn ? 1 : side);
                foreach (RgbaImage image in images)
                    image.Words[to] = image.Words[from];
            }
        }
    }

    private sealed class Scratch
    {
        public TexelMap Map { get; } = new();

        /// <summary>Steps from each texel of a box to a painted one.</summary>
        public int[] Gaps { get; private set; } = [];

        public void Reset(AtlasBox box)
        {
            Map.Reset(box.Width, box.Height);
            if (Gaps.Length < box.Width * box.Height)
                Gaps = new int[box.Width * box.Height];
        }
    }
}
