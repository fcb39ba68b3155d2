using System.Numerics;
using Triple = (double X, double Y, double Z);

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Plays an animation stack of an FBX file, and takes its pose at every frame.</summary>
internal sealed class FbxStack
{
    private const string Shift = "Lcl Translation", Angles = "Lcl Rotation", Scale = "Lcl Scaling", Percent = "DeformPercent";
    private const int BytesPerSample = 200, MostFrames = 1 << 20;

    // By TimeMode. 14 is the file's own rate.
    private static readonly double[] FrameRates =
        [30, 120, 100, 60, 50, 48, 30, 30, 30 / 1.001, 30 / 1.001, 25, 24, 1000, 24 / 1.001, 0, 96, 72, 60 / 1.001, 120 / 1.001];

    private readonly Dictionary<(FbxObject Target, string Setting), FbxObject> drivers;
    private readonly Dictionary<FbxObject, FbxCurve> curves;
    private readonly List<FbxNode> nodes;
    private readonly FbxMesh?[] meshes;

    // In seconds: through the stack's own span if it has one, or else that of its keys.
    private readonly double[] times;

    /// <summary><paramref name="drivers"/> are its curve nodes, by what they drive, and <paramref name="meshes"/> go by node.</summary>
    public FbxStack(
        FbxDocument document, FbxObject stack, Dictionary<(FbxObject, string), FbxObject> drivers, List<FbxNode> nodes, FbxMesh?[] meshes)
    {
        (this.drivers, this.nodes, this.meshes) = (drivers, nodes, meshes);

        // A file of 2020 or later may count time in other ticks.
        double ticks =
            document.Root["FBXHeaderExtension"]?["OtherFlags"]?["TCDefinition"]?.Number() is null or 127 ? 46_186_158_000 : 141_120_000;
        double rate = FrameRates.ElementAtOrDefault((int)(document.Settings?.Number("TimeMode") ?? 0)) is > 0 and double known ? known
            : document.Settings?.Number("CustomFrameRate") is >= 1 and <= 1000 and double own ? own
            : FrameRates[0];
        curves = drivers.Values.SelectMany(driver => driver.InputsOf("AnimationCurve")).Distinct()
            .ToDictionary(curve => curve, curve => new FbxCurve(curve.Record, ticks));
        double[] ends = [.. curves.Values.SelectMany(curve => curve.Times.Take(1).Concat(curve.Times.TakeLast(1))).DefaultIfEmpty()];
        (double start, double stop) = ((stack.Number("LocalStart") ?? 0) / ticks, (stack.Number("LocalStop") ?? 0) / ticks);
        (start, stop) = stop > start ? (start, stop) : (ends.Min(), ends.Max());
        double frames = Math.Round((stop - start) * rate) + 1;
        times = frames < MostFrames && frames * nodes.Count * BytesPerSample < MemoryLimit.Share * MemoryLimit.Available
            ? [.. Enumerable.Range(0, (int)frames).Select(frame => start + frame / rate)]
            : throw new FormatException("it is too long");
    }

    public static bool Plays(string setting) => setting is Shift or Angles or Scale or Percent;

    public ClipFrames Play(CancellationToken cancellation)
    {
        FbxPose[] poses = [.. nodes.Select(node => node.Pose)];
        var moving = new OrderedDictionary<FbxNode, Func<double, Triple>[]>();
        foreach (FbxNode node in nodes.Where(node => IsDriven(node) || (node.Parent is { } parent && moving.ContainsKey(parent))))
            moving[node] = [Of(node, Shift, node.Shift), Of(node, Angles, node.Angles), Of(node, Scale, node.Scale)];
        Pose[]?[] tracks = [.. moving.Keys.Select(node => IsDriven(node) || node.InheritsApart ? new Pose[times.Length] : null)];
        foreach ((int frame, double time) in times.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int index, (FbxNode node, Func<double, Triple>[] parts)) in moving.Index())
            {
                poses[node.Index] =
                    node.PoseOf(parts[0](time), parts[1](time), parts[2](time), node.Parent is { } up ? poses[up.Index] : null);
                if (tracks[index] is { } track)
                    track[frame] = Pose.Of(poses[node.Index].Local, frame == 0 ? Quaternion.Identity : track[frame - 1].Turn);
            }
        }

        return new ClipFrames(
            Array.ConvertAll(times, time => (float)(time - times[0])),
            [.. moving.Keys.Zip(tracks).Where(each => each.Second is not null).Select(each => (each.First.Index, each.Second!))],
            [.. nodes.Where(IsMorphed).Select(node => (node.Index, WeightsOf(meshes[node.Index]!.Shapes)))]);
    }

    private bool IsDriven(FbxNode node) => new[] { Shift, Angles, Scale }.Any(setting => drivers.ContainsKey((node.Model, setting)));

    private bool IsMorphed(FbxNode node) => meshes[node.Index]?.Shapes.Any(shape => drivers.ContainsKey((shape.Channel, Percent))) == true;

    private float[] WeightsOf(FbxShape[] shapes)
    {
        Func<double, double>[] percents = [.. shapes.Select(shape => Of(shape.Channel, Percent, "d|DeformPercent", shape.Percent))];
        return [.. times.SelectMany(time => shapes.Zip(percents, (shape, percent) => shape.WeightAt(percent(time))))];
    }

    private Func<double, Triple> Of(FbxNode node, string setting, Triple stored)
    {
        Func<double, double> x = Of(node.Model, setting, "d|X", stored.X), y = Of(node.Model, setting, "d|Y", stored.Y),
            z = Of(node.Model, setting, "d|Z", stored.Z);
        return time => (x(time), y(time), z(time));
    }

    private Func<double, double> Of(FbxObject target, string setting, string part, double stored)
    {
        FbxObject? driver = drivers.GetValueOrDefault((target, setting));
        FbxCurve? curve = driver?.Inputs.Where(input => input.Setting == part).Select(input => curves.GetValueOrDefault(input.Source))
            .FirstOrDefault();
        double usual = driver?.Number(part) ?? stored;
        return time => curve?.At(time) ?? usual;
    }
}
