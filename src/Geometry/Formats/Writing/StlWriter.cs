using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes binary STL.</summary>
internal static class StlWriter
{
    public static void Write(Mesh mesh, Stream stream, WorkContext context)
    {
        stream.Write(Encoding.ASCII.GetBytes("Written by CaLang".PadRight(80, '\0')));
        stream.Write(BitConverter.GetBytes(mesh.TriangleCount));
        Vector3[] positions = mesh.Offset == default ? mesh.Positions : WithOffset(mesh, context);
        RecordWriter.Write<Face>(
            stream, mesh.TriangleCount, context, (first, room) => MakeFaces(positions, mesh.Triangles.AsSpan(3 * first), room));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeFaces(Vector3[] positions, ReadOnlySpan<int> corners, Span<Face> faces)
    {
        for (int i = 0; i < faces.Length; i++)
        {
            Vector3 a = positions[corners[3 * i]], b = positions[corners[3 * i + 1]], c = positions[corners[3 * i + 2]];
            faces[i] = new Face(Vector3.Cross((b - a).UnitOr(default), (c - a).UnitOr(default)).UnitOr(default), a, b, c, Attributes: 0);
        }
    }

    private static Vector3[] WithOffset(Mesh mesh, WorkContext context)
    {
        var (x, y, z) = mesh.Offset;
        Vector3[] moved = Array.ConvertAll(mesh.Positions, at => new Vector3((float)(at.X + x), (float)(at.Y + y), (float)(at.Z + z)));
        if (new HashSet<Vector3>(moved).Count < new HashSet<Vector3>(mesh.Positions).Count)
            context.Warn("The model lies so far from its origin that STL merges some of its vertices. Other formats keep them apart.");
        return moved;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Face(Vector3 Normal, Vector3 A, Vector3 B, Vector3 C, ushort Attributes);
}
