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
    private readonly Dictionary<TextureImage, int> images = [], converted = [];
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

        foreach (JsonObject texture in draft.Entries("textures"))
            Refile(texture, damaged);
        bool[] usable = [.. draft.Entries("textures").Select(texture => Mend(texture, damaged))];
        foreach ((string path, JsonObject info) in draft.Entries("materials").SelectMany(entry => GltfNames.TexturesIn(entry)).ToList())
        {
            if (!usable.ElementAtOrDefault(GltfNames.IndexIn(info["index"]) ?? -1))
                info.Parent!.AsObject().Remove(path.Split('/')[^1]);
        }
    }

    /// <summary>Null if the map has neither pixels nor a file that any reader of glTF knows.</summary>
    public int? IndexOf(TextureMap map, bool pixelated)
    {
        if (PlainIndexOf(map.Image, map.Slot.Word) is not int image)
            return null;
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

    // WebP and the like need their extensions, which not every reader has. Kinds that glTF lacks are written as PNG.
    private static bool IsPlain(TextureImage image) => ImageKind.Of(image.Bytes) is not { IsCore: false };

    private int? PlainIndexOf(TextureImage image, string role) =>
        image.HasFailed || (ImageKind.Of(image.Bytes) is not { IsCore: true } && image.Pixels is null) ? null
        : IsPlain(image) ? Once(images, image, "images", () => ImageOf(image, role))
        : Once(converted, image, "images", () => ImageOf(new TextureImage(image.Pixels!) { Name = image.Name }, role));

    /// <summary>An image may be of another kind than its place says, as when one file stands in for another.</summary>
    private void Refile(JsonObject texture, HashSet<int> damaged)
    {
        foreach ((JsonObject holder, int index) in GltfNames.SourcesOf(texture).ToList())
        {
            if (damaged.Contains(index) || draft.Source!.Images.ElementAtOrDefault(index) is not { } image
                || IsPlain(image) == (holder == texture))
                continue;
            if (holder != texture)
                GltfNames.RemoveExtension(texture, holder.GetPropertyName());
            if (holder == texture || GltfNames.IndexIn(texture["source"]) is not int own || damaged.Contains(own))
                texture["source"] = PlainIndexOf(image, "image") ?? index;
        }
    }

    /// <summary>Takes damaged images out of a texture that has several. False if it had only such.</summary>
    private bool Mend(JsonObject texture, HashSet<int> damaged)
    {
        var sources = GltfNames.SourcesOf(texture).ToLookup(source => damaged.Contains(source.Image));
        JsonObject? sound = sources[false].FirstOrDefault().Holder;
        foreach ((JsonObject holder, int image) in sources[true])
        {
            if (holder != texture)
                GltfNames.RemoveExtension(texture, holder.GetPropertyName());
            if (sound is null)
                texture["source"] = image;
            else if (holder == texture && texture.Remove("source"))
                draft.Declare("extensionsRequired", sound.GetPropertyName());
        }

        return sound is not null || sources.Count == 0;
    }

    private JsonObject ImageOf(TextureImage image, string role)
    {
        JsonObject entry = image.Name is { } name ? new() { ["name"] = name } : [];
        draft.Images[entry] = (image, role);
        return entry;
    }

    private int Once<TKey>(Dictionary<TKey, int> known, TKey key, string list, Func<JsonObject> make) where TKey : notnull =>
        known.TryGetValue(key, out int index) ? index : known[key] = draft.Add(list, make());
}
