using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Paints parts whose materials look alike into those materials' own maps, by the parts' own UVs.</summary>
/// <remarks>Materials that have no maps need not look alike, if their UVs keep apart.</remarks>
internal sealed class InPlacePainter
{
    private const int LargestSide = 4096;

    private readonly Brush[] brushes;
    private readonly Func<Material, Brush[]> brushesOf;
    private readonly RuleMarks marks;
    private readonly KeepSettings settings;
    private readonly WorkContext context;
    private readonly Material look;
    private readonly TextureMap? guide;
    private readonly Patchwork surface;
    private readonly Vector4[]? tints;
    private readonly int side;
    private readonly Dictionary<(int UvSet, UvTransform?, int Width, int Height), UvSheet> sheets = [];

    /// <summary>Every part must have UVs, as <see cref="HasUvs"/> tells, and every material must get brushes for the same slots.</summary>
    public InPlacePainter(
        Placed[] parts, Material look, Func<Material, Brush[]> brushesOf, RuleMarks marks, KeepSettings settings, WorkContext context)
    {
        (this.look, this.brushesOf, this.marks, this.settings, this.context) = (look, brushesOf, marks, settings, context);
        (guide, brushes) = (GuideOf(look), brushesOf(look));
        if (Array.Exists(brushes, brush => brush.Slot == Slot.Normal))
            parts = Mapped(parts, primitive => Vertices.WithTangents(primitive, look[Slot.Normal] ?? guide));
        surface = new Patchwork(parts);

        // Vertex colours would tint the new paint, so they move into the texture with it.
        tints = brushes.OfType<ColourBrush>().Any() ? surface.Tints() : null;
        side = settings.TextureSize ?? ChooseSide();
    }

    public static bool HasUvs(Placed part, Material look) =>
        look.Maps.Select(map => map.UvSet).DefaultIfEmpty().All(set => part.Primitive[VertexAttribute.Uvs(set)] is not null);

    /// <summary>Whether the paint would show where it belongs, and nowhere else.</summary>
    public bool Holds() => brushes.GroupBy(SheetOf).All(same =>
    {
        MarkKinds kinds = same.Aggregate(MarkKinds.None, (all, brush) => all | brush.Kinds);
        bool everywhere = tints is not null && kinds.HasFlag(MarkKinds.Colour);
        return same.Key.Holds(
            point => everywhere || (MarksAt(point).Kinds & kinds) != 0, (look[same.First().Slot] ?? guide)?.Wraps ?? default);
    });

    /// <summary>The parts' new primitives, in order.</summary>
    public Primitive[] Paint()
    {
        Dictionary<Slot, TextureImage> images = [];
        foreach (IGrouping<UvSheet, Brush> same in brushes.GroupBy(SheetOf))
        {
            foreach ((Brush brush, RgbaImage image) in same.Zip(Paint(same.Key, [.. same])))
                images[brush.Slot] = new TextureImage(image) { Name = look[brush.Slot]?.Image.Name };
        }

        var materials = new Dictionary<Material, Material>(ReferenceEqualityComparer.Instance);
        return [.. Mapped([.. surface.Parts], primitive =>
        {
            Material before = primitive.Material ?? look;
            materials.TryAdd(before, brushesOf(before).Aggregate(before, (material, brush) => With(material, brush, images[brush.Slot])));
            return (tints is null ? primitive : primitive.Without(VertexAttribute.Colour)) with { Material = materials[before] };
        }).Select(part => part.Primitive)];
    }

    /// <summary>The map whose UVs and size a new one takes.</summary>
    private static TextureMap? GuideOf(Material look) => look[Slot.Colour] ?? (look.Maps.Count > 0 ? look.Maps[0] : null);

    private static uint Bare(Brush brush) => MapReader.Pack(brush.Fold(brush.Blank));

    // Instances of one primitive go on sharing.
    private static Placed[] Mapped(Placed[] parts, Func<Primitive, Primitive> change)
    {
        var changed = new Dictionary<Primitive, Primitive>(ReferenceEqualityComparer.Instance);
        return Array.ConvertAll(parts, part => part.With(
            changed.TryGetValue(part.Primitive, out Primitive? known) ? known : changed[part.Primitive] = change(part.Primitive)));
    }

    private Material With(Material material, Brush brush, TextureImage image)
    {
        TextureMap? before = material[brush.Slot];
        TextureMap after = (before ?? guide ?? new TextureMap(brush.Slot, image)) with { Slot = brush.Slot, Image = image };

        // Occlusion often lies in the red of the same image, which that brush leaves alone.
        if (brush.Slot == Slot.MetalRough && material[Slot.Occlusion] is { } occlusion && occlusion.Image == before?.Image)
            material = material.With(occlusion with { Image = image });
        return brush.Plain(material).With(after);
    }

    /// <summary>The guide's side, doubled while a texel is much larger than a cell, unless the model is only to be baked.</summary>
    private int ChooseSide()
    {
        if (guide?.Image.Pixels is not { } image)
            return UvSheet.UsualSide;
        int longest = Math.Max(image.Width, image.Height);
        float density = surface.TexelsPerCell(surface.Join(part => part.Primitive.UvsOf(guide)), image.Width, image.Height);
        for (; settings.Reshapes && density is > 0.01f and < 0.5f && 2 * longest <= LargestSide; density *= 2)
            longest *= 2;
        return longest;
    }

    /// <summary>A map grows only by a whole factor.</summary>
    private UvSheet SheetOf(Brush brush)
    {
        TextureMap? map = look[brush.Slot] ?? guide;
        (int width, int height) = map?.Image.Pixels is { } image ? (image.Width, image.Height) : (1, 1);
        int factor = Math.Max(1, side / Math.Max(width, height));
        (int, UvTransform?, int Width, int Height) key = (map?.UvSet ?? 0, map?.Transform, width * factor, height * factor);
        return sheets.TryGetValue(key, out UvSheet? known)
            ? known
            : sheets[key] = new UvSheet(surface, surface.Join(part => part.Primitive.UvsOf(map)), key.Width, key.Height, context);
    }

    private Marks MarksAt(in TexelPoint point) => marks.At(surface.At(point), surface.AreaNormal(point.Triangle));

    private RgbaImage[] Paint(UvSheet sheet, Brush[] same)
    {
        RgbaImage[] images = Array.ConvertAll(same, brush => Canvas(brush, sheet));
        TangentFrame[]? frames = Array.Exists(same, brush => brush.Slot == Slot.Normal) ? surface.Join(part => part.Frames()) : null;

        // With no maps all brushes have one sheet, on which each part's own numbers go.
        Brush[][]? own = guide is null ? [.. surface.Parts.Select(part => brushesOf(part.Primitive.Material ?? look))] : null;
        uint[][]? bare = own?.Select(each => Array.ConvertAll(each, Bare)).ToArray();
        sheet.Visit([MethodImpl(MethodImplOptions.AggressiveOptimization)] (int texel, in TexelPoint point) =>
        {
            Marks here = MarksAt(point);
            if (frames is not null && here.Tilt != default)
                here.Tilt = surface.At(point, frames).ToLocal(here.Tilt);
            int part = surface.OwnerOf(point.Triangle);
            for (int index = 0; index < same.Length; index++)
            {
                ref uint pixel = ref images[index].Words[texel];
                pixel = bare?[part][index] ?? pixel;
                if (tints is not null && same[index] is ColourBrush)
                    pixel = MapReader.Pack(ColourBrush.Tinted(MapReader.Unpack(pixel), surface.At(point, tints)));
                if ((here.Kinds & same[index].Kinds) != 0)
                    pixel = MapReader.Pack((own?[part] ?? same)[index].Paint(MapReader.Unpack(pixel), here));
            }
        });
        return images;
    }

    /// <summary>What the slot shows before it is painted. At a size that the user chose, each old texel becomes a square.</summary>
    private RgbaImage Canvas(Brush brush, UvSheet sheet)
    {
        var canvas = new RgbaImage(sheet.Width, sheet.Height);
        if (look[brush.Slot] is not { Image.Pixels: { } source } map)
        {
            canvas.Words.Fill(Bare(brush));
            return canvas;
        }

        var reader = new MapReader(
            source, map.Wraps, look.IsPixelated(map) || settings.TextureSize is not null || source.Width == sheet.Width);
        context.For(canvas.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            Span<uint> row = canvas.Words[(y * canvas.Width)..];
            for (int x = 0; x < canvas.Width; x++)
                row[x] = MapReader.Pack(brush.Fold(reader.At(new Vector2((x + 0.5f) / canvas.Width, (y + 0.5f) / canvas.Height))));
        });
        return canvas;
    }
}
