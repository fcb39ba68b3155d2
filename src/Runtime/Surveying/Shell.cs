using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;
using static CaLang.Runtime.Surveying.Directions;

namespace CaLang.Runtime.Surveying;

/// <summary>One of the off cells that touch a solid, and the nearest point of the surface, with cells' centres at whole numbers.</summary>
internal readonly record struct Probe(Int3 Cell, Vector3 Point, Vector3 Normal);

/// <summary>
/// The places at which a surface is measured. They lie outside it, so a wall one cell thick still has two sides. Normals come from
/// distances, since a model's own may be bent to shade a flat panel smoothly.
/// </summary>
internal sealed unsafe class Shell
{
    private readonly Volume volume;

    public Shell(Volume volume, WorkContext context)
    {
        this.volume = volume;
        List<int> tiles = [.. volume.On.UsedTiles().Until(context.Cancellation)
            .SelectMany(tile => Faces.Select(face => Beside(tile, face)).Append(tile))
            .Distinct().Where(tile => tile != volume.Grid.Outside && !volume.On.IsFull(tile)).Order()];
        var found = new List<Probe>[tiles.Count];
        context.For(tiles.Count, job => found[job] = ProbesIn(tiles[job]));
        Probes = [.. found.Until(context.Cancellation).SelectMany(probes => probes)];
    }

    public Probe[] Probes { get; }

    /// <summary>The distance at a point and the way it rises. False if distances are not known there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySample(Vector3 point, out float distance, out Vector3 slope)
    {
        Int3 low = Floor(point);
        Vector3 t = point - PointOf(low);
        Span<float> d = stackalloc float[8];
        int highest = 0;
        bool inOneTile = (low.X & 15) < 15 && (low.Y & 15) < 15 && (low.Z & 15) < 15;
        short* first = volume.Distances.Page(volume.Grid.TileOf(low)) + TileGrid.IndexOf(low);
        for (int i = 0; i < 8; i++)
        {
            short stored = inOneTile ? first[TileGrid.IndexOf(Corner(i))] : volume.Distances[low + Corner(i)];
            d[i] = stored * (1f / PackedDistance.PerCell);
            if (!PackedDistance.IsKnown(stored))
            {
                (distance, slope) = (0, default);
                return false;
            }

            highest = d[i] > d[highest] ? i : highest;
        }

        if (d[highest] >= PackedDistance.SwellingReach)
            LevelSwelling(d, low, highest);
        (float near, float far) = (Mix(d[0], d[1], d[2], d[3], t.X, t.Y), Mix(d[4], d[5], d[6], d[7], t.X, t.Y));
        distance = near + (far - near) * t.Z;
        slope = new Vector3(
            Mix(d[1] - d[0], d[3] - d[2], d[5] - d[4], d[7] - d[6], t.Y, t.Z),
            Mix(d[2] - d[0], d[3] - d[1], d[6] - d[4], d[7] - d[5], t.X, t.Z), far - near);
        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static float Mix(float a, float b, float c, float d, float u, float v) => (a + (b - a) * u) * (1 - v) + (c + (d - c) * u) * v;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int3 Corner(int index) => new(index & 1, (index >> 1) & 1, index >> 2);

    /// <summary>
    /// Distances jump where a thin solid's swelling ends, which would read as a bend. On the way down, the jump is a step that is
    /// steeper than those on both sides of it, as none is on a curve.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LevelSwelling(Span<float> d, Int3 low, int highest)
    {
        int axis = 0;
        for (int other = 1; other < 3; other++)
            axis = d[highest ^ (1 << other)] < d[highest ^ (1 << axis)] ? other : axis;
        (Int3 cell, Int3 down) = (low + Corner(highest), Corner(highest ^ (1 << axis)) - Corner(highest));
        (float above, float outer, float inner) = (At(cell - down), d[highest], d[highest ^ (1 << axis)]);
        for (; inner >= PackedDistance.SwellingReach && inner < outer; cell += down)
            (above, outer, inner) = (outer, inner, At(cell + down * 2));
        float jump = outer - inner - MathF.Max(above - outer, inner - At(cell + down * 2));
        for (int i = 0; i < 8 && jump > 2f / PackedDistance.PerCell; i++)
            d[i] -= d[i] >= PackedDistance.SwellingReach ? jump : 0;

        float At(Int3 at) => volume.Distances[at] * (1f / PackedDistance.PerCell);
    }

    private int Beside(int tile, Int3 face) => volume.Grid.TileOf(volume.Grid.CornerOf(tile) + face * TileGrid.Side);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Probe> ProbesIn(int tile)
    {
        var probes = new List<Probe>();
        Int3 corner = volume.Grid.CornerOf(tile);
        for (int row = 0; row < TileGrid.Side * TileGrid.Side; row++)
        {
            Int3 start = corner + TileGrid.OffsetOf(row * TileGrid.Side);
            int RowAt(int x, int y, int z) => new Int3(start.X + x, start.Y + y, start.Z + z) is var cell
                ? ((ushort*)volume.On.Page(volume.Grid.TileOf(cell)))[TileGrid.IndexOf(cell) >> TileGrid.Shift]
                : 0;
            int own = RowAt(0, 0, 0), alongX = (own << 1) | (own >> 1) | (RowAt(-16, 0, 0) >> 15) | (RowAt(16, 0, 0) << 15);
            int touching = (alongX | RowAt(0, -1, 0) | RowAt(0, 1, 0) | RowAt(0, 0, -1) | RowAt(0, 0, 1)) & ~own & ushort.MaxValue;
            for (; touching != 0; touching &= touching - 1)
            {
                Int3 cell = start with { X = start.X + BitOperations.TrailingZeroCount(touching) };
                if (volume.Grid.Contains(cell))
                    probes.Add(ProbeAt(cell));
            }
        }

        return probes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Probe ProbeAt(Int3 cell)
    {
        (Vector3 centre, Vector3 away) = (PointOf(cell), default);
        foreach (Int3 face in Faces)
            away -= volume.On[cell + face] ? PointOf(face) : default;
        away = UnitOr(away, Vector3.UnitY);

        // A little way out, the cells that give the slope are all outside, where a thin wall's other side has no say.
        if (!TrySample(centre + away * 0.5f, out _, out Vector3 slope) || volume.Distances[cell] is < 0 or > 2 * PackedDistance.PerCell)
            return new Probe(cell, centre - away * 0.5f, away);
        Vector3 normal = UnitOr(slope, away);
        return new Probe(cell, centre - normal * PackedDistance.Unpack(volume.Distances[cell]), normal);
    }
}
