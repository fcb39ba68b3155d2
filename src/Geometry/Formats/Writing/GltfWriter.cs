using System.Text;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes a scene as glTF 2.0. What the format cannot hold is added to a list of losses.</summary>
internal static class GltfWriter
{
    private const int LongestName = 60;

    /// <summary>One .glb file.</summary>
    public static void WriteBinary(Scene scene, Stream stream, ICollection<string> losses, WorkContext context)
    {
        GltfDraft draft = GltfSceneWriter.Draft(scene, losses, context.Cancellation);
        GltfTidier.Tidy(draft);
        foreach ((JsonObject image, byte[] bytes, ImageKind kind) in EncodeImages(draft, context))
        {
            image.Remove("uri");
            image["mimeType"] = kind.MimeType;
            if (image["bufferView"] is null || bytes != draft.Images[image].Image.Bytes)
                image["bufferView"] = draft.AddView(GltfBytes.Of(bytes));
        }

        long length = LayOutBuffer(draft, uri: null);

        // The text is ASCII, since the serialiser escapes the rest.
        string text = draft.Json.ToJsonString();
        byte[] json = Encoding.UTF8.GetBytes(text.PadRight((text.Length + 3) & ~3));
        long total = 28 + json.Length + length;
        if (total > uint.MaxValue)
            throw new InputException("The mesh is past the 4 GB that a .glb file can hold. Lower --triangles, or write .ply.");
        using var file = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        file.Write("glTF"u8);
        file.Write(2);
        file.Write((uint)total);
        file.Write(json.Length);
        file.Write("JSON"u8);
        file.Write(json);
        file.Write((uint)length);
        file.Write("BIN\0"u8);
        WriteBuffer(draft, stream, context.Cancellation);
    }

    /// <summary>A .gltf file, with its buffer and its images beside it.</summary>
    public static void WriteText(Scene scene, string path, OutputSet files, ICollection<string> losses, WorkContext context)
    {
        GltfDraft draft = GltfSceneWriter.Draft(scene, losses, context.Cancellation);
        foreach (JsonObject image in draft.Entries("images"))
            image.Remove("bufferView");
        GltfTidier.Tidy(draft);
        var names = new SafeNames();
        foreach ((JsonObject image, byte[] bytes, ImageKind kind) in EncodeImages(draft, context))
        {
            (TextureImage source, string role) = draft.Images[image];
            string word = names.Take(string.Concat((source.Name ?? role).Take(LongestName)));
            string file = $"{Path.ChangeExtension(path, null)}-{word}{kind.Extension}";
            (image["uri"], image["mimeType"]) = (UriOf(file), kind.MimeType);
            files.Write(file, stream => stream.Write(bytes));
        }

        LayOutBuffer(draft, UriOf(BufferBeside(path)));
        files.Write(BufferBeside(path), stream => WriteBuffer(draft, stream, context.Cancellation));
        files.Write(path, stream => stream.Write(
            Encoding.UTF8.GetBytes(draft.Json.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n")));
    }

    public static string BufferBeside(string path) => Path.ChangeExtension(path, ".bin");

    private static string UriOf(string file) => Uri.EscapeDataString(Path.GetFileName(file));

    private static (JsonObject Image, byte[] Bytes, ImageKind Kind)[] EncodeImages(GltfDraft draft, WorkContext context)
    {
        JsonObject[] images = [.. draft.Entries("images")];
        var encoded = new (JsonObject, byte[], ImageKind)[images.Length];
        context.For(images.Length, index =>
        {
            TextureImage image = draft.Images[images[index]].Image;
            encoded[index] = ImageKind.Of(image.Bytes) is { } kind
                ? (images[index], image.Bytes!, kind)
                : (images[index], PngWriter.Encode(image.Pixels ?? new(1, 1, [255, 255, 255, 255]), context.Cancellation), ImageKind.Png);
        });
        return encoded;
    }

    /// <summary>Puts all views in one buffer, and returns its length.</summary>
    private static long LayOutBuffer(GltfDraft draft, string? uri)
    {
        long length = 0;
        foreach (JsonObject view in draft.Entries("bufferViews"))
        {
            (view["buffer"], view["byteOffset"], view["byteLength"]) = (0, length, draft.Views[view].Length);
            length += (draft.Views[view].Length + 3) & ~3;
        }

        JsonObject buffer = draft.Entries("buffers").FirstOrDefault()?.DeepClone().AsObject() ?? [];
        buffer["byteLength"] = length;
        GltfDraft.Set(buffer, "uri", uri);
        draft.Json["buffers"] = new JsonArray(buffer);
        return length;
    }

    private static void WriteBuffer(GltfDraft draft, Stream stream, CancellationToken cancellation)
    {
        foreach (GltfBytes bytes in draft.Entries("bufferViews").Select(view => draft.Views[view]))
        {
            cancellation.ThrowIfCancellationRequested();
            bytes.Write(stream);
            stream.Write(new byte[-bytes.Length & 3]);
        }
    }
}
