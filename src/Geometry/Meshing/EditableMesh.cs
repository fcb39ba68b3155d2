using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>A vertex of an <see cref="EditableMesh"/>, with all that it stands for.</summary>
internal struct EditableVertex
{
    public Vector3 Position;

    /// <summary>A half-edge that starts here, or <see cref="None"/> once the vertex is gone.</summary>
    public int Leaving;

    public Quadric Quadric;

    /// <summary>The mean over the surface that has merged into this vertex.</summary>
    public Vector3 Colour;

    /// <summary>The last pass that moved it.</summary>
    public int Pass;

    /// <summary>The vertex of the full mesh that it started as, or <see cref="None"/> if a cut made it.</summary>
    public int Origin;

    /// <summary>Its collapses up to this cost were refused, and nothing beside it has changed since.</summary>
    public float Refused;
}

/// <summary>A closed, manifold mesh with the edits that keep it so. Edits leave gaps, which <see cref="Compact"/> closes.</summary>
internal sealed class EditableMesh
{
    private readonly int[] firstLeaving;

    // By origin: the vertex that each was merged into, or itself.
    private readonly int[] mergedInto;
    private EditableVertex[] vertices;
    private int[] starts, twins;
    private int[] newVertex, newTriangle = [];

    public EditableMesh(Mesh mesh, WorkContext context)
    {
        starts = LargeArray.Of<int>(mesh.Triangles.Length);
        mesh.Triangles.CopyTo(starts, 0);
        (twins, firstLeaving) = Connect(mesh, context);
        (VertexSlots, TriangleSlots, newVertex) = (mesh.Positions.Length, mesh.TriangleCount, firstLeaving);
        (vertices, mergedInto) = (LargeArray.Of<EditableVertex>(VertexSlots), LargeArray.Of<int>(VertexSlots));
        context.ForRuns(VertexSlots, (first, end) => StartVertices(mesh, first, end));
    }

    public EditableVertex[] Vertices => vertices;

    public int VertexSlots { get; private set; }

    public int TriangleSlots { get; private set; }

    public int Start(int edge) => starts[edge];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int edge) => starts[Next(edge)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 PositionAt(int edge) => vertices[starts[edge]].Position;

    public int Twin(int edge) => twins[edge];

    /// <summary>The next half-edge anticlockwise that leaves the same vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int edge) => twins[Previous(edge)];

    /// <summary>The half-edge from one vertex to another, or <see cref="None"/>.</summary>
    public int Find(int from, int to)
    {
        int first = vertices[from].Leaving, edge = first;
        while (edge != None && End(edge) != to)
            edge = Turn(edge) == first ? None : Turn(edge);
        return edge;
    }

    /// <summary>Merges an edge's end into its start. The two must share no neighbours but the two beside the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collapse(int edge)
    {
        int twin = twins[edge], kept = starts[edge], lost = starts[twin];
        for (int around = Turn(twin); around != twin; around = Turn(around))
            starts[around] = kept;
        vertices[kept].Leaving = Turn(edge);
        vertices[lost].Leaving = None;
        if (vertices[lost].Origin != None && vertices[kept].Origin != None)
            mergedInto[vertices[lost].Origin] = vertices[kept].Origin;
        else
            vertices[kept].Origin = Math.Max(vertices[kept].Origin, vertices[lost].Origin);
        CloseOver(edge);
        CloseOver(twin);
    }

    /// <summary>Removes a vertex of three triangles and its three neighbours, which must be all there is of a part.</summary>
    public void RemoveTetrahedron(int vertex)
    {
        int edge = vertices[vertex].Leaving;
        Span<int> faces = [edge, twins[edge], twins[Next(edge)], twins[Previous(edge)]];
        foreach (int face in faces)
            vertices[starts[face]].Leaving = vertices[starts[Previous(face)]].Leaving = None;
        foreach (int face in faces)
            starts[face / 3 * 3] = None;
    }

    /// <summary>
    /// Cuts along a loop of three half-edges that is no triangle, and caps both sides. That breaks a handle, plugs a
    /// tunnel or frees a part, none of which collapses alone can do.
    /// </summary>
    public void Cut(ReadOnlySpan<int> loop)
    {
        Span<int> outer = [twins[loop[0]], twins[loop[1]], twins[loop[2]]];
        int innerCap = AddTriangle(), outerCap = AddTriangle();
        for (int side = 0; side < 3; side++)
        {
            int vertex = starts[loop[side]], copy = FreeVertexNear(vertex);
            vertices[copy] = vertices[vertex] with { Leaving = loop[side], Origin = None };
            vertices[vertex].Leaving = outerCap + side;
            for (int edge = loop[side]; edge != outer[(side + 2) % 3]; edge = Turn(edge))
                starts[edge] = copy;
            starts[outerCap + side] = vertex;
            starts[innerCap + (3 - side) % 3] = copy;
        }

        for (int side = 0; side < 3; side++)
        {
            Join(outerCap + side, outer[side]);
            Join(innerCap + 2 - side, loop[side]);
        }

        for (int side = 0; side < 3; side++)
        {
            DrawIn(starts[outerCap + side]);
            DrawIn(starts[innerCap + side]);
        }
    }

    /// <summary>Moves a vertex a little towards its neighbours, and so away from any other in the same place.</summary>
    public void DrawIn(int vertex)
    {
        ref EditableVertex moved = ref vertices[vertex];
        Vector3 pull = default;
        int edge = moved.Leaving;
        do
            pull += vertices[End(edge)].Position - moved.Position;
        while ((edge = Turn(edge)) != moved.Leaving);
        Vector3 step = pull.UnitOr(Vector3.UnitY) * 0.03f;
        moved.Position += step;
        moved.Quadric.MoveVertex(step);
    }

    /// <summary>Closes the gaps, keeping the order.</summary>
    public void Compact(WorkContext context)
    {
        if (newTriangle.Length < TriangleSlots)
            newTriangle = LargeArray.Of<int>(starts.Length / 3);
        if (newVertex.Length < VertexSlots)
            newVertex = new int[vertices.Length];
        (int vertexCount, int triangleCount) = Renumber();
        context.For(2, part => (part == 0 ? (Action)MoveVertices : MoveTriangles)());
        (VertexSlots, TriangleSlots) = (vertexCount, triangleCount);
    }

    /// <summary>For each vertex of the full mesh, the one that now stands for it; <see cref="None"/> if its part was removed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Heirs()
    {
        int[] heirs = LargeArray.Of<int>(mergedInto.Length);
        Array.Fill(heirs, None);
        for (int vertex = 0; vertex < VertexSlots; vertex++)
        {
            if (vertices[vertex].Origin != None)
                heirs[vertices[vertex].Origin] = vertex;
        }

        for (int origin = 0; origin < heirs.Length; origin++)
        {
            int last = origin;
            while (mergedInto[last] != last)
                last = mergedInto[last];
            (heirs[origin], mergedInto[origin]) = (heirs[last], last);
        }

        return heirs;
    }

    /// <summary>The mesh as it was at the last <see cref="Compact"/>.</summary>
    public Mesh ToMesh()
    {
        var mesh = new Mesh
        {
            Positions = new Vector3[VertexSlots],
            Colours = new Vector3[VertexSlots],
            Triangles = starts[..(TriangleSlots * 3)],
        };
        for (int vertex = 0; vertex < VertexSlots; vertex++)
            (mesh.Positions[vertex], mesh.Colours[vertex]) = (vertices[vertex].Position, vertices[vertex].Colour);
        return mesh;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartVertices(Mesh mesh, int first, int end)
    {
        Vector3[] positions = mesh.Positions;
        for (int vertex = first; vertex < end; vertex++)
        {
            var started = new EditableVertex
            {
                Position = positions[vertex],
                Leaving = firstLeaving[vertex],
                Colour = mesh.Colours![vertex],
                Origin = mergedInto[vertex] = vertex,
                Refused = float.NegativeInfinity,
            };
            int edge = started.Leaving;
            do
                started.Quadric.AddTriangle(Vectors.AreaNormal(started.Position, positions[End(edge)], positions[starts[Previous(edge)]]));
            while ((edge = Turn(edge)) != started.Leaving);
            vertices[vertex] = started;
        }
    }

    /// <summary>Removes the triangle of a collapsed half-edge, and joins its two other sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseOver(int edge)
    {
        int fromWing = twins[Next(edge)];
        Join(fromWing, Turn(edge));
        vertices[starts[fromWing]].Leaving = fromWing;
        starts[(uint)edge / 3 * 3] = None;
    }

    private void Join(int edge, int twin) => (twins[edge], twins[twin]) = (twin, edge);

    private int AddTriangle()
    {
        if (TriangleSlots * 3 == starts.Length)
        {
            Array.Resize(ref starts, (TriangleSlots + TriangleSlots / 8 + 1) * 3);
            Array.Resize(ref twins, starts.Length);
        }

        return TriangleSlots++ * 3;
    }

    // Neighbours in space should stay neighbours in the array, since that is how work is shared out.
    private int FreeVertexNear(int vertex)
    {
        for (int slot = vertex; slot < Math.Min(VertexSlots, vertex + 256); slot++)
        {
            if (vertices[slot].Leaving == None)
                return slot;
        }

        if (VertexSlots == vertices.Length)
            Array.Resize(ref vertices, VertexSlots + VertexSlots / 8 + 1);
        return VertexSlots++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Vertices, int Triangles) Renumber()
    {
        int vertexCount = 0, triangleCount = 0;
        for (int vertex = 0; vertex < VertexSlots; vertex++)
            (newVertex[vertex], vertexCount) = (vertexCount, vertexCount + (~vertices[vertex].Leaving >>> 31));
        for (int triangle = 0; triangle < TriangleSlots; triangle++)
            (newTriangle[triangle], triangleCount) = (triangleCount, triangleCount + (~starts[triangle * 3] >>> 31));
        return (vertexCount, triangleCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveVertices()
    {
        for (int vertex = 0; vertex < VertexSlots; vertex++)
        {
            if (vertices[vertex].Leaving == None)
                continue;
            ref EditableVertex moved = ref vertices[newVertex[vertex]];
            moved = vertices[vertex];
            moved.Leaving = NewEdge(moved.Leaving);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTriangles()
    {
        int next = 0;
        for (int first = 0; first < TriangleSlots * 3; first += 3)
        {
            if (starts[first] == None)
                continue;
            for (int side = 0; side < 3; side++, next++)
                (starts[next], twins[next]) = (newVertex[starts[first + side]], NewEdge(twins[first + side]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NewEdge(int edge) => edge + 3 * (newTriangle[(uint)edge / 3] - (int)((uint)edge / 3));
}
