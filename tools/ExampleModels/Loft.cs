using System.Numerics;

namespace ExampleModels;

/// <summary>A closed skin over a row of rings: a turned part, or a bent rod.</summary>
/// <param name="Rings">
/// Each runs anticlockwise as seen from the next. The ends are single points, unless the last ring is the first again.
/// </param>
internal sealed record Loft(Vector3[][] Rings)
{
    /// <summary>Turns a profile of radii and heights about y. Both of its ends are closed with flat discs.</summary>
    public static Loft Turned(int sides, params Vector2[] profile) => Turned(Outlines.Circle(sides), profile);

    /// <summary>The same with any section, which each radius scales.</summary>
    public static Loft Turned(Vector2[] section, params Vector2[] profile) => Turned(_ => section, profile);

    /// <summary>The same with a section that depends on the height.</summary>
    public static Loft Turned(Func<float, Vector2[]> sectionAt, params Vector2[] profile) => new(
    [
        [new Vector3(0, profile[0].Y, 0)],
        .. profile.Select(ring => sectionAt(ring.Y).Select(point => new Vector3(ring.X * point.Y, ring.Y, ring.X * point.X)).ToArray()),
        [new Vector3(0, profile[^1].Y, 0)],
    ]);

    /// <summary>A round rod along a path in the xy plane. It is a loop if the path ends where it began.</summary>
    public static Loft Rod(int sides, float radius, params Vector2[] path)
    {
        bool isLoop = path[0] == path[^1];
        Vector3[][] rings = [.. path[..^(isLoop ? 1 : 0)].Select((centre, index) =>
        {
            Vector2 before = index > 0 ? path[index - 1] : isLoop ? path[^2] : centre, after = path[Math.Min(index + 1, path.Length - 1)];
            Vector2 along = Vector2.Normalize(after - before), across = new(along.Y, -along.X);
            return Outlines.Circle(sides).Select(point => new Vector3(centre + radius * point.Y * across, radius * point.X)).ToArray();
        })];
        return new(isLoop ? [.. rings, rings[0]] : [[new Vector3(path[0], 0)], .. rings, [new Vector3(path[^1], 0)]]);
    }

    public Loft Moved(Matrix4x4 motion) => new([.. Rings.Select(ring => ring.Select(point => Vector3.Transform(point, motion)).ToArray())]);

    public Loft Moved(float x, float y, float z) => Moved(Matrix4x4.CreateTranslation(x, y, z));

    /// <summary>Copies spaced evenly round y, the first of them half a space on from here.</summary>
    public IEnumerable<Loft> Around(int copies) =>
        Enumerable.Range(0, copies).Select(copy => Moved(Matrix4x4.CreateRotationY(MathF.Tau * (copy + 0.5f) / copies)));

    /// <summary>U runs along the rings. V runs half way round and back, so there is no seam.</summary>
    public void AddTo(ObjModel model, Swatch swatch)
    {
        int sides = Rings[1].Length, distinct = Rings[0].Length == 1 ? Rings.Length : Rings.Length - 1;
        (int Ring, int Side)[][] faces =
        [
            .. from ring in Enumerable.Range(0, Rings.Length - 1)
               from side in Enumerable.Range(0, sides)
               select new[] { At(ring, side), At(ring, side + 1), At(ring + 1, side + 1), At(ring + 1, side) }.Distinct().ToArray(),
        ];

        // Large faces outweigh small ones by far, so flats stay flat and the shading turns within the bevels.
        var normals = new OrderedDictionary<(int Ring, int Side), Vector3>();
        foreach ((int, int)[] face in faces)
        {
            Vector3 area = Vector3.Cross(PointAt(face[2]) - PointAt(face[0]), PointAt(face[^1]) - PointAt(face[1]));
            foreach ((int, int) corner in face)
                normals[corner] = normals.GetValueOrDefault(corner) + area * area.Length();
        }

        var vertices = normals.ToDictionary(corner => corner.Key, corner => model.AddVertex(PointAt(corner.Key), corner.Value));
        foreach ((int Ring, int Side)[] face in faces)
        {
            model.AddQuad(face.Select(corner =>
                (vertices[corner], swatch.At(new Vector2((float)corner.Ring / distinct, MathF.Abs(2f * corner.Side / sides - 1))))));
        }

        (int, int) At(int ring, int side) => (ring % distinct, side % Rings[ring].Length);
        Vector3 PointAt((int Ring, int Side) corner) => Rings[corner.Ring][corner.Side];
    }
}
