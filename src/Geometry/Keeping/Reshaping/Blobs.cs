using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>
/// Closed surfaces round the grown cells and round the carved ones, in cells. Each carries on straight through the starting surface,
/// so that it crosses the artist's triangles squarely and never lies along them.
/// </summary>
internal sealed class Blobs(Volume start, ShapeChange change, WorkContext context)
{
    private const int RootDepth = 2, LidHeight = 3;

    private readonly CellSets sets = new(context);

    public Mesh Growth()
    {
        BitChannel zone = sets.Around(change.Grown, RootDepth + 1), solid = sets.Except(sets.Both(zone, start.On), change.Carved);
        return SurfaceOf(Extended(change.Grown, solid, zone, RootDepth), default);
    }

    public Mesh Cutter()
    {
        // The lid may have to stand out beyond space.
        var larger = new TileGrid(start.Grid.Size + new Int3(2 * TileGrid.Side));
        BitChannel carved = sets.Shifted(change.Carved, larger), zone = sets.Around(carved, LidHeight + 1);
        BitChannel solid = sets.Shifted(sets.Both(sets.Around(change.Carved, LidHeight + 1), start.On), larger);
        return SurfaceOf(Extended(carved, sets.Except(zone, solid), zone, LidHeight), new Vector3(-TileGrid.Side));
    }

    /// <summary>A set, with the cells of a medium that are nearer to it than to the rest of a zone.</summary>
    private BitChannel Extended(BitChannel set, BitChannel medium, BitChannel zone, int steps)
    {
        BitChannel rest = sets.Except(sets.Except(zone, medium), set);
        for (int step = 0; step < steps; step++)
        {
            set = sets.Either(set, sets.Both(medium, sets.Around(set, byFaces: true)));
            rest = sets.Either(rest, sets.Except(sets.Both(medium, sets.Around(rest, byFaces: true)), set));
            medium = sets.Except(medium, rest);
        }

        return set;
    }

    private Mesh SurfaceOf(BitChannel cells, Vector3 shift)
    {
        var volume = new Volume(cells.Grid.Size);
        volume.On.CopyFrom(cells);
        Mesh mesh = MarchingCubes.Build(new SurfaceField(volume, context), context);
        MeshSize.Check(mesh.TriangleCount, Simplifier.BytesPerTriangle, start);
        return mesh with { Positions = Array.ConvertAll(mesh.Positions, position => position + shift) };
    }
}
