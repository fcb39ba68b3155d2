using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes binary PLY with sRGB vertex colours.</summary>
internal static class PlyWriter
{
    public static void Write(Mesh mesh, Stream stream, WorkContext context)
    {
        bool precise = mesh.Offset != default;
        stream.Write(Encoding.ASCII.GetBytes(Header(mesh, precise ? "double" : "float")));
        if (precise)
            RecordWriter.Write<Vertex<double>>(stream, mesh.Positions.Length, context, (first, room) => MakeVertices(mesh, first, room));
        else
            RecordWriter.Write<Vertex<float>>(stream, mesh.Positions.Length, context, (first, room) => MakeVertices(mesh, first, room));
        RecordWriter.Write<Face>(stream, mesh.TriangleCount, context, (first, room) => MakeFaces(mesh, first, room));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeVertices<T>(Mesh mesh, int first, Span<Vertex<T>> vertices) where T : INumber<T>
    {
        var (x, y, z) = mesh.Offset;
        for (int i = 0; i < vertices.Length; i++)
        {
            Vector3 at = mesh.Positions[first + i];
            uint colour = Texel.Pack(mesh.Colours?[first + i] ?? Vector3.One);
            vertices[i] = new Vertex<T>(
                T.CreateTruncating(at.X + x), T.CreateTruncating(at.Y + y), T.CreateTruncating(at.Z + z),
                (ushort)colour, (byte)(colour >> 16));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeFaces(Mesh mesh, int first, Span<Face> faces)
    {
        ReadOnlySpan<int> corners = mesh.Triangles.AsSpan(3 * first, 3 * faces.Length);
        for (int i = 0; i < faces.Length; i++)
            faces[i] = new Face(3, corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]);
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

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Vertex<T>(T X, T Y, T Z, ushort RedAndGreen, byte Blue);

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Face(byte Corners, int A, int B, int C);
}
