using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Texturing;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes binary PLY with sRGB vertex colours.</summary>
internal static class PlyWriter
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(Mesh mesh, Stream stream, CancellationToken cancellation)
    {
        var writer = new ChunkWriter(stream, cancellation);
        bool precise = mesh.Offset != default;
        writer.Text(Header(mesh, precise ? "double" : "float"));
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
        {
            Vector3 position = mesh.Positions[vertex];
            if (precise)
            {
                writer.Put(position.X + mesh.Offset.X);
                writer.Put(position.Y + mesh.Offset.Y);
                writer.Put(position.Z + mesh.Offset.Z);
            }
            else
            {
                writer.Put(position);
            }

            uint colour = Texel.Pack(mesh.Colours?[vertex] ?? Vector3.One);
            writer.Put((ushort)colour);
            writer.Put((byte)(colour >> 16));
        }

        int[] triangles = mesh.Triangles;
        for (int corner = 0; corner < triangles.Length; corner += 3)
        {
            writer.Put((byte)3);
            writer.Put(new Int3(triangles[corner], triangles[corner + 1], triangles[corner + 2]));
        }

        writer.Flush();
    }

    private static string Header(Mesh mesh, string number) => FormattableString.Invariant($"""
        ply
        format binary_little_endian 1.0
        comment Written by CaLang
        element vertex {mesh.Positions.Length}
        property {number} x
        property {number} y
        property {number} z
        property uchar red
        property uchar green
        property uchar blue
        element face {mesh.TriangleCount}
        property list uchar int vertex_indices
        end_header

        """);
}
