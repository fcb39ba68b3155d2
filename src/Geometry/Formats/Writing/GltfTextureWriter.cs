using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Adds textures, their samplers and their images to a draft, each once.</summary>
internal sealed class GltfTextureWriter
{
    private const int Nearest = 9728, Linear = 9729, Trilinear = 9987;
    private const int Repeat = 10497, ClampToEdge = 33071, MirroredRepeat = 33648;

    private readonly GltfDraft draft;
    private readonly Dictionary<TextureImage, int> images = [];
    private readonly Dictionary<((Wrap, Wrap) Wraps, bool Pixelated), int> samplers = [];
    private readonly Dictionary<(int Image, int Sampler), int> textures = [];

    /// <summary>Takes the source's damaged images, of which its reader has warned, out of its materials.</summary>
    public GltfTextureWriter(GltfDraft draft)
    {
        this.draft = draft;
        var damaged = new HashSet<int>();
        foreach ((int index, JsonObject entry) in draft.Entries("images").Index())
        {
            TextureImage? image = draft.Source!.Images[index];
            if (image is null || (image.HasFailed && ImageKind.Of(image.Bytes) is not { IsDecoded: false }))
            {
                // If the entry must stay, it needs something to show.
                image = new TextureImage(new RgbaImage(1, 1, [255, 255, 255, 255]));
                damaged.Add(index);
            }

            images.TryAdd(image, index);
            draft.Images[entry] = (image, "image");
        }

        JsonObject[] known = [.. draft.Entries("textures")];
        foreach ((string path, JsonObject info) in draft.Entries("materials").SelectMany(entry => GltfNames.TexturesIn(entry)).ToList())
        {
            JsonObject? texture = known.ElementAtOrDefault(GltfNames.IndexIn(info["index"]) ?? -1);
            if (texture is null || (GltfNames.IndexIn(texture["source"]) is int source && damaged.Contains(source)))
                info.Parent!.AsObject().Remove(path.Split('/')[^1]);
        }
    }

    /// <summary>Null if the map has neither pixels nor a file that any reader of glTF knows.</summary>
    public int? IndexOf(TextureMap map, bool pixelated)
    {
        if (map.Image.HasFailed || (ImageKind.Of(map.Image.Bytes) is not { IsDecoded: true } && map.Image.Pixels is null))
            return null;
        int image = Once(images, map.Image, "images", () => ImageOf(map));
        int sampler = map.Sampler ?? Once(samplers, (map.Wraps, pixelated), "samplers", () => new()
        {
            ["magFilter"] = pixelated ? Nearest : Linear,
            ["minFilter"] = Trilinear,
            ["wrapS"] = ModeOf(map.Wraps.U),
            ["wrapT"] = ModeOf(map.Wraps.V),
        });
        return Once(textures, (image, sampler), "textures", () => new() { ["source"] = image, ["sampler"] = sampler });
    }

    private static int ModeOf(Wrap wrap) => wrap switch { Wrap.Clamp => ClampToEdge, Wrap.Mirror => MirroredRepeat, _ => Repeat };

    private JsonObject ImageOf(TextureMap map)
    {
        JsonObject entry = map.Image.Name is { } name ? new() { ["name"] = name } : [];
        draft.Images[entry] = (map.Image, map.Slot.Word);
        return entry;
    }

    private int Once<TKey>(Dictionary<TKey, int> known, TKey key, string list, Func<JsonObject> make) where TKey : notnull =>
        known.TryGetValue(key, out int index) ? index : known[key] = draft.Add(list, make());
}
