using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Makes one vertex of those that stand at one point and agree in everything.</summary>
internal static class Welding
{
    // The middle of a fan can have any number of different vertices, and each would be compared with all before it.
    private const int MostTries = 32;

    /// <summary><paramref name="points"/> has the point of each vertex, and so has the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Primitive Primitive, int[] Points) Weld(Primitive loose, int[] points)
    {
        (float[] Values, int Width)[] all = [.. loose.Attributes.Values.Select(attribute => (attribute.Values, attribute.Width))];

        // The vertices at each point form a chain, newest first.
        var latest = new Dictionary<int, int>();
        List<int> kept = [], earlier = [];
        int[] triangles = new int[loose.Triangles.Length];
        for (int corner = 0; corner < triangles.Length; corner++)
        {
            int vertex = loose.Triangles[corner], newest = latest.GetValueOrDefault(points[vertex], -1), match = newest;
            for (int tries = 1; match >= 0 && !Agree(all, vertex, kept[match]); tries++)
                match = tries < MostTries ? earlier[match] : -1;
            if (match < 0)
            {
                match = latest[points[vertex]] = kept.Count;
                earlier.Add(newest);
                kept.Add(vertex);
            }

            triangles[corner] = match;
        }

        var attributes = loose.Attributes.ToDictionary(each => each.Key, each => Gather(each.Value, kept));
        return (loose with { Attributes = attributes, Triangles = triangles }, [.. kept.Select(vertex => points[vertex])]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Agree((float[] Values, int Width)[] attributes, int one, int other)
    {
        foreach ((float[] values, int width) in attributes)
        {
            for (int part = 0; part < width; part++)
            {
                if (values[one * width + part] != values[other * width + part])
                    return false;
            }
        }

        return true;
    }

    private static VertexAttribute Gather(VertexAttribute attribute, List<int> vertices)
    {
        (float[] source, int width) = (attribute.Values, attribute.Width);
        float[] values = new float[vertices.Count * width];
        for (int place = 0; place < vertices.Count; place++)
            source.AsSpan(vertices[place] * width, width).CopyTo(values.AsSpan(place * width));
        return new VertexAttribute(width, () => values);
    }
}
