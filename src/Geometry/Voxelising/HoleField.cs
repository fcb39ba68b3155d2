using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// What a surface's holes do to its generalised winding number (Jacobson, Kavan and Sorkine-Hornung, "Robust
/// Inside-Outside Segmentation using Generalized Winding Numbers", 2013). With its holes capped, a surface's winding
/// number is a count of crossings; adding this field takes the caps away again. So the cost follows the holes and not
/// the mesh. Far caps are summed as dipoles (Barill et al., "Fast Winding Numbers for Soups and Clouds", 2018).
/// </summary>
internal sealed class HoleField
{
    /// <summary>Points are evaluated in multiples of this, the most doubles in a vector.</summary>
    public const int Batch = 8;

    // Every sample is moved by these, so that none lies exactly on a triangle or in line with an edge.
    public const double NudgeX = 1.41421356237e-6, NudgeY = 1.73205080757e-6, NudgeZ = 2.2360679775e-6;

    private const float FarRadii = 2.5f;

    private readonly Dipole[] dipoles;

    public HoleField(Facet[] caps, CancellationToken cancellation)
    {
        Caps = FacetTreeBuilder.Build(caps, cancellation, cutLongFacets: false);
        dipoles = new Dipole[Caps.Nodes.Length];
        IsOpen = caps.Length > 0 && Caps.AnyNear(Caps.Nodes[0].Bounds, 0, default(WideCap));
        if (IsOpen)
            Summarise(0);
    }

    public FacetTree Caps { get; }

    /// <summary>False when there are no holes, or only cracks of no width.</summary>
    public bool IsOpen { get; }

    /// <summary>
    /// How far from one point to another, given the field at each, the winding number passes a half and so the solid
    /// ends without a triangle; null if it does not.
    /// </summary>
    public static float? Crossing(double from, double to)
    {
        (from, to) = (Fraction(from), Fraction(to));
        return Math.Abs(from - to) > 0.5 ? (float)((0.5 - Math.Abs(from)) / Math.Max(1 - Math.Abs(from - to), 1e-12)) : null;
    }

    /// <summary>The field less its nearest whole number, which unlike the field does not jump at a cap.</summary>
    public static double Fraction(double field) => field - Math.Round(field);

    /// <summary>The whole number that the field rounds to throughout a box, or null if that is in doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? RoundedThroughout(Bounds box)
    {
        if (!IsOpen)
            return 0;
        if (Caps.AnyNear(box, Vectors.Largest(box.Size) / 4, default(WideCap)))
            return null;
        Span<Vector3> corners = stackalloc Vector3[Batch];
        Span<double> field = stackalloc double[Batch];
        for (int corner = 0; corner < Batch; corner++)
            corners[corner] = box.Min + box.Size * new Vector3(corner & 1, (corner >> 1) & 1, corner >> 2);
        Evaluate(corners, field);
        double least = field[0], most = field[0];
        foreach (double value in field)
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        double rounded = Math.Round(least - (most - least) / 2);
        return rounded == Math.Round(most + (most - least) / 2) ? (int)rounded : null;
    }

    /// <summary>The field at a multiple of <see cref="Batch"/> points that lie close together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<Vector3> points, Span<double> field)
    {
        Span<double> x = stackalloc double[points.Length], y = stackalloc double[points.Length], z = stackalloc double[points.Length];
        Bounds around = Bounds.Empty;
        for (int index = 0; index < points.Length; index++)
        {
            (x[index], y[index], z[index]) = (points[index].X + NudgeX, points[index].Y + NudgeY, points[index].Z + NudgeZ);
            around = around.With(points[index]);
        }

        field.Clear();
        Span<int> stack = stackalloc int[FacetTree.StackSize];
        stack[0] = 0;
        for (int waiting = 1; waiting > 0;)
        {
            int index = stack[--waiting];
            ref readonly FacetNode node = ref Caps.Nodes[index];
            ref readonly Dipole dipole = ref dipoles[index];
            if (node.Count != 1 && around.SquaredGap(new Bounds(dipole.Centre, dipole.Centre)) > dipole.FarSquared)
            {
                SubtractDipole(dipole, x, y, z, field);
                continue;
            }

            if (node.Count == 0)
                (stack[waiting++], stack[waiting++]) = (node.First, node.First + 1);
            for (int entry = node.First; entry < node.First + node.Count; entry++)
                SubtractCap(Caps.Facets[Caps.Entries[entry]], x, y, z, field);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractDipole(in Dipole dipole, Span<double> x, Span<double> y, Span<double> z, Span<double> field)
    {
        for (int at = 0; at < field.Length; at += Doubles.Count)
        {
            var to = new Ray(dipole.Centre, new Doubles(x[at..]), new Doubles(y[at..]), new Doubles(z[at..]));
            Doubles facing = to.X * (double)dipole.Facing.X + to.Y * (double)dipole.Facing.Y + to.Z * (double)dipole.Facing.Z;
            (new Doubles(field[at..]) - facing / (to.Length * to.Length * to.Length * (4 * Math.PI))).CopyTo(field[at..]);
        }
    }

    // Van Oosterom and Strackee, "The Solid Angle of a Plane Triangle", 1983.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractCap(in Facet cap, Span<double> x, Span<double> y, Span<double> z, Span<double> field)
    {
        for (int at = 0; at < field.Length; at += Doubles.Count)
        {
            Doubles px = new(x[at..]), py = new(y[at..]), pz = new(z[at..]);
            Ray a = new(cap.A, px, py, pz), b = new(cap.B, px, py, pz), c = new(cap.C, px, py, pz);
            Doubles rise = a.X * (b.Y * c.Z - b.Z * c.Y) + a.Y * (b.Z * c.X - b.X * c.Z) + a.Z * (b.X * c.Y - b.Y * c.X);
            Doubles run = a.Length * b.Length * c.Length + a.Dot(b) * c.Length + b.Dot(c) * a.Length + c.Dot(a) * b.Length;
            (new Doubles(field[at..]) - Atan2(rise, run) * (1 / (2 * Math.PI))).CopyTo(field[at..]);
        }
    }

    // Abramowitz and Stegun 4.4.47: good to 1e-5, and the same on every platform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Atan2(Doubles rise, Doubles run)
    {
        Doubles up = Vector.Abs(rise), along = Vector.Abs(run);
        Doubles ratio = Vector.MinNative(up, along) / (Vector.MaxNative(up, along) + new Doubles(1e-300)), square = ratio * ratio;
        Doubles angle =
            (((square * 0.0208351 - new Doubles(0.085133)) * square + new Doubles(0.180141)) * square - new Doubles(0.3302995)) * square;
        angle = (angle + new Doubles(0.999866)) * ratio;
        angle = Vector.ConditionalSelect(Vector.GreaterThan(up, along), new Doubles(Math.PI / 2) - angle, angle);
        angle = Vector.ConditionalSelect(Vector.LessThan(run, Doubles.Zero), new Doubles(Math.PI) - angle, angle);
        return Vector.CopySign(angle, rise);
    }

    private Dipole Summarise(int index)
    {
        FacetNode node = Caps.Nodes[index];
        (Vector3 moment, Vector3 facing, float area) = (Vector3.Zero, Vector3.Zero, 0);
        for (int part = node.First; part < node.First + (node.Count == 0 ? 2 : node.Count); part++)
        {
            Dipole child = node.Count == 0 ? Summarise(part) : Of(Caps.Facets[Caps.Entries[part]]);
            (moment, facing, area) = (moment + child.Centre * child.Area, facing + child.Facing, area + child.Area);
        }

        Vector3 centre = area > 0 ? moment / area : node.Bounds.Centre;
        float squaredRadius = Vector3.Max(centre - node.Bounds.Min, node.Bounds.Max - centre).LengthSquared();
        return dipoles[index] = new Dipole(centre, facing, area, FarRadii * FarRadii * squaredRadius + 1);

        static Dipole Of(Facet cap) => new(cap.Centre, cap.AreaNormal / 2, cap.Area, 0);
    }

    private readonly record struct Dipole(Vector3 Centre, Vector3 Facing, float Area, float FarSquared);

    private readonly struct WideCap : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet) => facet.Area > 0.001f * Vectors.Largest(facet.Bounds.Size);
    }

    /// <summary>From several points to one.</summary>
    private readonly struct Ray
    {
        public readonly Doubles X, Y, Z, Length;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Ray(Vector3 to, Doubles x, Doubles y, Doubles z)
        {
            (X, Y, Z) = (new Doubles((double)to.X) - x, new Doubles((double)to.Y) - y, new Doubles((double)to.Z) - z);
            Length = Vector.SquareRoot(X * X + Y * Y + Z * Z);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Doubles Dot(in Ray other) => X * other.X + Y * other.Y + Z * other.Z;
    }
}
