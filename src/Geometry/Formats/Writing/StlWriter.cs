using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes binary STL.</summary>
internal static class StlWriter
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(Mesh mesh, Stream stream, WorkContext context)
    {
        var writer = new ChunkWriter(stream, context.Cancellation);
        writer.Text("Written by CaLang".PadRight(80, '\0'));
        writer.Put(mesh.TriangleCount);
        Vector3[] positions = mesh.Offset == default ? mesh.Positions : WithOffset(mesh, context);
        for (int corner = 0; corner < mesh.Triangles.Length; corner += 3)
        {
            Vector3 a = positions[mesh.Triangles[corner]], b = positions[mesh.Triangles[corner + 1]];
            Vector3 c = positions[mesh.Triangles[corner + 2]];
            writer.Put(Vector3.Cross((b - a).UnitOr(default), (c - a).UnitOr(default)).UnitOr(default));
            writer.Put(a);
            writer.Put(b);
            writer.Put(c);
            writer.Put((ushort)0);
        }

        writer.Flush();
    }

    private static Vector3[] WithOffset(Mesh mesh, WorkContext context)
    {
        var (x, y, z) = mesh.Offset;
        Vector3[] moved = Array.ConvertAll(mesh.Positions, at => new Vector3((float)(at.X + x), (float)(at.Y + y), (float)(at.Z + z)));
        if (new HashSet<Vector3>(moved).Count < new HashSet<Vector3>(mesh.Positions).Count)
            context.Warn("The model lies so far from its origin that STL merges some of its vertices. Other formats keep them apart.");
        return moved;
    }
}
