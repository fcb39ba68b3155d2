using System.Numerics;
using static ExampleModels.Outlines;

namespace ExampleModels;

/// <summary>A fire hydrant of painted cast iron, with brass fittings and steel bolts and chains, in metres.</summary>
internal static class Hydrant
{
    private const int Sides = 40, Flutes = 12;
    private const float Bevel = 0.004f, Barrel = 0.102f, Foot = 0.034f, FlangeBottom = 0.578f, FlangeTop = 0.63f;
    private const float FlutesBottom = 0.125f, FlutesTop = 0.335f, FluteEnd = 0.018f, OutletHeight = 0.478f;

    private static readonly Vector2 DomeCentre = new(0, FlangeTop + 0.012f), Dome = new(0.104f, 0.106f);

    // Flat colours need no UVs, but an OBJ without any is read with a warning. One point costs the least.
    private static readonly Swatch Plain = new(new Vector2(0.5f), Vector2.Zero);

    // A hose outlet on either side, and a larger one in front for a pump.
    private static readonly (float Turn, float Radius)[] Outlets = [(-MathF.PI / 2, 0.043f), (0, 0.06f), (MathF.PI / 2, 0.043f)];

    public static ObjModel Build()
    {
        var model = new ObjModel("hydrant") { Decimals = 4 };
        Add("paint", new(0.74f, 0.11f, 0.08f), new(0.3f), [Base(), FlutedBarrel(), Head(), .. Ribs(), .. OnOutlets(Spout, Cap)]);
        Add("brass", new(0.9f, 0.72f, 0.36f), new(0.35f, 1), [.. Spindle(), .. OnOutlets(Coupling, CapNut)]);
        Add("steel", new(0.72f, 0.73f, 0.75f), new(0.4f, 1), [.. Bolts(), .. Chain(-1), .. Chain(1)]);
        return model;

        void Add(string material, Vector3 colour, Finish finish, List<Loft> parts)
        {
            model.UseMaterial(material, colour, finish);
            parts.ForEach(part => part.AddTo(model, Plain));
        }
    }

    private static Loft Base() => Loft.Turned(Sides,
    [
        .. Rim(0.172f, 0, Foot, Bevel),
        .. Arc(new(0.13f, Foot + 0.022f), new(0.018f, 0.022f), 0.75f, 0.5f, 2), .. Rim(0.12f, 0.076f, 0.1f, 0.007f),
    ]);

    private static Loft FlutedBarrel()
    {
        float[] heights =
        [
            0.09f, FlutesBottom, FlutesBottom + 0.3f * FluteEnd, FlutesBottom + FluteEnd,
            FlutesTop - FluteEnd, FlutesTop - 0.3f * FluteEnd, FlutesTop, 0.365f,
        ];
        return Loft.Turned(SectionAt, [.. heights.Select(height => new Vector2(Barrel, height))]);

        // Each flute is a round groove beside a flat land, and closes in a quarter of a ball.
        static Vector2[] SectionAt(float height)
        {
            float shut = 1 - Noise.Ramp(0, FluteEnd, MathF.Min(height - FlutesBottom, FlutesTop - height));
            float open = MathF.Sqrt(1 - shut * shut);
            return
            [
                .. from flute in Enumerable.Range(0, Flutes)
                   from point in Arc(Vector2.Zero, new(0.35f * MathF.Max(open, 0.3f), 0.115f * open), 0.5f, 0, 5)
                   select (1 - point.Y) * Direction((flute + point.X) / Flutes),
            ];
        }
    }

    // From the belt to the top of the bonnet. A groove parts the two flanges.
    private static Loft Head() => Loft.Turned(Sides,
    [
        .. Rim(0.117f, 0.356f, 0.38f, 0.007f), new(Barrel, 0.381f), .. Arc(new(0.118f, 0.56f), new(0.016f, 0.018f), 0.5f, 0.25f, 2),
        .. Rim(0.156f, FlangeBottom, 0.601f, Bevel), new(0.146f, 0.604f), .. Rim(0.156f, 0.607f, FlangeTop, Bevel),
        new(Dome.X + Bevel, FlangeTop), .. Arc(DomeCentre, Dome, 0, 0.2f, 7), .. Rim(0.042f, 0.744f, 0.764f, Bevel)[1..],
    ]);

    // They stand between the bolts.
    private static IEnumerable<Loft> Ribs() =>
        Loft.Rod(6, 0.0095f, Arc(DomeCentre, Dome, -0.03f, 0.205f, 7)).Moved(Matrix4x4.CreateRotationY(MathF.PI / 8)).Around(8);

    private static Loft[] Spindle() =>
        [Loft.Turned(20, Rim(0.031f, 0.755f, 0.774f, 0.003f)[1..]), Nut(5, 0.024f, 0.77f, 0.806f)];

    // An outlet's parts are turned about y, then laid on their sides.
    private static IEnumerable<Loft> OnOutlets(params Func<float, Loft>[] parts) =>
        from outlet in Outlets
        from part in parts
        select part(outlet.Radius).Moved(Matrix4x4.CreateRotationX(MathF.PI / 2) * Matrix4x4.CreateRotationY(outlet.Turn))
            .Moved(0, OutletHeight, 0);

    private static Loft Spout(float radius) => Loft.Turned(24, Rim(radius + 0.011f, 0.06f, 0.124f, 0.006f)[1..]);

    private static Loft Coupling(float radius) => Loft.Turned(24, new(radius, 0.12f), new(radius, 0.15f));

    private static Loft Cap(float radius) => Loft.Turned(24,
        [.. Rim(radius + 0.012f, 0.144f, 0.17f, Bevel), new(radius, 0.17f), new(radius - 0.006f, 0.183f), new(0.024f, 0.191f)]);

    private static Loft CapNut(float radius) => Nut(5, 0.01f + radius / 4, 0.185f, 0.218f);

    private static IEnumerable<Loft> Bolts() =>
    [
        .. Nut(6, 0.018f, Foot - 0.005f, Foot + 0.02f).Moved(0.147f, 0, 0).Around(8),
        .. Loft.Turned(Polygon(6), Rim(0.0165f, FlangeBottom - 0.016f, FlangeTop + 0.017f, 0.003f)).Moved(0.131f, 0, 0).Around(8),
    ];

    private static Loft Nut(int sides, float radius, float bottom, float top) =>
        Loft.Turned(Polygon(sides), Rim(radius, bottom, top, 0.003f)[1..]);

    // It hangs from under a side cap to the belt. Every other link is turned on edge.
    private static IEnumerable<Loft> Chain(int side)
    {
        Vector2[] oval = [.. Arc(new(0.008f, 0), new(0.0115f), -0.25f, 0.25f, 3), .. Arc(new(-0.008f, 0), new(0.0115f), 0.25f, 0.75f, 3)];
        Loft link = Loft.Rod(5, 0.0053f, [.. oval, oval[0]]);
        Vector2[] joints =
            [new(0.16f, 0.43f), new(0.167f, 0.403f), new(0.168f, 0.375f), new(0.16f, 0.348f), new(0.134f, 0.339f), new(0.112f, 0.358f)];
        return joints.Zip(joints.Skip(1), (from, to) => (Middle: (from + to) / 2, Along: to - from)).Select((span, index) => link.Moved(
            Matrix4x4.CreateRotationX(index % 2 * MathF.PI / 2) * Matrix4x4.CreateRotationZ(MathF.Atan2(span.Along.Y, span.Along.X))
            * Matrix4x4.CreateTranslation(new Vector3(span.Middle, 0)) * Matrix4x4.CreateRotationY(side > 0 ? 0 : MathF.PI)));
    }
}
