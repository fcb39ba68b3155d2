using CaLang.Geometry.Export;
using CaLang.Geometry.Keeping.Painting;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Keeping.Reshaping;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping;

/// <summary>The artist's scene, changed only where rules changed its cells. Each step is done when it is first needed.</summary>
internal sealed class KeptModel(Scene source, Volume start, Volume now, KeepSettings settings, WorkContext context)
{
    private readonly SortedSet<string> losses = new(source.Losses, StringComparer.Ordinal);
    private readonly HashSet<string> warnings = [];

    /// <summary>The source itself, if nothing had to change.</summary>
    public Scene Scene => field ??= Reshape(Painted);

    /// <summary>What <see cref="Scene"/> lacks of the model's file and of the result, each as a few words.</summary>
    public IEnumerable<string> Losses => losses;

    private ShapeChange Change => field ??= ShapeChange.Between(start, now, settings.Reshapes, context);

    private Scene Painted => field ??= Paint();

    /// <summary>A state in the UVs that the model is given back with, or in those that it had.</summary>
    public (int Width, int Height, byte[] Levels) Mask(StateChannel state, bool inSourceUvs)
    {
        var painter = new MaskPainter(
            Placed.AllOf(inSourceUvs ? source : Painted, now.Layout), new Lookout(start, now), settings.TextureSize, context);
        WarnIfFlattened();
        if (!painter.Holds(state))
            WarnOfOverlap(settings.Unwrap == Unwrap.Always ? "" : " With --keep --unwrap always, painted parts get new ones.");
        return painter.Paint(state);
    }

    private Scene Paint()
    {
        var marks = new RuleMarks(start, now, Change, flattens: !settings.Reshapes, context);
        Scene scene = SceneMender.Mended(source, losses);
        if (marks.IsEmpty)
            return scene;
        if (settings.Reshapes || settings.Unwrap != Unwrap.Never)
            scene = SceneMender.WithCopiesSpread(scene, losses);

        var editor = new SceneEditor(scene);
        var painter = new ScenePainter(marks, settings, losses, context);
        painter.Paint(Placed.AllOf(scene, now.Layout), editor);
        WarnIfFlattened();
        if (painter.HasSmeared)
            WarnOfOverlap(settings.Unwrap == Unwrap.Never ? " With --unwrap auto they get new ones." : " Raise --texture-size.");
        return editor.ToScene();
    }

    private Scene Reshape(Scene scene)
    {
        if (!settings.Reshapes || (CellSets.IsEmpty(Change.Grown) && CellSets.IsEmpty(Change.Carved)))
            return scene;
        var editor = new SceneEditor(scene);
        new Reshaper(start, now, Change, settings, context).Reshape(Placed.AllOf(scene, now.Layout), editor, losses);
        return editor.ToScene();
    }

    private void WarnIfFlattened()
    {
        if (!settings.Reshapes && !Change.IsEmpty)
            Warn("The rules changed the shape. Baking and masks show only what lies on top; --keep adds triangles for it.");
    }

    private void WarnOfOverlap(string remedy)
    {
        const string Overlap = "The model's UVs overlap or repeat. Parts that share texels all show the result from one of them.";
        if (warnings.Add(Overlap))
            context.Warn(Overlap + remedy);
    }

    private void Warn(string message)
    {
        if (warnings.Add(message))
            context.Warn(message);
    }
}
