using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Reads what rules have left at points of the starting surface. Points are in cells.</summary>
internal sealed class RuleMarks
{
    // A smaller tilt would not move a normal map's texel by more than a level or two.
    private const float LeastTilt = 0.015f;

    private readonly Volume start, now;
    private readonly Lookout lookout;
    private readonly FinishProbe bumps;
    private readonly BitChannel changed, nearChange;
    private readonly bool hasFinishes;
    private readonly Scuffs? scuffs;
    private readonly BitChannel? growth;

    public RuleMarks(Volume start, Volume now, ShapeChange shape, bool flattens, WorkContext context)
    {
        (this.start, this.now, lookout) = (start, now, new Lookout(start, now, flattens ? null : shape.Film));
        (hasFinishes, bumps) = (now.WrittenFinishes.Any(), new FinishProbe(now));
        var sets = new CellSets(context);
        changed = sets.Changed(start, now);

        // Painted-on growth may hang a few cells above the point that shows it.
        nearChange = sets.Around(changed, flattens ? 4 : 2);
        growth = flattens || CellSets.IsEmpty(shape.Grown) ? null : shape.Grown;
        if (CellSets.IsEmpty(shape.Scuffed))
            return;

        Volume worn = start.Clone();
        worn.On.CopyFrom(sets.Except(start.On, shape.Scuffed));
        scuffs = new Scuffs(
            sets.Around(shape.Scuffed, 2),
            new SurfaceProbe(new SurfaceField(start, context)), new SurfaceProbe(new SurfaceField(worn, context)));
    }

    /// <summary>Whether rules have changed nothing.</summary>
    public bool IsEmpty => CellSets.IsEmpty(changed);

    /// <summary><paramref name="normal"/> is the surface's, at any length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Marks At(Vector3 point, Vector3 normal)
    {
        Marks marks = default;
        if (!nearChange[Int3.Max(default, Int3.Min(Vectors.CellOf(point), now.Grid.Size - new Int3(1)))])
            return marks;
        Vector3 outward = lookout.Outward(point, normal.UnitOr(Vector3.UnitY)), seen = lookout.Visible(point, outward);
        Span<float> weights = stackalloc float[8];
        Int3 low = lookout.Weigh(seen, weights);
        for (int corner = 0; corner < 8; corner++)
        {
            if (weights[corner] > 0 && changed[low + SurfaceProbe.Corner(corner)])
                Add(low + SurfaceProbe.Corner(corner), weights[corner], ref marks);
        }

        if (growth is not null)
            AddFootOfGrowth(point, growth, ref marks);
        marks.Tilt = (scuffs?.TiltAt(point, seen, outward) ?? default) - Shading.Along(bumps.BumpSlopeAt(seen), outward);
        if (marks.Tilt.LengthSquared() > LeastTilt * LeastTilt)
            marks.Kinds |= MarkKinds.Relief;
        return marks;
    }

    private static float Read(Volume volume, Channel channel, Int3 cell) =>
        channel.Format.Unpack(volume.FinishAt(channel, cell));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Int3 cell, float weight, ref Marks marks)
    {
        bool isNew = !start.On[cell];
        (uint colour, uint before) = (now.Colours[cell], start.Colours[cell]);
        float bare = hasFinishes ? Read(now, Channel.Bare, cell) : 1, coat = 1 - MathF.Abs(bare);

        // Of what a rule replaces, the source's detail shows only through a coat.
        float shows = isNew || coat == 0 ? 0 : 1 - coat;
        if (isNew || colour != before || coat > 0)
        {
            float kept = bare < 0 ? 0 : shows;
            marks.Colour += new Vector4(PackedColour.Unpack(colour) - PackedColour.Unpack(before) * kept, 1 - kept) * weight;
            marks.Kinds |= MarkKinds.Colour | (coat > 0 ? MarkKinds.Coat : 0);
            marks.Coat += coat * weight;
        }

        if (!hasFinishes)
            return;
        (Vector2 rough, Vector2 metal) = (Change(Channel.Roughness, cell, shows), Change(Channel.Metallic, cell, shows));
        marks.Finish += new Vector4(rough.X, metal.X, rough.Y, metal.Y) * weight;
        Vector2 glow = Change(Channel.Glow, cell, 0);
        marks.Light += new Vector4(SrgbTable.ToLinear(PackedColour.Unpack(colour)) * glow.X, Math.Max(glow.Y, coat)) * weight;
        marks.Kinds |= (rough.Y + metal.Y > 0 ? MarkKinds.Finish : 0) | (glow.Y > 0 ? MarkKinds.Glow : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFootOfGrowth(Vector3 point, BitChannel grown, ref Marks marks)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        Vector4 sum = default;
        for (int corner = 0; corner < 8; corner++)
        {
            if (low + SurfaceProbe.Corner(corner) is var cell && grown[cell])
                sum += new Vector4(PackedColour.Unpack(now.Colours[cell]), 1) * SurfaceProbe.Weight(corner, fraction);
        }

        // Half of the cells round a point lie below the surface, so the others count double.
        if (sum.W > 0)
            (marks.Colour, marks.Kinds) = (Vector4.Lerp(marks.Colour, sum / sum.W, Math.Min(1, 2 * sum.W)), marks.Kinds | MarkKinds.Growth);
    }

    /// <summary>What is added to a number, and how much of it is hidden.</summary>
    private Vector2 Change(Channel channel, Int3 cell, float shows)
    {
        float value = Read(now, channel, cell), before = Read(start, channel, cell);
        return value == before || now.FindNumbers(channel) is not { IsWritten: true }
            ? default
            : new Vector2(value - before * shows, 1 - shows);
    }

    /// <summary>The surface before and after shallow erosion, and the cells near which they differ.</summary>
    private sealed record Scuffs(BitChannel Near, SurfaceProbe Before, SurfaceProbe After)
    {
        public Vector3 TiltAt(Vector3 point, Vector3 seen, Vector3 outward)
        {
            if (!Near[Vectors.CellOf(seen)] || !After.TryReach(ref seen, outward, 2))
                return default;
            return Shading.Along(After.GradientAt(seen).UnitOr(outward) - Before.GradientAt(point).UnitOr(outward), outward);
        }
    }
}
