using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A buffer view under EXT_meshopt_compression or KHR_meshopt_compression, which only adds to it.</summary>
/// <param name="Packed">The compressed bytes.</param>
/// <param name="Layout">The extension's JSON.</param>
internal sealed record MeshoptView(ArraySegment<byte> Packed, JsonNode Layout)
{
    // At best, a byte says that four bytes of 256 elements do not change.
    private const int BestRatio = 1024;

    /// <summary>In bytes, once it is unpacked.</summary>
    public long Length => (long)(int)Layout["count"]! * (int)Layout["byteStride"]!;

    /// <summary>Whether so few bytes could hold so many, and an array could.</summary>
    public bool IsPlausible => Length >= 0 && Length <= Math.Min((long)BestRatio * Packed.Count, Array.MaxLength);

    /// <exception cref="InvalidDataException">The bytes are damaged, or are not what the JSON says.</exception>
    public byte[] Unpack()
    {
        byte[] bytes = new byte[Length];
        (int stride, string filter) = ((int)Layout["byteStride"]!, (string?)Layout["filter"] ?? "NONE");
        switch ((string?)Layout["mode"], stride, filter)
        {
            case ("ATTRIBUTES", >= 4 and <= 256, _) when stride % 4 == 0:
                MeshoptAttributes.Decode(Packed, bytes, stride);
                MeshoptFilters.Apply(filter, bytes, stride);
                break;
            case ("TRIANGLES", 2, "NONE") when bytes.Length % 3 == 0:
                MeshoptIndices.DecodeTriangles(Packed, MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan()));
                break;
            case ("TRIANGLES", 4, "NONE") when bytes.Length % 3 == 0:
                MeshoptIndices.DecodeTriangles(Packed, MemoryMarshal.Cast<byte, uint>(bytes.AsSpan()));
                break;
            case ("INDICES", 2, "NONE"):
                MeshoptIndices.DecodeSequence(Packed, MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan()));
                break;
            case ("INDICES", 4, "NONE"):
                MeshoptIndices.DecodeSequence(Packed, MemoryMarshal.Cast<byte, uint>(bytes.AsSpan()));
                break;
            default:
                throw new InvalidDataException("its mode is unknown, or does not suit its stride, count or filter");
        }

        return bytes;
    }
}
