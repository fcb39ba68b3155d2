using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>Turns the nearest points of a block's cells into their values. Sets of cells are words with a bit for each.</summary>
internal sealed class BlockShader(BandSource source, NearestSearch search)
{
    // Nearer the surface than this, the direction to it is mostly rounding.
    private const float OnSurface = 0.02f;

    public Block<uint> Colours, Frames;

    public Block<int> PackedDistances, Materials;

    private readonly FacetLook[] looks = new FacetLook[1024];
    private readonly Vector3Wide[] offsets = Block.Offsets, normals = new Vector3Wide[Block.Groups],
        tangents = new Vector3Wide[Block.Groups];
    private Block<float> distances;

    /// <summary>Where to list the cells that thickening switches on.</summary>
    public List<SwollenCell>? Swollen { get; set; }

    /// <summary>The cells that found a surface. The values of the others mean nothing.</summary>
    public ulong Found { get; private set; }

    /// <summary>Those of them that are on.</summary>
    public ulong On { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shade(Int3 first, ulong inside)
    {
        Vector3 origin = source.Interior.CentreOf(first);
        ulong found = 0, near = 0;
        for (int group = 0; group < Block.Groups; group++)
        {
            Floats distance = Vector256.Sqrt(search.Squared.Group(group)), isInside = Expand(inside, group);
            distances.Group(group) = distance | (isInside & Vector256.Create(-0f));
            found |= Bits(~search.Facets.Group(group).AsSingle(), group);
            Floats thinReach = Vector256.ConditionalSelect(isInside, Floats.One, Vector256.Create(ThinParts.Reach));
            near |= Bits(Vector256.LessThan(distance, thinReach), group);
        }

        (Found, On) = (found, found & inside);
        for (ulong left = found, cells; left != 0; left &= ~cells)
        {
            int facet = search.Facets[BitOperations.TrailingZeroCount(left)];
            ref FacetLook look = ref looks[facet & (looks.Length - 1)];
            if (!look.Shows(facet))
                look.Load(facet, source);
            cells = Claim(facet, look.Material);
            if (source.Frames is not null)
                GatherDirections(look, cells, origin);
            if (!look.IsPatch && (look.IsSheet ? cells : cells & near) is not 0 and ulong maybeThin)
                Thicken(look, maybeThin, first, inside);
            if ((source.PaintsOutside ? cells : cells & On) is not 0 and ulong painted)
                Paint(look.PaintFrom(source), painted);
        }

        for (int group = 0; group < Block.Groups; group++)
        {
            // An off cell's distance must not round to 0.
            Vector256<int> packed = Vector256.ConvertToInt32Native(Vector256.Round(distances.Group(group) * PackedDistance.PerCell));
            PackedDistances.Group(group) =
                Vector256.ConditionalSelect(Expand(On, group).AsInt32(), packed, Vector256.Max(packed, Vector256<int>.One));
            if (source.Frames is not null && (byte)(found >> (8 * group)) != 0)
                Frames.Group(group) = FramePacking.Pack(normals[group], tangents[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(Floats condition, int group) => (ulong)condition.ExtractMostSignificantBits() << (8 * group);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Expand(ulong cells, int group)
    {
        var bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create((int)(cells >> (8 * group))) & bits, bits).AsSingle();
    }

    /// <summary>The cells that are nearest a facet, which take its material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Claim(int facet, int material)
    {
        ulong cells = 0;
        for (int group = 0; group < Block.Groups; group++)
        {
            Vector256<int> own = Vector256.Equals(search.Facets.Group(group), Vector256.Create(facet));
            Materials.Group(group) = Vector256.ConditionalSelect(own, Vector256.Create(material), Materials.Group(group));
            cells |= Bits(own.AsSingle(), group);
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherDirections(in FacetLook look, ulong cells, Vector3 origin)
    {
        Vector3Wide corner = new(look.Position.At(Vector2.Zero) - origin), faceNormal = new(look.FaceNormal);
        for (ulong left = cells; left != 0;)
        {
            int group = BitOperations.TrailingZeroCount(left) >> 3;
            left &= ~(255UL << (8 * group));
            Floats own = Expand(cells, group), u = search.U.Group(group), v = search.V.Group(group), distance = distances.Group(group);

            // Seen from behind, as a sheet can be, the surface faces the other way.
            Floats height = Vector3Wide.Dot(offsets[group] - corner, faceNormal) ^ (distance & Vector256.Create(-0f));
            Floats turned = Vector256.LessThan(height, Vector256.Create(-OnSurface));
            normals[group] =
                Vector3Wide.Select(own, look.Normal.At(u, v) * (Floats.One | (turned & Vector256.Create(-0f))), normals[group]);
            tangents[group] = Vector3Wide.Select(own, look.Tangent.At(u, v), tangents[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Thicken(in FacetLook look, ulong cells, Int3 first, ulong inside)
    {
        Vector3Wide origin = new(source.Interior.CentreOf(first)), faceNormal = new(look.FaceNormal);
        while (cells != 0)
        {
            int group = BitOperations.TrailingZeroCount(cells) >> 3;
            Floats distance = distances.Group(group);
            Vector3Wide nearest = look.Position.At(search.U.Group(group), search.V.Group(group));
            Floats offSurface = Vector256.GreaterThan(Vector256.Abs(distance), Vector256.Create(OnSurface));
            Vector3Wide outwards = Vector3Wide.Select(
                offSurface, (offsets[group] - (nearest - origin)) * (Floats.One / distance), faceNormal);
            for (int thin = source.Thin.Unbacked(nearest, outwards, (byte)(cells >> (8 * group))); thin != 0; thin &= thin - 1)
            {
                int lane = BitOperations.TrailingZeroCount(thin), cell = 8 * group + lane;
                distances[cell] -= source.Thin.Swelling(nearest[lane], outwards[lane], look.IsSheet);

                // Swelling must not take a model out of its own box.
                if (distances[cell] > 0 || ((inside >> cell) & 1) != 0 || !source.Interior.Box.Contains(first + Block.OffsetOf(cell)))
                    continue;
                On |= 1UL << cell;
                Swollen?.Add(new SwollenCell(first + Block.OffsetOf(cell), outwards[lane], distances[cell]));
            }

            cells &= ~(255UL << (8 * group));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(in FacetPaint paint, ulong cells)
    {
        for (; cells != 0; cells &= cells - 1)
        {
            int cell = BitOperations.TrailingZeroCount(cells) & (Block.Cells - 1);
            Vector128<float> colour =
                Vector128.ClampNative(paint.At(search.U[cell], search.V[cell]), Vector128<float>.Zero, Vector128<float>.One);
            Vector128<int> levels = Vector128.ConvertToInt32Native(colour * PackedColour.Full + Vector128.Create(0.5f));
            Colours[cell] = (uint)(levels[0] | (levels[1] << PackedColour.ChannelBits) | (levels[2] << (2 * PackedColour.ChannelBits)));
        }
    }
}
