using Assimp;

namespace CaLang.AssimpHost;

/// <summary>Writes materials, images, meshes, nodes and what is left out, each list after its count.</summary>
internal sealed class SceneWriter(Scene scene, BinaryWriter output)
{
    public void Write()
    {
        new MaterialWriter(scene, output).Write();
        output.Write(scene.MeshCount);
        scene.Meshes.ForEach(WriteMesh);
        WriteNodes();

        (bool Present, string What)[] parts =
        [
            (scene.Meshes.Exists(mesh => mesh.HasBones), "the skin"),
            (scene.Meshes.Exists(mesh => mesh.HasMeshAnimationAttachments), "the blend shapes"),
            (scene.Meshes.Exists(mesh => mesh.Faces.Exists(face => face.IndexCount == 1)), "the points"),
            (scene.Meshes.Exists(mesh => mesh.Faces.Exists(face => face.IndexCount == 2)), "the lines"),
            (scene.HasAnimations, "the animations"),
            (scene.HasCameras, "the cameras"),
            (scene.HasLights, "the lights"),
        ];
        output.Write(parts.Count(part => part.Present));
        foreach ((_, string what) in parts.Where(part => part.Present))
            output.Write(what);
    }

    private void WriteMesh(Mesh mesh)
    {
        output.Write(mesh.Name ?? "");
        output.Write(mesh.MaterialIndex);
        output.WriteArray(mesh.Vertices);
        output.WriteArray(mesh.Faces.SelectMany(face => face.Indices));
        output.WriteArray(mesh.Faces.Select(face => face.IndexCount));
        output.WriteArray(mesh.Normals);
        output.WriteArray(mesh.Tangents);
        output.WriteArray(mesh.BiTangents);
        output.Write(mesh.TextureCoordinateChannels.Length);
        foreach (List<Vector3D> uvs in mesh.TextureCoordinateChannels)
            output.WriteArray(uvs.Select(uv => new Vector2D(uv.X, 1 - uv.Y)));
        output.Write(mesh.VertexColorChannels.Length);
        foreach (List<Color4D> colours in mesh.VertexColorChannels)
            output.WriteArray(colours);
    }

    private void WriteNodes()
    {
        List<(Node Node, int Parent)> nodes = scene.RootNode is null ? [] : [(scene.RootNode, -1)];
        for (int index = 0; index < nodes.Count; index++)
            nodes.AddRange(nodes[index].Node.Children.Select(child => (child, index)));
        output.Write(nodes.Count);
        foreach ((Node node, int parent) in nodes)
        {
            // Assimp multiplies columns, and .NET rows.
            Matrix4x4 transform = node.Transform;
            transform.Transpose();
            output.Write(node.Name ?? "");
            output.Write(parent);
            output.WriteArray([transform]);
            output.WriteArray(node.MeshIndices);
        }
    }
}
