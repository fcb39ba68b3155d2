using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Modes 1 and 2 of KHR_meshopt_compression: triangles, told by recent edges and vertices, and any other indices.</summary>
internal sealed class MeshoptIndices
{
    // In half a code. Other values count back through what is recent.
    private const int Fresh = 0, OneLess = 13, OneMore = 14, SpeltOut = 15;

    private readonly Recent<(uint, uint)> edges = new();
    private readonly Recent<uint> vertices = new();
    private uint next, last;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DecodeTriangles<T>(ReadOnlySpan<byte> packed, Span<T> indices) where T : IBinaryInteger<T>
    {
        const int TableLength = 16;
        var stream = new MeshoptStream(packed, header: 0xe1, tail: TableLength);
        var state = new MeshoptIndices();
        ReadOnlySpan<byte> codes = stream.Take(indices.Length / 3);
        for (int triangle = 0; triangle < codes.Length; triangle++)
        {
            int code = codes[triangle];
            (uint a, uint b, uint c) = code < 0xf0 ? state.OnEdge(code, ref stream) : state.Apart(code, packed[^TableLength..], ref stream);
            state.edges.Push((c, b));
            state.edges.Push((a, c));
            (indices[3 * triangle], indices[3 * triangle + 1], indices[3 * triangle + 2]) =
                (T.CreateTruncating(a), T.CreateTruncating(b), T.CreateTruncating(c));
        }

        stream.RequireEnd();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DecodeSequence<T>(ReadOnlySpan<byte> packed, Span<T> indices) where T : IBinaryInteger<T>
    {
        var stream = new MeshoptStream(packed, header: 0xd1, tail: 4);
        Span<uint> baselines = [0, 0];
        foreach (ref T index in indices)
        {
            uint code = stream.Number();
            index = T.CreateTruncating(baselines[(int)(code & 1)] += MeshoptStream.Signed(code >> 1));
        }

        stream.RequireEnd();
    }

    private (uint, uint, uint) OnEdge(int code, ref MeshoptStream stream)
    {
        ((uint a, uint b), int third) = (edges[code >> 4], code & 15);
        if (third is > Fresh and < OneLess)
            return (a, b, vertices[third]);
        uint c = third switch { OneLess => --last, OneMore => ++last, _ => Vertex(third, ref stream) };
        vertices.Push(c);
        return (a, b, c);
    }

    private (uint, uint, uint) Apart(int code, scoped ReadOnlySpan<byte> table, ref MeshoptStream stream)
    {
        int others = code < 0xfe ? table[code & 15] : stream.Byte();
        if (code >= 0xfe && others == 0)
            next = 0;
        (uint a, uint b, uint c) =
            (Vertex(code == 0xff ? SpeltOut : Fresh, ref stream), Vertex(others >> 4, ref stream), Vertex(others & 15, ref stream));
        edges.Push((b, a));
        vertices.Push(a);
        if (others >> 4 is Fresh or SpeltOut)
            vertices.Push(b);
        if ((others & 15) is Fresh or SpeltOut)
            vertices.Push(c);
        return (a, b, c);
    }

    private uint Vertex(int code, ref MeshoptStream stream) =>
        code switch { Fresh => next++, SpeltOut => last += MeshoptStream.Signed(stream.Number()), _ => vertices[code - 1] };

    /// <summary>The last 16 items, newest first.</summary>
    private sealed class Recent<T>
    {
        private readonly T[] items = new T[16];
        private long count;

        public T this[int age] => age < count ? items[(count - 1 - age) & 15] : throw new InvalidDataException("it refers to nothing");

        public void Push(T item) => items[count++ & 15] = item;
    }
}
