using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>Gives a scene triangles for what has grown, and cuts out of it what has been eaten away.</summary>
internal sealed class Reshaper(Volume start, Volume now, ShapeChange change, KeepSettings settings, WorkContext context)
{
    // In cells. The normal map holds the rest.
    private const float Error = 0.6f;
    private const float TexelsPerCell = 2;

    private static readonly Mesh Nothing = new() { Positions = [], Triangles = [] };

    public void Reshape(Placed[] parts, SceneEditor editor, ICollection<string> losses)
    {
        var source = new SourceSurface(parts, start, context.Cancellation);
        if (source.IsEmpty || WithinCap(source) is not var (growth, cutting))
        {
            losses.Add($"growth and erosion, which need {(source.IsEmpty ? "a surface with some area" : "more --triangles")}");
            return;
        }

        foreach ((Placed part, Primitive left) in parts.Zip(cutting.Primitives))
            editor.Replace(part.Instance, left);
        if (growth.TriangleCount + cutting.Fill.TriangleCount > 0)
        {
            new Grafter(source, editor, context).Graft(
                Textured(Joined(growth, cutting.Fill)), triangle => triangle < growth.TriangleCount ? "growth" : "fill");
        }
    }

    /// <summary>Leaves out unused vertices.</summary>
    private static Mesh Joined(params Mesh[] meshes)
    {
        (var used, int[] triangles) = CornerAttribute.Of(
            meshes.SelectMany((mesh, index) => mesh.Triangles.Select(vertex => (Mesh: index, Vertex: vertex))));
        return new Mesh { Positions = Array.ConvertAll(used, each => meshes[each.Mesh].Positions[each.Vertex]), Triangles = triangles };
    }

    /// <summary>Null if even the plainest surfaces would add too many triangles.</summary>
    private (Mesh Growth, Cutting Cutting)? WithinCap(SourceSurface source)
    {
        var blobs = new Blobs(start, change, context);
        var warnings = new List<string>();
        WorkContext quiet = context with { Warning = warnings.Add };
        Mesh[] full =
            [CellSets.IsEmpty(change.Grown) ? Nothing : blobs.Growth(source), CellSets.IsEmpty(change.Carved) ? Nothing : blobs.Cutter()];
        Mesh[] plain = settings.Triangles == int.MaxValue ? full : Array.ConvertAll(full, blob => Simplified(blob, int.MaxValue));

        // How much of each surface shows is known only afterwards, so the budgets are found by trial.
        for (double share = 1; ;)
        {
            warnings.Clear();
            int[] budgets = Array.ConvertAll(plain, blob => (int)Math.Max(4, blob.TriangleCount * share));
            Mesh[] tried = share == 1 ? plain : [.. plain.Zip(budgets, Simplified)];
            Mesh growth = new GrowthTrimmer(source, change, context).Trim(tried[0]);
            Cutting cutting = tried[1].TriangleCount > 0
                ? Cutter.Cut(source, tried[1], context)
                : new Cutting([.. source.Patchwork.Parts.Select(part => part.Primitive)], Nothing, 0);
            long added = (long)growth.TriangleCount + cutting.Fill.TriangleCount + cutting.Splinters;
            if (added <= settings.Triangles)
            {
                warnings.Distinct().ToList().ForEach(context.Warn);
                return (growth, cutting);
            }

            if (budgets.Max() == 4)
                return null;
            share *= 0.95 * settings.Triangles / added;
        }

        Mesh Simplified(Mesh blob, int budget) => blob.TriangleCount == 0 ? blob : Simplifier.Simplify(blob, budget, quiet, Error);
    }

    private Mesh Textured(Mesh mesh)
    {
        var field = new SurfaceField(now, context);
        mesh = mesh with { Colours = Array.ConvertAll(mesh.Positions, ColourNear) };
        MeshSize.Check(mesh.TriangleCount, Atlas.BytesPerTriangle, now);
        if (Atlas.Unwrap(mesh, cubes: false, settings.TextureSize, context, TexelsPerCell) is { } atlas)
        {
            Material material = AtlasPainter.PaintSmooth(atlas, field, withNormals: true, context);
            return atlas.Mesh with { Colours = null, Materials = [material with { Name = "added" }] };
        }

        context.Warn(Atlas.TooSmall);
        return mesh with
        {
            Normals = new(Shading.Normals(mesh, mesh.Triangles, mesh.Positions.Length), mesh.Triangles),
            Materials = [new Material("added")],
        };
    }

    /// <summary>That of the nearest cell that is on. A simplified surface strays from the cells.</summary>
    private Vector3 ColourNear(Vector3 point)
    {
        for (int reach = 0; reach <= 4; reach++)
        {
            int side = 2 * reach + 1;
            Int3[] cells = [.. Enumerable.Range(0, side * side * side)
                .Select(step => Vectors.CellOf(point) + new Int3(step % side, step / side % side, step / side / side) - new Int3(reach))
                .Where(cell => now.On[cell])];
            if (cells.Length > 0)
                return PackedColour.Unpack(now.Colours[cells.MinBy(cell => Vector3.DistanceSquared(cell.Centre(), point))]);
        }

        return new Vector3(0.5f);
    }
}
