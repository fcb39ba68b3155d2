using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// Ray-traces a mesh in daylight. Each pixel has four samples, and each sample sends a few rays to the sun and the sky
/// and shares what they find with its neighbours on the same surface. The picture is made in square patches.
/// </summary>
internal sealed class Renderer
{
    private const int PatchPixels = 64;
    private const int Apron = Daylight.Period / 2;
    private const int PatchSamples = 2 * PatchPixels + 2 * Apron;

    // Rays start this far off the surface, so that the facets of a smooth mesh cast no shadows on each other.
    private const float Lift = 1.5e-3f;

    private readonly Camera camera;
    private readonly MeshView scene;
    private readonly Daylight light;
    private readonly Backdrop backdrop;
    private readonly RgbaImage picture;
    private readonly float sampleSize;

    private Renderer(Mesh mesh, Camera camera, bool transparent, WorkContext context)
    {
        this.camera = camera;
        scene = new MeshView(mesh, camera, context.Cancellation);
        light = new Daylight(scene.Tree, camera, sunRaysEach: 2, skyRaysEach: 3);
        backdrop = new Backdrop(scene.Tree, camera, transparent, context);
        picture = new RgbaImage(camera.Width, camera.Height);
        sampleSize = camera.PixelSize * camera.Eye.Length() / 2;
    }

    /// <summary>A picture that the mesh fills.</summary>
    public static RgbaImage Render(Mesh mesh, RenderOptions options, WorkContext context) =>
        Render(mesh, new Camera(mesh.Positions, options), options.Transparent, context);

    /// <summary>A picture through a camera that several meshes can share.</summary>
    public static RgbaImage Render(Mesh mesh, Camera camera, bool transparent, WorkContext context)
    {
        const string Stage = "Rendering";
        context.Report(Stage, 0);
        var renderer = new Renderer(mesh, camera, transparent, context);
        int across = (camera.Width + PatchPixels - 1) / PatchPixels, patches = across * ((camera.Height + PatchPixels - 1) / PatchPixels);
        int done = 0;
        context.For(patches, () => new Sample[PatchSamples * PatchSamples], (patch, samples) =>
        {
            renderer.RenderPatch(patch % across * PatchPixels, patch / across * PatchPixels, samples);
            context.Report(Stage, (double)Interlocked.Increment(ref done) / patches);
        });
        return renderer.picture;
    }

    private void RenderPatch(int left, int top, Sample[] samples)
    {
        int width = Math.Min(PatchPixels, camera.Width - left), height = Math.Min(PatchPixels, camera.Height - top);
        for (int row = 0; row < 2 * (height + Apron); row++)
        {
            Span<Sample> line = samples.AsSpan(row * PatchSamples, 2 * (width + Apron));
            for (int column = 0; column < line.Length; column++)
                Trace(2 * left + column, 2 * top + row, ref line[column]);
            for (int column = Apron; column < line.Length - Apron; column++)
                line[column].OpennessOfRow = Share(samples, row * PatchSamples + column, downwards: false);
        }

        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
                Develop(samples, (2 * y + Apron) * PatchSamples + 2 * x + Apron, left + x, top + y);
        }
    }

    // Samples are counted from the apron's corner. Their grid is sheared, so that a nearly level or upright edge gets four shades.
    private void Trace(int column, int row, ref Sample sample)
    {
        float x = (column - Apron + 0.25f + 0.5f * (row & 1)) / 2, y = (row - Apron + 0.75f - 0.5f * (column & 1)) / 2;
        sample.IsHit = scene.See(camera.RayThrough(x, y), out sample.Point);
        if (sample.IsHit)
            sample.Openness = light.Openness(sample.Point.Position + Lift * sample.Point.Face, sample.Point.Face, column, row);
    }

    // The mean openness along a row, or down a column of such means, over the samples that lie on this one's surface.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector2 Share(Sample[] samples, int at, bool downwards)
    {
        if (!samples[at].IsHit)
            return default;

        ref SurfacePoint point = ref samples[at].Point;
        Vector3 sum = default;
        for (int step = -Apron; step <= Apron; step++)
        {
            ref Sample other = ref samples[at + step * (downwards ? PatchSamples : 1)];
            Vector3 apart = other.Point.Position - point.Position;
            bool alike = other.IsHit
                && Vector3.Dot(other.Point.Face, point.Face) > 0.3f && MathF.Abs(Vector3.Dot(apart, point.Face)) < 2 * sampleSize;
            if (alike || step == 0)
                sum += new Vector3(downwards ? other.OpennessOfRow : other.Openness, 1);
        }

        return new Vector2(sum.X, sum.Y) / sum.Z;
    }

    private void Develop(Sample[] samples, int first, int x, int y)
    {
        Vector4 sum = default;
        int missed = 0;
        foreach (int at in (ReadOnlySpan<int>)[first, first + 1, first + PatchSamples, first + PatchSamples + 1])
        {
            ref SurfacePoint point = ref samples[at].Point;
            if (!samples[at].IsHit)
            {
                missed++;
                continue;
            }

            Vector3 seen = light.Shade(point, Share(samples, at, downwards: true), Vector3.Normalize(camera.Eye - point.Position));
            sum += new Vector4(Film.Expose(seen), 1);
        }

        if (missed > 0)
            sum += missed * backdrop.At(x + 0.5f, y + 0.5f);
        Film.Store(sum / 4, picture, x, y);
    }

    private struct Sample
    {
        public bool IsHit;
        public SurfacePoint Point;
        public Vector2 Openness, OpennessOfRow;
    }
}
