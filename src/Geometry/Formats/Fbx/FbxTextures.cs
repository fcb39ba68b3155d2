using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Finds the images of an FBX file's textures, inside it or beside it, and how they lie on the surface.</summary>
internal sealed class FbxTextures(ModelFile file, FbxDocument document)
{
    private const int Clamp = 1, DeepestGraph = 8;

    // Of several videos that name one file, only one holds it.
    private readonly ILookup<string, FbxObject> videos = document.Objects.Where(each => each.Kind == "Video").ToLookup(RelativeName);
    private readonly Dictionary<FbxObject, TextureImage?> embedded = [];

    /// <summary>The textures with images that feed a shader's input, through any layers and colour corrections.</summary>
    public static List<FbxObject> Behind(FbxObject input)
    {
        HashSet<FbxObject> seen = [];
        return [.. Follow(input, 0)];

        IEnumerable<FbxObject> Follow(FbxObject node, int depth) =>
            node.Kind is not ("Texture" or "LayeredTexture") || depth > DeepestGraph || !seen.Add(node) ? []
            : RelativeName(node) != "" ? [node]
            : node.Inputs.SelectMany(each => Follow(each.Source, depth + 1));
    }

    /// <summary>Whether its image depends on where the faces that show it lie.</summary>
    public static bool MayBeTiles(FbxObject texture) => UdimName.Of(RelativeName(texture)) is not null;

    /// <summary>Null, after a warning, if its image cannot be had. <paramref name="uvs"/> are of the triangles that show it.</summary>
    public TextureMap? MapOf(FbxObject texture, Slot slot, IEnumerable<Vector2> uvs)
    {
        TextureMap? map = Embedded(texture) is { } image
            ? new TextureMap(slot, image)
            : UdimTiles.MapOf(file, slot, NameOutside(texture), corners: uvs);
        return map is null ? null : map with
        {
            Transform = map.Transform == UvTransform.None ? TransformOf(texture) : TransformOf(texture).Then(map.Transform),
            Wraps = (WrapOf(texture.Number("WrapModeU")), WrapOf(texture.Number("WrapModeV"))),
        };

        static Wrap WrapOf(double? mode) => mode == Clamp ? Wrap.Clamp : Wrap.Repeat;
    }

    private static string RelativeName(FbxObject image) =>
        image.Record["RelativeFilename"]?.Text() is { Length: > 0 } relative ? relative : FullName(image);

    // The bitmap nodes of 3ds Max's newer shaders name their files in a setting.
    private static string FullName(FbxObject image) =>
        (image.Record["FileName"] ?? image.Record["Filename"])?.Text() is { Length: > 0 } full ? full
        : image.Settings.Keys.Where(name => name.EndsWith("|filename", StringComparison.OrdinalIgnoreCase)).Select(image.Text)
            .FirstOrDefault("");

    private string NameOutside(FbxObject texture) => new[] { RelativeName(texture), FullName(texture) }
        .FirstOrDefault(name => file.Find(name, file.Path) is not null, RelativeName(texture));

    private TextureImage? Embedded(FbxObject texture) =>
        texture.InputsOf("Video").SelectMany(video => videos[RelativeName(video)].Prepend(video)).Concat(videos[RelativeName(texture)])
            .Select(video => embedded.TryGetValue(video, out TextureImage? known) ? known : embedded[video] = ContentOf(video))
            .FirstOrDefault(image => image is not null);

    private TextureImage? ContentOf(FbxObject video)
    {
        string name = Path.GetFileNameWithoutExtension(RelativeName(video).Split('/', '\\')[^1]);
        try
        {
            byte[] bytes =
            [
                .. (video.Record["Content"]?.Values ?? []).SelectMany(part => part as byte[] ?? Convert.FromBase64String($"{part}")),
            ];
            return bytes is [] ? null : file.EmbeddedImage(bytes, name);
        }
        catch (FormatException)
        {
            file.Warn($"the embedded image {TextScanner.Quote(name)} is damaged, so it is left out.");
            return null;
        }
    }

    private UvTransform TransformOf(FbxObject texture)
    {
        (Vector2 offset, Vector2 scale) = (Pair("Translation", "ModelUVTranslation", 0), Pair("Scaling", "ModelUVScaling", 1));
        double angle = texture.Vector("Rotation")?.Z ?? 0;

        // Blender writes the inverse of its mapping's scale and turn, and the turn in radians.
        (scale, angle) = document.IsFromBlender ? (Vector2.One / scale, -angle) : (scale, double.DegreesToRadians(angle));

        // In FBX v runs up.
        (double sine, double cosine) = double.SinCosPi(angle / Math.PI);
        offset = new Vector2((float)(offset.X - sine * scale.Y), (float)(1 - offset.Y - cosine * scale.Y));
        return float.IsFinite(offset.LengthSquared() + scale.LengthSquared())
            ? new UvTransform(scale, (float)angle + 0, offset)
            : UvTransform.None;

        Vector2 Pair(string setting, string older, float usual) =>
            texture.Settings.ContainsKey(setting) && texture.Vector(setting) is var (u, v, _) ? new Vector2((float)u, (float)v)
            : new Vector2((float)(texture.Record[older]?.Number() ?? usual), (float)(texture.Record[older]?.Number(1) ?? usual));
    }
}
