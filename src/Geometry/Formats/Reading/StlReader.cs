using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads STL, binary or text. Its normals are ignored, since many exporters get them wrong.</summary>
internal static class StlReader
{
    private const int HeaderBytes = 84, TriangleBytes = 50;

    public static Mesh Read(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        long count = bytes.Length < HeaderBytes ? -1 : BitConverter.ToUInt32(bytes, HeaderBytes - 4),
            expected = HeaderBytes + count * TriangleBytes;
        var builder = new MeshBuilder(file);

        // Binary headers often start with "solid" too, so the length decides first.
        bool isText = (count < 0 || bytes.Length != expected) && IsText(bytes);
        if (!isText && count >= 0 && bytes.Length >= expected + TriangleBytes && bytes.AsSpan((int)expected).ContainsAnyExcept((byte)0))
            file.Warn($"its header counts {count} triangles, and the {bytes.Length - expected} bytes after those are left out.");
        if (isText)
            ReadText(new TextScanner(TextFile.ToUtf8(bytes, file.Path), file.Path), builder, file);
        else if (count < 0 || bytes.Length < expected)
            throw file.Fault(
                count < 0 ? "this is not an STL file." : $"the file is cut short, or is not STL: its header promises {count} triangles.");
        else
            ReadBinary(bytes.AsSpan(HeaderBytes, (int)expected - HeaderBytes), builder, file.Context.Cancellation);
        return builder.Build();
    }

    // Without its zeros, UTF-16 reads as ASCII.
    private static bool IsText(byte[] bytes) =>
        Encoding.ASCII.GetString([.. bytes.Take(4096).Where(letter => letter != 0)]) is var start
        && (start.Contains("vertex", StringComparison.OrdinalIgnoreCase) || start.Contains("endsolid", StringComparison.OrdinalIgnoreCase));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadBinary(ReadOnlySpan<byte> triangles, MeshBuilder builder, CancellationToken cancellation)
    {
        for (; !triangles.IsEmpty; triangles = triangles[TriangleBytes..])
        {
            cancellation.ThrowIfCancellationRequested();
            for (int corner = 1; corner <= 3; corner++)
            {
                Vector3 position = MemoryMarshal.Read<Vector3>(triangles[(12 * corner)..]);
                builder.AddCorner(builder.PositionCount);
                builder.AddPosition(position.X, position.Y, position.Z);
            }

            builder.EndFace();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadText(TextScanner text, MeshBuilder builder, ModelFile file)
    {
        (int corners, bool ended) = (0, false);
        for (ReadOnlySpan<byte> word; !(word = text.WordOnAnyLine()).IsEmpty;)
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            if (Ascii.EqualsIgnoreCase(word, "vertex"u8))
            {
                builder.AddCorner(builder.PositionCount);
                builder.AddPosition(text.Number("a vertex's x"), text.Number("a vertex's y"), text.Number("a vertex's z"));
                (corners, ended) = (corners + 1, false);
            }
            else if (Ascii.EqualsIgnoreCase(word, "endloop"u8) || (corners > 0 && Ascii.EqualsIgnoreCase(word, "endfacet"u8)))
            {
                if (corners is 1 or 2)
                    throw text.Fault("a facet has fewer than three vertices.");
                builder.EndFace();
                corners = 0;
            }
            else if (Ascii.EqualsIgnoreCase(word, "solid"u8) || Ascii.EqualsIgnoreCase(word, "endsolid"u8))
            {
                ended = word.Length > "solid".Length;
                text.SkipLine();
            }
        }

        if (corners > 0)
            throw text.Fault("the file is cut short in the middle of a facet.");
        if (!ended)
            file.Warn("it does not end with 'endsolid', so it may be cut short.");
    }
}
