using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads Stanford PLY: faces or strips, with colours or UVs on vertices or on faces.</summary>
internal sealed class PlyReader(ModelFile file, PlyHeader header)
{
    private readonly MeshBuilder builder = new(file);
    private readonly List<double> indices = [], cornerUvs = [];
    private double[] item = [];
    private int vertexCount;
    private bool hasUvs, hasNormals;

    public static Mesh Read(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        ArraySegment<byte> content = PlyHeader.NeedsDecoding(bytes) ? TextFile.ToUtf8(bytes, file.Path) : bytes;
        var header = new PlyHeader(content, file.Path);
        if (!header.Elements.Exists(element => element is { Name: "face" or "tristrips", Count: > 0 }))
            throw file.Fault(MeshBuilder.NoFaces);
        ArraySegment<byte> body = content[header.Length..];
        if (header.Encoding == PlyEncoding.Text)
            body = TextFile.ToUtf8([.. body], file.Path);
        return new PlyReader(file, header).Read(new PlyValues(body, header, file.Path));
    }

    private Mesh Read(PlyValues values)
    {
        foreach (string texture in header.Textures)
            builder.Materials.Add(new Material(Path.GetFileNameWithoutExtension(texture)) { Texture = file.Texture(texture, file.Path) });
        foreach (PlyElement element in header.Elements.Where(element => element.Properties.Count > 0))
        {
            item = new double[element.Properties.Count];
            if (element.Name == "vertex" && vertexCount == 0)
                ReadVertices(element, ref values);
            else
                ReadFaces(element, ref values);
        }

        if (values.LongRow is { } row)
            file.Warn($"extra values are skipped. {row.Message}");
        if (values.HasMore())
            file.Warn("it holds more than its header declares, and the rest is left out. Are the counts and types there right?");
        return builder.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadVertices(PlyElement element, ref PlyValues values)
    {
        int x = element.Find("x"), y = element.Find("y"), z = element.Find("z"), nx = element.Find("nx"),
            ny = element.Find("ny"), nz = element.Find("nz");
        int u = element.Find("s", "u", "texture_u", "texture_s"), v = element.Find("t", "v", "texture_v", "texture_t");
        if ((x | y | z) < 0)
            throw file.Fault("its vertices have no x, y and z.");
        (vertexCount, hasUvs, hasNormals) = (element.Count, (u | v) >= 0, (nx | ny | nz) >= 0);
        ColourColumns? colour = ColourColumns.Of(element);
        for (int vertex = 0; vertex < element.Count; vertex++)
        {
            ReadItem(element, -1, -1, ref values);
            builder.AddPosition(item[x], item[y], item[z]);
            if (hasNormals)
                builder.Normals.Add(new Vector3((float)item[nx], (float)item[ny], (float)item[nz]));
            if (hasUvs)
                builder.Uvs.Add(new Vector2((float)item[u], 1 - (float)item[v]));
            if (colour is not null)
                builder.SetColour(colour.In(item));
        }
    }

    /// <summary>An element that is neither faces nor strips is read past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadFaces(PlyElement element, ref PlyValues values)
    {
        bool strips = element.Name == "tristrips";
        int indexList = strips || element.Name == "face" ? element.Find("vertex_indices", "vertex_index") : -1;
        if (indexList < 0 && element is { Name: "face", Count: > 0 } && !header.Elements.Exists(other => other.Name == "tristrips"))
            throw file.Fault("its faces have no list named 'vertex_indices'.");
        int uvList = element.Find("texcoord"), texture = element.Find("texnumber");
        ColourColumns? colour = ColourColumns.Of(element);
        for (int face = 0; face < element.Count; face++)
        {
            ReadItem(element, indexList, uvList, ref values);
            foreach (double index in indices)
            {
                if (!(index < vertexCount && index >= (strips ? -1 : 0) && double.IsInteger(index)))
                    throw values.Fault(
                        FormattableString.Invariant($"face {face} uses vertex {index}, but {vertexCount} come before it, counted from 0."));
            }

            if (strips)
                AddStrips();
            else if (indexList >= 0)
                AddFace(colour?.In(item),
                    texture >= 0 && item[texture] >= 0 && item[texture] < builder.Materials.Count ? (int)item[texture] : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFace(Vector3? colour, int material)
    {
        for (int corner = 0; corner < indices.Count; corner++)
        {
            int vertex = (int)indices[corner], uv = hasUvs ? vertex : MeshBuilder.None;
            if (cornerUvs.Count == 2 * indices.Count)
            {
                uv = builder.Uvs.Count;
                builder.Uvs.Add(new Vector2((float)cornerUvs[2 * corner], 1 - (float)cornerUvs[2 * corner + 1]));
            }

            builder.AddCorner(colour is { } own ? builder.CopyPosition(vertex, own) : vertex, uv, hasNormals ? vertex : MeshBuilder.None);
        }

        builder.EndFace(material);
    }

    // −1 starts a new strip, and every second triangle of a strip runs backwards.
    private void AddStrips()
    {
        for (int last = 0, length = 0; last < indices.Count; last++)
        {
            length = indices[last] < 0 ? 0 : length + 1;
            if (length < 3)
                continue;
            foreach (int back in (ReadOnlySpan<int>)[1 + length % 2, 2 - length % 2, 0])
            {
                int vertex = (int)indices[last - back];
                builder.AddCorner(vertex, hasUvs ? vertex : MeshBuilder.None, hasNormals ? vertex : MeshBuilder.None);
            }

            builder.EndFace();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadItem(PlyElement element, int indexList, int uvList, ref PlyValues values)
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        indices.Clear();
        cornerUvs.Clear();
        for (int column = 0; column < item.Length; column++)
        {
            PlyProperty property = element.Properties[column];
            item[column] = values.Next(property.CountType ?? property.Type);
            List<double>? list = column == indexList ? indices : column == uvList ? cornerUvs : null;
            for (long entry = 0; property.CountType is not null && entry < item[column]; entry++)
            {
                double value = values.Next(property.Type);
                list?.Add(value);
            }
        }

        values.EndItem();
    }

    private sealed record ColourColumns(int Red, int Green, int Blue, float Full)
    {
        public static ColourColumns? Of(PlyElement element)
        {
            int red = element.Find("red", "diffuse_red", "r"), green = element.Find("green", "diffuse_green", "g"),
                blue = element.Find("blue", "diffuse_blue", "b");
            return (red | green | blue) < 0 ? null : new ColourColumns(red, green, blue, element.Properties[red].Type switch
            {
                TypeCode.Single or TypeCode.Double => 1,
                TypeCode.UInt16 => ushort.MaxValue,
                _ => byte.MaxValue,
            });
        }

        public Vector3 In(double[] item) => new Vector3((float)item[Red], (float)item[Green], (float)item[Blue]) / Full;
    }
}
