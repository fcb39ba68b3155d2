using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads Geomview's Object File Format as text, with any normals, colours and UVs of vertices, and colours of faces.</summary>
internal sealed partial class OffReader(ModelFile file)
{
    // The cells of a file with no colours are promised to be this.
    private static readonly Material Grey = new("") { Colour = new Vector3(0.6f) };

    private readonly MeshBuilder builder = new(file);
    private readonly List<float> numbers = [];
    private bool hasUvs, hasColours, hasNormals, hasWeights;

    public static Mesh Read(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        if (bytes.AsSpan(0, Math.Min(bytes.Length, 20)).IndexOf("OFF BINARY"u8) >= 0)
            throw file.Fault("this OFF file is binary, and only text is read. Export it again as text, or as PLY.");
        return new OffReader(file).Read(new TextScanner(TextFile.ToUtf8(bytes, file.Path), file.Path));
    }

    private static int Whole(ref TextScanner text, ReadOnlySpan<byte> word, string what, int end = int.MaxValue) =>
        text.NumberIn(word, what) is var number && number >= 0 && number < end && number == (int)number
            ? (int)number
            : throw text.Fault($"{what} must be a whole number from 0 to {end - 1}, not {TextScanner.Quote(word)}.");

    private Span<float> RestOfLine(ref TextScanner text)
    {
        numbers.Clear();
        for (ReadOnlySpan<byte> word; !(word = text.Word()).IsEmpty;)
            numbers.Add((float)text.NumberIn(word, "each value"));
        return CollectionsMarshal.AsSpan(numbers);
    }

    // The keyword is optional, and some data sets glue the first count to it.
    [GeneratedRegex("^(ST)?(C)?(N)?(C)?(4)?(n)?(?i:OFF)", RegexOptions.CultureInvariant)]
    private static partial Regex Keyword();

    private Mesh Read(TextScanner text)
    {
        ReadOnlySpan<byte> word = text.WordOnAnyLine();
        if (Keyword().Match(Encoding.UTF8.GetString(word)) is { Success: true, Groups: var parts } keyword)
        {
            (hasUvs, hasColours, hasNormals, hasWeights) =
                (parts[1].Success, parts[2].Success || parts[4].Success, parts[3].Success, parts[5].Success);
            if (parts[6].Success && Whole(ref text, text.WordOnAnyLine(), "the count of dimensions") != 3)
                throw text.Fault("only models in three dimensions are read.");
            word = word.Length > keyword.Length ? word[keyword.Length..] : text.WordOnAnyLine();
        }

        int vertices = Whole(ref text, word, "the count of vertices"), faces = Whole(ref text, text.WordOnAnyLine(), "the count of faces");
        for (int vertex = 0; vertex < vertices; vertex++)
            ReadVertex(ref text, NextLine(ref text, vertex, vertices, "vertices"));
        for (int face = 0; face < faces; face++)
            ReadFace(ref text, NextLine(ref text, face, faces, "faces"), vertices);
        if (!text.WordOnAnyLine().IsEmpty)
            file.Warn($"the header counts {faces} faces, and what follows those is left out.");
        Mesh mesh = builder.Build();
        return mesh.Colours is null ? mesh with { Materials = [Grey] } : mesh;
    }

    private ReadOnlySpan<byte> NextLine(scoped ref TextScanner text, int done, int count, string what)
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        text.SkipLine();
        return text.WordOnAnyLine() is { IsEmpty: false } word
            ? word
            : throw file.Fault($"the file is cut short: it has {done} of its {count} {what}.");
    }

    private void ReadVertex(ref TextScanner text, ReadOnlySpan<byte> first)
    {
        (double x, double y, double z) = (text.NumberIn(first, "a vertex's x"), text.Number("a vertex's y"), text.Number("a vertex's z"));
        double weight = hasWeights ? text.Number("a vertex's w") : 1;
        builder.AddPosition(x / weight, y / weight, z / weight);

        Span<float> rest = RestOfLine(ref text);
        (int normals, int uvs) = (hasNormals ? 3 : 0, hasUvs ? 2 : 0);
        if (rest.Length < normals + uvs)
            throw text.Fault("a vertex lacks the normal or the UV that the header promises.");
        if (hasNormals)
            builder.Normals.Add(new Vector3(rest));
        if (hasUvs)
            builder.Uvs.Add(new Vector2(rest[^2], 1 - rest[^1]));
        if (!hasColours && rest.Length > normals + uvs)
            file.Warn("vertices have more numbers than the header says, and those are left out. Colours need the header COFF.");
        else if (ColourOf(rest[normals..^uvs]) is { } colour)
            builder.SetColour(colour);
    }

    private void ReadFace(ref TextScanner text, ReadOnlySpan<byte> first, int vertices)
    {
        var corners = new List<int>();
        for (int count = Whole(ref text, first, "a face's count of corners"); corners.Count < count;)
            corners.Add(Whole(ref text, text.Word(), "a face's vertex", vertices));
        Vector3? colour = ColourOf(RestOfLine(ref text));
        foreach (int vertex in corners)
        {
            builder.AddCorner(
                colour is null ? vertex : builder.CopyPosition(vertex, colour.Value), hasUvs ? vertex : MeshBuilder.None,
                hasNormals ? vertex : MeshBuilder.None);
        }

        builder.EndFace();
    }

    private Vector3? ColourOf(ReadOnlySpan<float> parts)
    {
        if (parts.Length is 3 or 4)
            return new Vector3(parts);
        if (!parts.IsEmpty)
            file.Warn("colours that are not three or four numbers, such as places in a palette, are left out.");
        return null;
    }
}
