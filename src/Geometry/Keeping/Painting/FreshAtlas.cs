using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Gives parts of one material new UVs on the same triangles, copies every map into those, and paints them.</summary>
internal sealed class FreshAtlas
{
    // Texels along a cell, at least.
    private const float LeastDensity = 1.5f;

    // New texels along an old one. Resampling blurs, so there are more, as far as about 2048 a side has room.
    private const float LeastOversampling = 1.4f, Oversampling = 2, RoomySide = 1600;

    private readonly Material look;
    private readonly RuleMarks marks;
    private readonly Atlas atlas;
    private readonly Patchwork before, after;
    private readonly Layer[] layers;
    private readonly Vector4[]? tints;
    private readonly TangentFrame[]? oldFrames, newFrames;

    private FreshAtlas(Patchwork before, Atlas atlas, Material look, Brush[] brushes, RuleMarks marks)
    {
        (this.before, this.atlas, this.look, this.marks) = (before, atlas, look, marks);
        layers = LayersOf(brushes);
        bool hasNormals = Array.Exists(layers, layer => layer.HoldsNormals);
        after = new Patchwork([.. before.Parts.Select((part, index) => part.With(Unwrapped(part.Primitive, index, hasNormals)))]);
        tints = brushes.OfType<ColourBrush>().Any() ? before.Tints() : null;
        oldFrames = look.Maps.Any(map => map.Slot.HoldsNormals) ? before.Join(part => part.Frames()) : null;
        newFrames = hasNormals ? after.Join(part => part.Frames()) : null;
    }

    /// <summary>The parts' new primitives, in order; or null if their charts do not fit a texture.</summary>
    public static Primitive[]? Paint(Placed[] parts, Material look, Brush[] brushes, RuleMarks marks, int? side, WorkContext context)
    {
        if (look.Maps.FirstOrDefault(map => map.Slot.HoldsNormals) is { } normals)
            parts = Array.ConvertAll(parts, part => part.With(Vertices.WithTangents(part.Primitive, look[Slot.Normal] ?? normals)));
        var surface = new Patchwork(parts);
        float finest = look.Maps.Select(map => DensityOf(map, surface)).DefaultIfEmpty().Max();
        float area = Enumerable.Range(0, surface.TriangleCount).Sum(triangle => surface.AreaNormal(triangle).Length() / 2);
        float density = Math.Max(LeastDensity, Math.Clamp(RoomySide / MathF.Sqrt(area), LeastOversampling * finest, Oversampling * finest));
        return Atlas.Unwrap(Welded(surface, look, brushes), cubes: false, side, context, density) is { } atlas
            ? new FreshAtlas(surface, atlas, look, brushes, marks).Paint(context)
            : null;
    }

    private static float DensityOf(TextureMap map, Patchwork surface) =>
        map.Image.Pixels is { } image
            ? surface.TexelsPerCell(surface.Join(part => part.Primitive.UvsOf(map)), image.Width, image.Height)
            : 0;

    /// <summary>
    /// Charts may cross the old seams, but not where the colour jumps, which texels would show as steps; nor, with a normal map,
    /// where the normal does.
    /// </summary>
    private static Mesh Welded(Patchwork surface, Material look, Brush[] brushes)
    {
        const float Levels = 12;
        MapReader? colours = MapReader.Of(look, look[Slot.Colour]);
        Vector2[] uvs = surface.Join(part => part.Primitive.UvsOf(look[Slot.Colour]));
        Vector4[]? tints = surface.Tints();
        bool hasNormals = look[Slot.Normal] is not null || Array.Exists(brushes, brush => brush is ReliefBrush);
        Vector3[] normals = surface.Join(part => hasNormals ? part.Primitive[VertexAttribute.Normal]?.As<Vector3>() : null);

        (var vertices, int[] triangles) = CornerAttribute.Of(surface.Triangles.Select((vertex, corner) => (
            Part: surface.OwnerOf(corner / 3),
            Position: float.IsFinite(surface.Positions[vertex].LengthSquared()) ? surface.Positions[vertex] : default,
            Colour: Vector4.Round((colours?.At(uvs[vertex]) ?? Vector4.One) * (tints?[vertex] ?? Vector4.One) * Levels),
            Normal: Vector3.Round(normals[vertex] * Levels))));
        return new Mesh { Positions = Array.ConvertAll(vertices, vertex => vertex.Position), Triangles = triangles };
    }

    private Layer[] LayersOf(Brush[] brushes)
    {
        float density = before.TexelsPerCell(atlas.Mesh.Uvs!, atlas.Width, atlas.Height);
        List<Layer> all = [.. brushes.Select(brush => LayerOf(brush.Slot, look[brush.Slot], brush))];
        foreach (TextureMap map in look.Maps.ExceptBy(brushes.Select(brush => brush.Slot), map => map.Slot))
        {
            if (map.Image.Pixels is null)
                continue;

            // Slots that shared an image go on sharing, as long as no brush changes what the other reads.
            Layer? twin = all.Find(layer => look[layer.Slots[0]] is { } other && other with { Slot = map.Slot } == map
                && layer.HoldsNormals == map.Slot.HoldsNormals
                && (layer.Brush is null || (layer.Brush is FinishBrush && map.Slot == Slot.Occlusion)));
            if (twin is null)
                all.Add(LayerOf(map.Slot, map, null));
            else
                twin.Slots.Add(map.Slot);
        }

        return [.. all];

        Layer LayerOf(Slot slot, TextureMap? map, Brush? brush) => MapReader.Of(look, map) is not { } reader
            ? new Layer([slot], slot.HoldsNormals, brush, null, [])
            : new Layer(
                [slot], slot.HoldsNormals, brush, reader.Shrunk(DensityOf(map!, before) / density),
                before.Join(part => part.Primitive.UvsOf(map)));
    }

    private Primitive Unwrapped(Primitive primitive, int part, bool needsTangents)
    {
        (CornerAttribute<Vector2> uvs, int first) = (atlas.Mesh.Uvs!, 3 * before.FirstTriangleOf(part));
        needsTangents |= primitive[VertexAttribute.Tangent] is not null;
        (primitive, int[] corners) = Vertices.Split(primitive.Without(VertexAttribute.Tangent), corner => uvs.Indices[first + corner]);
        Vector2[] fresh = Array.ConvertAll(corners, corner => uvs[first + corner]);
        primitive = primitive.With(VertexAttribute.Uvs(0), VertexAttribute.Of(fresh)) with
        {
            // They turned the old tangents.
            Targets = [.. primitive.Targets.Select(
                target => target.Count == 1 ? target : target.Where(each => each.Key != VertexAttribute.Tangent).ToDictionary())],
        };
        return needsTangents ? Vertices.WithTangents(primitive, null) : primitive;
    }

    private Primitive[] Paint(WorkContext context)
    {
        MeshSize.CheckTexture(atlas.Width, atlas.Height, bytesEach: 8 * layers.Length);
        RgbaImage[] images = Array.ConvertAll(layers, _ => new RgbaImage(atlas.Width, atlas.Height));
        AtlasCanvas.Paint(atlas, images, Shade, context);
        Material material = look with { Maps = [], Pixelated = false };
        foreach ((Layer layer, RgbaImage pixels) in layers.Zip(images))
        {
            var image = new TextureImage(pixels) { Name = look[layer.Slots[0]]?.Image.Name };
            material =
                layer.Slots.Aggregate(layer.Brush?.Plain(material) ?? material, (each, slot) => each.With(new TextureMap(slot, image)));
        }

        return [.. after.Parts.Select(part =>
            (tints is null ? part.Primitive : part.Primitive.Without(VertexAttribute.Colour)) with { Material = material })];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shade(in TexelPoint point, Span<uint> texels)
    {
        Marks here = marks.At(before.At(point), before.AreaNormal(point.Triangle));
        TangentFrame frame = newFrames is null ? default : after.At(point, newFrames);
        here.Tilt = frame.ToLocal(here.Tilt);
        for (int index = 0; index < layers.Length; index++)
        {
            (_, bool holdsNormals, Brush? brush, MapReader? source, Vector2[] uvs) = layers[index];
            Vector4 texel = source?.At(before.At(point, uvs)) ?? brush!.Blank;
            if (holdsNormals && source is not null)
                texel = ReliefBrush.Encode(frame.ToLocal(before.At(point, oldFrames!).ToSpace(ReliefBrush.Decode(texel))), texel.W);
            if (tints is not null && brush is ColourBrush)
                texel = ColourBrush.Tinted(texel, before.At(point, tints));
            texel = brush?.Fold(texel) ?? texel;
            texels[index] = MapReader.Pack(brush is not null && (here.Kinds & brush.Kinds) != 0 ? brush.Paint(texel, here) : texel);
        }

        return true;
    }

    /// <summary>One new image: the slots that it serves, what paints it, and what it is copied from by which UVs.</summary>
    private sealed record Layer(List<Slot> Slots, bool HoldsNormals, Brush? Brush, MapReader? Source, Vector2[] Uvs);
}
