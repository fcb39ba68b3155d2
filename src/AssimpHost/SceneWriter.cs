using System.Globalization;
using System.Runtime.InteropServices;
using Assimp;

namespace CaLang.AssimpHost;

/// <summary>Writes materials, meshes and then nodes, each list after its count and each array after its length in bytes.</summary>
internal sealed class SceneWriter(Scene scene, BinaryWriter output)
{
    public void Write()
    {
        output.Write(scene.MaterialCount);
        scene.Materials.ForEach(WriteMaterial);
        output.Write(scene.MeshCount);
        scene.Meshes.ForEach(WriteMesh);

        List<(Node Node, int Parent)> nodes = scene.RootNode is null ? [] : [(scene.RootNode, -1)];
        for (int index = 0; index < nodes.Count; index++)
            nodes.AddRange(nodes[index].Node.Children.Select(child => (child, index)));
        output.Write(nodes.Count);
        foreach ((Node node, int parent) in nodes)
        {
            // Assimp multiplies columns, and .NET rows.
            Matrix4x4 transform = node.Transform;
            transform.Transpose();
            output.Write(parent);
            WriteArray([transform]);
            WriteArray(node.MeshIndices);
        }
    }

    private void WriteMaterial(Material material)
    {
        // Assimp invents a grey material for meshes that have none.
        bool invented = material.Name is "DefaultMaterial" or "%%%DEFAULT";
        Color4D colour = material.HasColorDiffuse && !invented ? material.ColorDiffuse : new Color4D(1);
        string texture = material.HasTextureDiffuse ? material.TextureDiffuse.FilePath ?? "" : "";
        output.Write(invented ? "" : material.Name ?? "");
        WriteArray([new Vector3D(colour.R, colour.G, colour.B)]);
        output.Write(texture);

        // An embedded texture is named by its number. It is either a whole image file or, with a width, bare texels.
        EmbeddedTexture? embedded = texture is ['*', .. string number] && int.TryParse(number, CultureInfo.InvariantCulture, out int index)
            ? scene.Textures.ElementAtOrDefault(index)
            : null;
        output.Write(embedded is { IsCompressed: false } ? embedded.Width : 0);
        WriteArray(embedded is { IsCompressed: false }
            ? embedded.NonCompressedData.SelectMany(texel => new[] { texel.R, texel.G, texel.B, texel.A })
            : embedded?.CompressedData ?? []);
    }

    private void WriteMesh(Mesh mesh)
    {
        Material material = scene.Materials[mesh.MaterialIndex];
        int channel = material.HasTextureDiffuse && mesh.HasTextureCoords(material.TextureDiffuse.UVIndex)
            ? material.TextureDiffuse.UVIndex
            : 0;
        WriteArray(mesh.Vertices);
        WriteArray(mesh.Faces.SelectMany(face => face.Indices));
        output.Write(mesh.MaterialIndex);
        WriteArray(mesh.Faces.Select(face => face.IndexCount));
        WriteArray(mesh.Normals);
        WriteArray(mesh.TextureCoordinateChannels[channel].Select(uv => new Vector2D(uv.X, 1 - uv.Y)));
        WriteArray(mesh.VertexColorChannels[0].Select(colour => new Vector3D(colour.R, colour.G, colour.B)));
    }

    private void WriteArray<T>(IEnumerable<T> values) where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<T>([.. values]);
        output.Write(bytes.Length);
        output.Write(bytes);
    }
}
