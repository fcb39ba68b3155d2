using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Tests.Voxelising;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Small files of each format, written byte by byte from the formats' specifications.</summary>
internal static class Samples
{
    public const string SquareObj = """
        mtllib a.mtl
        v 0 0 0
        v 1.5 0 0
        v 1.5 1.5 0
        v 0 1.5 0
        vt 0 0
        vt 1 0
        vt 1 1
        vt 0 1
        vn 0 0 1
        usemtl old paint
        f 1/1/1 2/2/1 3/3/1 4/4/1

        """;

    public const string Csv = "x,y,z,r,g,b,moss,wet\n-2,0,5,1,0.5,0,1,0.25\n3,1,5,0,0,1,0,-7.5\n";

    public static string CubeVertices =>
        string.Concat(Enumerable.Range(0, 8).Select(corner => $"v {corner & 1} {(corner >> 1) & 1} {corner >> 2}\n"));

    public static string TextStl => "solid my vertex cube\n" + string.Concat(Soup.Cube(0, 1).Select(corners =>
        $"facet normal 0 0 0\n outer loop\n{string.Concat(corners.Select(at => $"  vertex {at.X}.0 {at.Y}e0 {at.Z}\n"))}"
        + " endloop\nendfacet\n")) + "endsolid\n";

    public static byte[] BinaryStl =>
        [.. Encoding.ASCII.GetBytes("solid with a vertex".PadRight(80)), .. Bytes(12),
            .. Soup.Cube(0, 1).SelectMany(corners => Bytes<Vector3>([default, .. corners]).Concat(new byte[2]))];

    public static byte[] Bytes<T>(params ReadOnlySpan<T> values) where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    /// <summary>A square whose vertices have, after x, y and z, the given properties, all of one type.</summary>
    public static byte[] SquarePly(string format, string type, string[] properties, Func<Vector2, float[]> values)
    {
        Vector2[] corners = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        string header =
            $"ply\nformat {format} 1.0\ncomment TextureFile my map.png\nelement vertex 4\n"
            + "property double x\nproperty double y\nproperty double z\n"
            + string.Concat(properties.Select(name => $"property {type} {name}\n"))
                + "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
        IEnumerable<(string Type, float Value)> numbers = corners
            .SelectMany(at => new[] { at.X, at.Y, 0 }.Select(value => ("double", value)).Concat(values(at).Select(value => (type, value))))
            .Concat([("uchar", 4), ("int", 0), ("int", 1), ("int", 2), ("int", 3)]);
        return [.. Encoding.ASCII.GetBytes(header), .. numbers.SelectMany(number => Encode(number.Type, number.Value))];

        IEnumerable<byte> Encode(string kind, float value)
        {
            byte[] bytes =
                kind switch { "uchar" => [(byte)value], "int" => Bytes((int)value), "float" => Bytes(value), _ => Bytes((double)value) };
            return format == "ascii" ? Encoding.ASCII.GetBytes(FormattableString.Invariant($"{value} ")) : format.Contains("big")
                ? Enumerable.Reverse(bytes)
                : bytes;
        }
    }

    /// <summary>
    /// A GLB whose accessors are a unit square's positions, UVs, indices and linear colours of 0.5, a unit cube's
    /// positions, and joints and weights that tie the square to joint 0. Image 0 is the one given.
    /// </summary>
    public static byte[] Glb(string members, byte[] image)
    {
        byte[][] views =
        [
            Bytes<float>(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0), Bytes<float>(0, 1, 1, 1, 1, 0, 0, 0), Bytes<ushort>(0, 1, 2, 0, 2, 3),
            Bytes<float>([.. Enumerable.Repeat(0.5f, 12)]), Bytes<Vector3>([.. Soup.Cube(0, 1).SelectMany(corners => corners)]),
            new byte[16], Bytes<Vector4>([.. Enumerable.Repeat(Vector4.UnitX, 4)]), image,
        ];
        (string Type, int Component, int Count)[] accessors =
            [("VEC3", 5126, 4), ("VEC2", 5126, 4), ("SCALAR", 5123, 6), ("VEC3", 5126, 4), ("VEC3", 5126, 36),
                ("VEC4", 5121, 4), ("VEC4", 5126, 4)];
        byte[] binary = [.. views.SelectMany(view => view), .. new byte[-image.Length & 3]];
        string json = $$"""
            {"asset":{"version":"2.0"},"buffers":[{"byteLength":{{binary.Length}}}],"images":[{"bufferView":7,"mimeType":"image/png"}],"textures":[{"source":0}],
            "bufferViews":[{{string.Join(',', views.Select((view, at) => $$"""{"buffer":0,"byteOffset":{{views[..at].Sum(earlier => earlier.Length)}},"byteLength":{{view.Length}}}"""))}}],
            "accessors":[{{string.Join(',', accessors.Select((each, at) => $$"""{"bufferView":{{at}},"type":"{{each.Type}}","componentType":{{each.Component}},"count":{{each.Count}}}"""))}}],
            {{members}}}
            """;
        byte[] text = Encoding.UTF8.GetBytes(json.PadRight((json.Length + 3) & ~3));
        return [.. "glTF"u8, .. Bytes(2, 28 + text.Length + binary.Length, text.Length), .. "JSON"u8, .. text,
            .. Bytes(binary.Length), .. "BIN\0"u8, .. binary];
    }

    public static string TexturedSquare(string textureExtras = "") => $$$"""
        "scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],"materials":[{"name":"paint","pbrMetallicRoughness":{"baseColorTexture":{ {{{textureExtras}}} "index":0}} }],
        "meshes":[{"primitives":[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"indices":2,"material":0}]}]
        """;

    /// <summary>A chunk of a .vox file: ints as themselves, and strings after their length.</summary>
    public static byte[] VoxChunk(string id, params object[] fields)
    {
        byte[] content = [.. fields.SelectMany(
            field => field is string text ? [.. Bytes(text.Length), .. Encoding.ASCII.GetBytes(text)] : Bytes((int)field))];
        return [.. Encoding.ASCII.GetBytes(id), .. Bytes(content.Length, 0), .. content];
    }

    public static byte[] Vox(params byte[][] chunks) =>
        [.. "VOX "u8, .. Bytes(200), .. "MAIN"u8, .. Bytes(0, chunks.Sum(chunk => chunk.Length)), .. chunks.SelectMany(chunk => chunk)];

    /// <summary>A bar of three cells along x, placed as it is, turned a quarter about z and raised, and once more hidden.</summary>
    public static byte[] VoxScene() => Vox(
        VoxChunk("SIZE", 3, 1, 1), VoxChunk("XYZI", 3, 0x01000000, 0x01000001, unchecked((int)0xD8000002)),
        VoxChunk("nTRN", 0, 0, 1, -1, -1, 1, 0), VoxChunk("nGRP", 1, 0, 3, 2, 3, 4),
        VoxChunk("nTRN", 2, 0, 5, -1, 0, 1, 0), VoxChunk("nTRN", 3, 0, 5, -1, 0, 1, 2, "_r", "17", "_t", "0 0 4"),
        VoxChunk("nTRN", 4, 1, "_hidden", "1", 5, -1, 0, 1, 1, "_t", "0 0 9"), VoxChunk("nSHP", 5, 0, 1, 0, 0));
}
