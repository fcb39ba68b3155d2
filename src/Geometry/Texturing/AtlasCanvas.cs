using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>Gives the texel that a point has in each of some images; or false, to leave it to its neighbours.</summary>
internal delegate bool TexelShader(in TexelPoint point, Span<uint> texels);

/// <summary>Fills images of an atlas's size: its charts from a shader, each gutter from its chart, and the rest from those.</summary>
internal sealed class AtlasCanvas
{
    private const int Unpainted = int.MaxValue / 2;

    private readonly Atlas atlas;
    private readonly RgbaImage[] images;
    private readonly TexelShader shader;
    private readonly float margin;
    private readonly bool[] filled;

    private AtlasCanvas(Atlas atlas, RgbaImage[] images, TexelShader shader, float margin) =>
        (this.atlas, this.images, this.shader, this.margin, filled) = (atlas, images, shader, margin, new bool[atlas.Width * atlas.Height]);

    /// <summary>The shader is asked for a chart's texels within <paramref name="margin"/> of a triangle, from any thread.</summary>
    public static void Paint(Atlas atlas, RgbaImage[] images, TexelShader shader, WorkContext context, float margin = 0.95f)
    {
        var canvas = new AtlasCanvas(atlas, images, shader, margin);
        int count = atlas.Charts.Length;
        context.For(count, () => new Scratch(), (chart, scratch) =>
        {
            canvas.PaintChart(atlas.Charts[chart], atlas.Layout.Places[chart], scratch, context.Cancellation);
            if (chart % 8 == 0)
                context.Report("Texturing", chart / (double)count);
        });
        context.For(images.Length, image => PushPull.Fill(images[image], canvas.filled));
        context.Report("Texturing", 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintChart(Chart chart, ChartPlace place, Scratch scratch, CancellationToken cancellation)
    {
        CornerAttribute<Vector2> uvs = atlas.Mesh.Uvs!;
        int block = atlas.Layout.Gutter.Block, width = place.Footprint.Width * block;
        Vector2 size = new(atlas.Width, atlas.Height), corner = new Vector2(place.X, place.Y) * block;
        scratch.Reset(width, place.Footprint.Height * block);
        foreach (int triangle in chart.Triangles)
        {
            int first = triangle * 3;
            scratch.Map.Draw(triangle, uvs[first] * size - corner, uvs[first + 1] * size - corner, uvs[first + 2] * size - corner, margin);
        }

        // Boxes overlap, so only the texels of the footprint are this chart's to write.
        foreach (BlockRun run in place.Footprint.Runs)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int y = run.Y * block, x = run.X * block; y < (run.Y + 1) * block; y++)
                PaintRow(scratch, y * width + x, (place.Y * block + y) * atlas.Width + place.X * block + x, run.Length * block);
        }

        // A third sweep reaches the corners of a gutter that lie round a bend.
        scratch.Bare.Sort();
        Pad(scratch, width, 1);
        Pad(scratch, width, -1);
        Pad(scratch, width, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintRow(Scratch scratch, int firstInBox, int firstInImage, int length)
    {
        Span<uint> texels = stackalloc uint[images.Length];
        for (int inBox = firstInBox, inImage = firstInImage; inBox < firstInBox + length; inBox++, inImage++)
        {
            if (!scratch.Map[inBox].Exists || !shader(scratch.Map[inBox], texels))
            {
                if (inBox > firstInBox && scratch.Gaps[inBox - 1] != 0)
                    scratch.Bare[^1] = scratch.Bare[^1] with { Length = scratch.Bare[^1].Length + 1 };
                else
                    scratch.Bare.Add(new BareRun(inBox, inImage, 1));
                continue;
            }

            (scratch.Gaps[inBox], filled[inImage]) = (0, true);
            for (int image = 0; image < images.Length; image++)
                images[image].Words[inImage] = texels[image];
        }
    }

    /// <summary>One sweep, forwards or backwards, that copies the nearest painted texel into each unpainted one of a footprint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pad(Scratch scratch, int width, int way)
    {
        ReadOnlySpan<int> gaps = scratch.Gaps.AsSpan(0, scratch.Texels);
        for (int index = 0; index < scratch.Bare.Count; index++)
        {
            BareRun run = scratch.Bare[way > 0 ? index : scratch.Bare.Count - 1 - index];
            int rowStart = run.InBox / width * width;
            for (int step = way > 0 ? 0 : run.Length - 1; (uint)step < (uint)run.Length; step += way)
            {
                int texel = run.InBox + step, to = run.InImage + step;
                int viaRow = (uint)(texel - way - rowStart) < (uint)width ? gaps[texel - way] : Unpainted;
                int viaColumn = (uint)(texel - way * width) < (uint)gaps.Length ? gaps[texel - way * width] : Unpainted;
                if (Math.Min(viaRow, viaColumn) + 1 >= gaps[texel])
                    continue;
                (scratch.Gaps[texel], filled[to]) = (Math.Min(viaRow, viaColumn) + 1, true);
                foreach (RgbaImage image in images)
                    image.Words[to] = image.Words[to - way * (viaRow <= viaColumn ? 1 : atlas.Width)];
            }
        }
    }

    /// <summary>Texels in a row that the shader did not paint.</summary>
    private readonly record struct BareRun(int InBox, int InImage, int Length) : IComparable<BareRun>
    {
        public int CompareTo(BareRun other) => InBox.CompareTo(other.InBox);
    }

    private sealed class Scratch
    {
        public TexelMap Map { get; } = new();

        public List<BareRun> Bare { get; } = [];

        /// <summary>Steps from each texel of a box to a painted one.</summary>
        public int[] Gaps { get; private set; } = [];

        public int Texels { get; private set; }

        public void Reset(int width, int height)
        {
            Map.Reset(width, height);
            Bare.Clear();
            Texels = width * height;
            if (Gaps.Length < Texels)
                Gaps = LargeArray.Of<int>(Texels);
            Gaps.AsSpan(0, Texels).Fill(Unpainted);
        }
    }
}
