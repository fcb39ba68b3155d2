using System.Numerics;
using CaLang.Geometry.Formats.Files;
using Triple = (double X, double Y, double Z);

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Plays each animation stack of an FBX file, and takes its pose at every frame.</summary>
internal sealed class FbxClips(ModelFile file, FbxDocument document, List<FbxNode> nodes, FbxMesh?[] meshes, ISet<string> losses)
{
    private const int BytesPerSample = 200, MostFrames = 1 << 20;

    private static readonly string[] Played = ["Lcl Translation", "Lcl Rotation", "Lcl Scaling", "DeformPercent"];

    // By TimeMode. 14 is the file's own rate.
    private static readonly double[] FrameRates =
        [30, 120, 100, 60, 50, 48, 30, 30, 30 / 1.001, 30 / 1.001, 25, 24, 1000, 24 / 1.001, 0, 96, 72, 60 / 1.001, 120 / 1.001];

    private readonly Dictionary<FbxObject, FbxCurve> curves = [];

    // A file of 2020 or later may count time in other ticks.
    private readonly double ticksInSecond =
        document.Root["FBXHeaderExtension"]?["OtherFlags"]?["TCDefinition"]?.Number() is null or 127 ? 46_186_158_000 : 141_120_000;

    // Each curve node of the stack that is playing, by what it drives.
    private Dictionary<(FbxObject Target, string Setting), FbxObject> drivers = [];

    private double FrameRate =>
        FrameRates.ElementAtOrDefault((int)(document.Settings?.Number("TimeMode") ?? 0)) is > 0 and double rate ? rate
        : document.Settings?.Number("CustomFrameRate") is >= 1 and <= 1000 and double own ? own
        : FrameRates[0];

    public List<Clip> Read()
    {
        var clips = new List<Clip>();
        ILookup<FbxObject, (FbxObject Target, string Setting)> targets = document.Objects
            .SelectMany(target => target.Inputs.Where(input => input.Setting != ""),
                (target, input) => (input.Source, To: (target, input.Setting)))
            .ToLookup(link => link.Source, link => link.To);
        foreach (FbxObject stack in document.Objects.Where(each => each.Kind == "AnimationStack"))
        {
            FbxObject[][] layers =
            [
                .. stack.InputsOf("AnimationLayer").Select(layer => layer.InputsOf("AnimationCurveNode").ToArray())
                    .Where(layer => layer.Any(HasCurves)),
            ];
            if (layers.Length > 1)
                losses.Add("all but the first layer of an animation");
            drivers = layers.FirstOrDefault([]).SelectMany(driver => targets[driver], (driver, target) => (target, driver))
                .DistinctBy(each => each.target).ToDictionary();

            // A geometry's own curves only repeat those of its blend shapes, and cameras and lights are lost anyway.
            if (drivers.Any(each => each.Key.Target.Kind is not ("Geometry" or "NodeAttribute") && !Played.Contains(each.Key.Setting)
                && HasCurves(each.Value)))
                losses.Add("the animations of anything but places and blend shapes");
            try
            {
                if (layers is not [])
                    clips.Add(Play(stack));
            }
            catch (FormatException fault)
            {
                losses.Add($"the animation {TextScanner.Quote(stack.Name)}, since {fault.Message}");
            }
        }

        return clips;
    }

    private static bool HasCurves(FbxObject driver) => driver.InputsOf("AnimationCurve").Any();

    private Clip Play(FbxObject stack)
    {
        double[] times = FramesOf(stack);
        FbxPose[] poses = [.. nodes.Select(node => node.Pose)];
        var moving = new OrderedDictionary<FbxNode, Func<double, Triple>[]>();
        foreach (FbxNode node in nodes.Where(node => IsDriven(node) || (node.Parent is { } parent && moving.ContainsKey(parent))))
            moving[node] = [Of(node, Played[0], node.Shift), Of(node, Played[1], node.Angles), Of(node, Played[2], node.Scale)];
        Pose[]?[] tracks = [.. moving.Keys.Select(node => IsDriven(node) || node.InheritsApart ? new Pose[times.Length] : null)];
        foreach ((int frame, double time) in times.Index())
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            foreach ((int index, (FbxNode node, Func<double, Triple>[] parts)) in moving.Index())
            {
                poses[node.Index] =
                    node.PoseOf(parts[0](time), parts[1](time), parts[2](time), node.Parent is { } up ? poses[up.Index] : null);
                if (tracks[index] is { } track)
                    track[frame] = Pose.Of(poses[node.Index].Local, frame == 0 ? Quaternion.Identity : track[frame - 1].Turn);
            }
        }

        return new Clip(
            stack.Name, Array.ConvertAll(times, time => (float)(time - times[0])),
            [.. moving.Keys.Zip(tracks).Where(each => each.Second is not null).Select(each => (each.First.Index, each.Second!))],
            [.. nodes.Where(IsMorphed).Select(node => (node.Index, WeightsOf(meshes[node.Index]!.Shapes, times)))]);

        bool IsDriven(FbxNode node) => Played.Any(setting => drivers.ContainsKey((node.Model, setting)));

        bool IsMorphed(FbxNode node) => meshes[node.Index]?.Shapes.Any(shape => drivers.ContainsKey((shape.Channel, Played[3]))) == true;
    }

    /// <summary>In seconds: the stack's own span if it has one, or else that of its keys.</summary>
    private double[] FramesOf(FbxObject stack)
    {
        double[] keys = [.. drivers.Values.SelectMany(driver => driver.InputsOf("AnimationCurve")).Select(CurveOf)
            .SelectMany(curve => curve.Times.Take(1).Concat(curve.Times.TakeLast(1))).DefaultIfEmpty()];
        (double start, double stop) = ((stack.Number("LocalStart") ?? 0) / ticksInSecond, (stack.Number("LocalStop") ?? 0) / ticksInSecond);
        (start, stop) = stop > start ? (start, stop) : (keys.Min(), keys.Max());
        double frames = Math.Round((stop - start) * FrameRate) + 1;
        if (!(frames < MostFrames && frames * nodes.Count * BytesPerSample < MemoryLimit.Share * MemoryLimit.Available))
            throw new FormatException("it is too long");
        return [.. Enumerable.Range(0, (int)frames).Select(frame => start + frame / FrameRate)];
    }

    private float[] WeightsOf(FbxShape[] shapes, double[] times)
    {
        Func<double, double>[] percents = [.. shapes.Select(shape => Of(shape.Channel, Played[3], "d|DeformPercent", shape.Percent))];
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
        FbxCurve? curve = driver?.Inputs.Where(input => input.Setting == part).Select(input => CurveOf(input.Source)).FirstOrDefault();
        double usual = driver?.Number(part) ?? stored;
        return time => curve?.At(time) ?? usual;
    }

    private FbxCurve CurveOf(FbxObject curve) =>
        curves.TryGetValue(curve, out FbxCurve? known) ? known : curves[curve] = new FbxCurve(curve.Record, ticksInSecond);
}
