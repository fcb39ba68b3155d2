using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Finds the animations of an FBX file: what the first layer of each stack drives.</summary>
internal static class FbxClips
{
    public static List<Clip> Of(ModelFile file, FbxDocument document, List<FbxNode> nodes, FbxMesh?[] meshes, ISet<string> losses)
    {
        var clips = new List<Clip>();
        ILookup<FbxObject, (FbxObject Target, string Setting)> targets = document.Objects
            .SelectMany(target => target.Inputs.Where(input => input.Setting != ""), (target, input) => (target, input))
            .ToLookup(link => link.input.Source, link => (link.target, link.input.Setting));
        foreach (FbxObject stack in document.Objects.Where(each => each.Kind == "AnimationStack"))
        {
            FbxObject[][] layers =
            [
                .. stack.InputsOf("AnimationLayer").Select(layer => layer.InputsOf("AnimationCurveNode").ToArray())
                    .Where(layer => layer.Any(HasCurves)),
            ];
            if (layers is [])
                continue;
            if (layers.Length > 1)
                losses.Add("all but the first layer of an animation");
            Dictionary<(FbxObject Target, string Setting), FbxObject> drivers = layers[0]
                .SelectMany(driver => targets[driver], (driver, target) => (target, driver)).DistinctBy(each => each.target).ToDictionary();

            // A geometry's own curves only repeat those of its blend shapes, and cameras and lights are lost anyway.
            if (drivers.Any(each => each.Key.Target.Kind is not ("Geometry" or "NodeAttribute") && !FbxStack.Plays(each.Key.Setting)
                && HasCurves(each.Value)))
                losses.Add("the animations of anything but places and blend shapes");
            try
            {
                var player = new FbxStack(document, stack, drivers, nodes, meshes);
                clips.Add(new Clip(stack.Name, cancellation => FbxReader.Explained(file, () => player.Play(cancellation))));
            }
            catch (FormatException fault)
            {
                losses.Add($"the animation {TextScanner.Quote(stack.Name)}, since {fault.Message}");
            }
        }

        return clips;
    }

    private static bool HasCurves(FbxObject driver) => driver.InputsOf("AnimationCurve").Any();
}
