using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads Wavefront OBJ. Lines, points and curves are only named, among the scene's losses.</summary>
internal sealed class ObjReader(ModelFile file, MeshBuilder builder)
{
    private readonly ObjPolypaint polypaint = new(file, builder);
    private readonly List<string> libraries = [];
    private readonly OrderedDictionary<string, int> materialIndices = [];
    private readonly SortedSet<string> losses = new(StringComparer.Ordinal);
    private int material = -1;
    private string objectName = "";
    private bool smooths;

    // A face may use a vertex that comes later, so the highest one is checked at the end.
    private (int Index, int Position) highestVertex = (-1, 0);

    private string FileName => Path.GetFileNameWithoutExtension(file.Path);

    public static (Mesh Mesh, Func<Scene> Scene) Read(ModelFile file) =>
        new ObjReader(file, new MeshBuilder(file)).Read(new TextScanner(file.ReadText(), file.Path));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Mesh, Func<Scene>) Read(TextScanner text)
    {
        for (; !text.AtEnd; text.SkipLine())
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> keyword = text.Word();
            if (keyword is [(byte)'v' or (byte)'V'])
                ReadVertex(ref text);
            else if (keyword.IsEmpty)
                polypaint.Read(ref text);
            else if (keyword is [(byte)'f' or (byte)'F'] or [(byte)'f', (byte)'o'])
                ReadFace(ref text);
            else if (System.Text.Ascii.EqualsIgnoreCase(keyword, "vt"u8))
                builder.Uvs.Add(new Vector2(Lenient(ref text), 1 - Lenient(ref text)));
            else if (System.Text.Ascii.EqualsIgnoreCase(keyword, "vn"u8))
                builder.Normals.Add(new Vector3(Lenient(ref text), Lenient(ref text), Lenient(ref text)));
            else if (System.Text.Ascii.EqualsIgnoreCase(keyword, "usemtl"u8))
                material = MaterialIndex(text.Rest());
            else if (System.Text.Ascii.EqualsIgnoreCase(keyword, "mtllib"u8))
                libraries.Add(text.Rest());
            else if (keyword is [byte letter])
                ReadLetter(char.ToLowerInvariant((char)letter), ref text);
            else if (keyword.SequenceEqual("curv"u8) || keyword.SequenceEqual("surf"u8))
                losses.Add("the curves and curved surfaces");
        }

        text.Position = highestVertex.Position;
        if (highestVertex.Index >= builder.PositionCount)
            throw text.Fault($"a face uses vertex {highestVertex.Index + 1}, but the file has only {builder.PositionCount}.");

        // What a material means can depend on its faces, so those come first.
        polypaint.EndBlock();
        builder.Materials.AddRange(materialIndices.Keys.Select(name => new Material(name)));
        Mesh mesh = builder.Build();
        List<MtlMaterial> materials = MtlReader.Resolve(file, libraries, materialIndices.Keys, mesh, losses);
        mesh = mesh with { Materials = [.. materials.Select(found => found.Material.ForCells)] };
        WarnOfMissingParts(mesh);
        if (smooths && mesh.Normals is null)
            losses.Add("the smoothing groups");
        return ObjScene.Of(mesh, materials, FileName, losses);
    }

    private void ReadLetter(char keyword, ref TextScanner text)
    {
        if (keyword == 'o')
            StartObject(objectName = text.Rest());
        else if (keyword == 'g')
            StartObject(ObjScene.NameOf(objectName, text.Rest()));
        else if (keyword == 's')
            smooths |= text.Rest() is not ("off" or "0" or "");
        else if (keyword is 'l' or 'p')
            losses.Add(keyword == 'l' ? "the lines" : "the points");
    }

    private void StartObject(string name) => builder.StartObject(name == "" ? FileName : name);

    // Exporters write NaN for the UVs and normals of collapsed faces, in many spellings.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Lenient(ref TextScanner text) => TextScanner.TryParse(text.Word(), out double value) ? (float)value : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadVertex(ref TextScanner text)
    {
        polypaint.EndBlock();
        builder.AddPosition(text.Number("a vertex's x"), text.Number("a vertex's y"), text.Number("a vertex's z"));
        if (text.TryNumber(out double red) && text.TryNumber(out double green) && text.TryNumber(out double blue))
            builder.SetColour(new Vector3((float)red, (float)green, (float)blue));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadFace(ref TextScanner text)
    {
        for (ReadOnlySpan<byte> word; !(word = text.Word()).IsEmpty;)
        {
            ReadOnlySpan<byte> rest = word;
            int? position = Index(ref rest, builder.PositionCount), uv = Index(ref rest, builder.Uvs.Count),
                normal = Index(ref rest, builder.Normals.Count);
            if (position is null || !rest.IsEmpty)
                throw text.Fault($"{TextScanner.Quote(word)} is not a corner of a face, which is written like 7, 7/2 or 7/2/5.");
            if (position < 0)
                throw text.Fault($"{TextScanner.Quote(word)} is no vertex: they count from 1, and {builder.PositionCount} came before.");
            if (position > highestVertex.Index)
                highestVertex = (position.Value, text.Position);
            builder.AddCorner(position.Value, uv ?? MeshBuilder.None, normal ?? MeshBuilder.None);
        }

        builder.EndFace(material < 0 ? material = MaterialIndex("") : material);
    }

    /// <summary>Takes a number and the slash after it. Negative numbers count back from the last item so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int? Index(ref ReadOnlySpan<byte> corner, int count)
    {
        bool given = Utf8Parser.TryParse(corner, out int number, out int length);
        if (length < corner.Length && corner[length] != '/')
            return null;
        corner = corner[Math.Min(length + 1, corner.Length)..];
        return !given ? null : number < 0 ? count + number : number - 1;
    }

    private int MaterialIndex(string name) =>
        materialIndices.TryAdd(name, materialIndices.Count) ? materialIndices.Count - 1 : materialIndices[name];

    private void WarnOfMissingParts(Mesh mesh)
    {
        var missing = new List<string>();
        if (libraries.Count == 0 && mesh.Colours is null && materialIndices.Keys.All(name => name == ""))
            missing.Add("no MTL file (so it is white)");
        if (mesh.Uvs is null)
            missing.Add(mesh.Materials.Any(used => used.Texture is not null) ? "no UVs (so its textures are left out)" : "no UVs");
        if (mesh.Normals is null)
            missing.Add("no normals (they are worked out)");
        if (missing.Count > 0)
            file.Warn($"the model has {string.Join(", ", missing)}.");
    }
}
