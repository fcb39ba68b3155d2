using System.Numerics;

namespace ExampleModels;

/// <summary>A closed box with rounded edges, centred on the origin until <see cref="Place"/> moves or bends it.</summary>
/// <param name="Size">Along each axis.</param>
/// <param name="Rounding">The radius of the edges.</param>
/// <param name="Place">From the box's own coordinates to the model's. It must not mirror.</param>
internal sealed record Block(Vector3 Size, float Rounding, Func<Vector3, Vector3> Place)
{
    /// <summary>The longest that a quad may be.</summary>
    public float Spacing { get; init; } = float.MaxValue;

    /// <summary>How deep the edges are chipped and the faces dented.</summary>
    public float Wear { get; init; }

    /// <summary>Each edge is one flat bevel, which takes half the quads.</summary>
    public bool IsChamfered { get; init; }

    public static Block At(Vector3 centre, Vector3 size, float rounding) => new(size, rounding, point => centre + point);

    public Block Moved(Matrix4x4 motion) => this with { Place = point => Vector3.Transform(Place(point), motion) };

    /// <summary>Each face shows the whole swatch, with U along its longer side.</summary>
    public void AddTo(ObjModel model, Swatch swatch)
    {
        float[][] lines = [LinesAcross(Size.X), LinesAcross(Size.Y), LinesAcross(Size.Z)];
        var vertices = new Dictionary<Vector3, int>();
        for (int face = 0; face < 6; face++)
        {
            int axis = face / 2, sign = face % 2 == 0 ? 1 : -1;
            (int first, int second) = ((axis + (sign > 0 ? 1 : 2)) % 3, (axis + (sign > 0 ? 2 : 1)) % 3);
            for (int i = 0; i < lines[first].Length - 1; i++)
            {
                for (int j = 0; j < lines[second].Length - 1; j++)
                {
                    (int Vertex, Vector2)[] quad = [Corner(i, j), Corner(i + 1, j), Corner(i + 1, j + 1), Corner(i, j + 1)];
                    quad = [.. quad.DistinctBy(corner => corner.Vertex)];
                    if (quad.Length > 2)
                        model.AddQuad(quad);
                }
            }

            (int, Vector2) Corner(int i, int j)
            {
                Vector3 point = default;
                (point[axis], point[first], point[second]) = (sign * Size[axis] / 2, lines[first][i], lines[second][j]);
                Vector3 kept = IsChamfered ? OntoOneFace(point, lines) : point;
                if (!vertices.TryGetValue(kept, out int vertex))
                    vertices[kept] = vertex = AddVertex(model, kept);
                Vector3 share = point / Size + new Vector3(0.5f);
                if (IsChamfered)
                    (share[first], share[second]) = (ShareOf(i, lines[first].Length), ShareOf(j, lines[second].Length));
                return (vertex,
                    swatch.At(Size[first] >= Size[second] ? new(share[first], share[second]) : new(share[second], share[first])));
            }
        }
    }

    // A point on an edge or a corner merges with its neighbour on the first face that meets there.
    private static Vector3 OntoOneFace(Vector3 point, float[][] lines)
    {
        int face = Enumerable.Range(0, 3).First(axis => MathF.Abs(point[axis]) == lines[axis][^1]);
        for (int axis = face + 1; axis < 3; axis++)
            point[axis] = Math.Clamp(point[axis], lines[axis][1], lines[axis][^2]);
        return point;
    }

    // The same for blocks of any size, so that they share their UVs in the file.
    private static float ShareOf(int line, int lines) => Math.Clamp(0.06f + 0.88f * (line - 1) / (lines - 3), 0, 1);

    private float[] LinesAcross(float length)
    {
        float flat = length - 2 * Rounding;
        if (flat <= 0)
            return [-length / 2, 0, length / 2];
        int quads = Math.Max(1, (int)MathF.Ceiling(flat / Spacing));
        return [-length / 2, .. Enumerable.Range(0, quads + 1).Select(line => flat * ((float)line / quads - 0.5f)), length / 2];
    }

    private int AddVertex(ObjModel model, Vector3 point)
    {
        Vector3 inner = Vector3.Max(Size / 2 - new Vector3(Rounding), Vector3.Zero);
        Vector3 core = Vector3.Clamp(point, -inner, inner), outwards = Vector3.Normalize(point - core);

        // Corners wear most, then edges, then faces.
        float exposure = MathF.Abs(outwards.X) + MathF.Abs(outwards.Y) + MathF.Abs(outwards.Z) - 0.65f;
        float dent = Wear * exposure * Noise.Ramp(-0.5f, 0.8f, Noise.Smooth(9 * Place(point)));
        return model.AddVertex(Place(core + outwards * (Rounding - dent)), Place(core + outwards * Rounding) - Place(core));
    }
}
