using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Paints a scene's parts, each in its own UVs or in new ones. Parts that no rule touched stay as they are.</summary>
internal sealed class ScenePainter(RuleMarks marks, KeepSettings settings, ICollection<string> losses, WorkContext context)
{
    private const double SurveyShare = 0.2;

    private static readonly Material NoMaterial = new("surface");

    private readonly Dictionary<Placed, (MarkKinds Kinds, float Brightest)> found = [];

    /// <summary>Whether paint went into UVs that cannot hold it.</summary>
    public bool HasSmeared { get; private set; }

    public void Paint(Placed[] parts, SceneEditor editor)
    {
        // Materials that show the same maps in the same way go on sharing them.
        Placed[][] alike = [.. parts.GroupBy(LookOf, new SameLook()).Select(group => group.ToArray())];
        foreach ((int done, Placed[] group) in alike.Index())
        {
            context.Report("Painting", SurveyShare * done / alike.Length);
            Survey(new Patchwork(group));
        }

        Placed[][] bare = Array.FindAll(alike, IsBareAndMarked);
        bare = bare.Length > BareSheets.Few && settings.Unwrap != Unwrap.Always ? bare : [];
        List<Placed[]>[] sheets =
        [
            .. alike.Except(bare).Select(group => new List<Placed[]> { group }),
            .. bare.GroupBy(group => (FoundOn(group).Kinds, LookOf(group[0]).Emission == default))
                .SelectMany(sameSlots => BareSheets.Share(sameSlots, context.Cancellation)),
        ];
        foreach ((int done, List<Placed[]> sheet) in sheets.Index())
        {
            context.Report("Painting", double.Lerp(SurveyShare, 1, done / (double)sheets.Length));
            int? side = settings.TextureSize ?? (bare.Contains(sheet[0]) ? BareSheets.SideFor(sheet) : null);
            foreach ((Placed part, Primitive painted) in sheet.Count == 1 ? PaintAlike(sheet[0], side) : PaintShared(sheet, side))
                editor.Replace(part.Instance, painted);
        }

        context.Report("Painting", 1);
    }

    private static Material LookOf(Placed part) => part.Primitive.Material ?? NoMaterial;

    private void Survey(Patchwork surface)
    {
        var each = new (MarkKinds Kinds, float Brightest)[surface.TriangleCount];
        context.ForRuns(each.Length, length: 16, body: (first, end) =>
        {
            foreach ((TexelPoint point, _) in surface.SamplesOf(first, end, context.Cancellation))
            {
                Marks here = marks.At(surface.At(point), surface.AreaNormal(point.Triangle));
                each[point.Triangle] =
                    Merge(each[point.Triangle], (here.Kinds & ~MarkKinds.Growth, Vectors.Largest(here.Light.AsVector3())));
            }
        });
        foreach ((int index, Placed part) in surface.Parts.Index())
            found[part] = each.Skip(surface.FirstTriangleOf(index)).Take(part.Primitive.TriangleCount).Aggregate(Merge);
    }

    private static (MarkKinds, float) Merge((MarkKinds Kinds, float Brightest) a, (MarkKinds Kinds, float Brightest) b) =>
        (a.Kinds | b.Kinds, Math.Max(a.Brightest, b.Brightest));

    private (MarkKinds Kinds, float Brightest) FoundOn(Placed[] parts) => parts.Select(part => found[part]).Aggregate(Merge);

    private bool IsBareAndMarked(Placed[] group) =>
        group[0].Primitive.Material is { Maps.Count: 0 } look && FoundOn(group).Kinds != MarkKinds.None
        && Array.TrueForAll(group, part => InPlacePainter.HasUvs(part, look));

    private Func<Material, Brush[]> BrushesFor(Placed[] parts)
    {
        (MarkKinds kinds, float brightest) = FoundOn(parts);
        return material => [.. Brush.For(material, kinds, brightest)];
    }

    /// <summary>Paints into one set of maps some materials that have none.</summary>
    private IEnumerable<(Placed, Primitive)> PaintShared(List<Placed[]> groups, int? side)
    {
        Placed[] parts = [.. groups.SelectMany(group => group)];
        InPlacePainter painter = PainterOf(parts, side);
        bool holds = painter.Holds();
        if (!holds && settings.Unwrap == Unwrap.Auto)
            return groups.SelectMany(group => PaintAlike(group, settings.TextureSize ?? BareSheets.SideFor([group])));
        HasSmeared |= !holds;
        return parts.Zip(painter.Paint());
    }

    private IEnumerable<(Placed, Primitive)> PaintAlike(Placed[] group, int? side)
    {
        Placed[] marked = Array.FindAll(group, part => found[part].Kinds != MarkKinds.None);
        if (marked.Length == 0)
            return [];
        if (settings.Unwrap == Unwrap.Never)
            return Smear(group, side, "the paint on parts with no UVs, which --unwrap auto would give them");

        // Failing all of them, the marked parts may do in a copy of the material that the others do not show.
        foreach (Placed[] tried in settings.Unwrap == Unwrap.Auto ? new[] { group, marked }.DistinctBy(parts => parts.Length) : [])
        {
            if (tried.All(part => InPlacePainter.HasUvs(part, LookOf(part))) && PainterOf(tried, side) is var painter && painter.Holds())
                return tried.Zip(painter.Paint());
        }

        return marked.GroupBy<Placed, Material>(LookOf, ReferenceEqualityComparer.Instance).SelectMany(same => Unwrapped([.. same]));
    }

    private IEnumerable<(Placed, Primitive)> Unwrapped(Placed[] parts)
    {
        Material look = LookOf(parts[0]);
        if (FreshAtlas.Paint(parts, look, BrushesFor(parts)(look), marks, settings.TextureSize, context) is not { } painted)
            return Smear(parts, settings.TextureSize, "the paint on parts with no UVs, which need a larger --texture-size");
        if (look.Maps.Any(map => map.Slot.Word == "anisotropy"))
            losses.Add("the direction of the anisotropy of unwrapped parts");
        return parts.Zip(painted);
    }

    /// <summary>Paints in the parts' own UVs, whatever they are like.</summary>
    private IEnumerable<(Placed, Primitive)> Smear(Placed[] parts, int? side, string lossWithNoUvs)
    {
        Placed[] mapped = Array.FindAll(parts, part => InPlacePainter.HasUvs(part, LookOf(part)));
        if (parts.Except(mapped).Any(part => found[part].Kinds != MarkKinds.None))
            losses.Add(lossWithNoUvs);
        if (Array.TrueForAll(mapped, part => found[part].Kinds == MarkKinds.None))
            return [];
        InPlacePainter painter = PainterOf(mapped, side);
        HasSmeared = HasSmeared || !painter.Holds();
        return mapped.Zip(painter.Paint());
    }

    private InPlacePainter PainterOf(Placed[] parts, int? side) =>
        new(parts, LookOf(parts[0]), BrushesFor(parts), marks, settings with { TextureSize = side }, context);

    /// <summary>Materials with no maps are never alike, since nothing says that their UVs keep apart.</summary>
    private sealed class SameLook : IEqualityComparer<Material>
    {
        public bool Equals(Material? x, Material? y) => ReferenceEquals(x, y) || (x!.Maps.Count > 0 && x.Maps.SequenceEqual(y!.Maps)
            && NumbersOf(x).Equals(NumbersOf(y)));

        public int GetHashCode(Material material) => HashCode.Combine(material.Colour, material.Maps.Count == 0 ? null : material.Maps[0]);

        private static object NumbersOf(Material of) =>
            (of.Colour, of.Opacity, of.AlphaMode, of.Roughness, of.Metallic, of.Emission, of.NormalScale);
    }
}
