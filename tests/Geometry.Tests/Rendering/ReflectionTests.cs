using System.Numerics;
using CaLang.Geometry.Rendering;
using static CaLang.Geometry.Tests.Rendering.Pixels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class ReflectionTests
{
    private static readonly Material Mirror = new("mirror") { Metallic = 1, Roughness = 0 };

    [Theory]
    [InlineData(-35, 10)]
    [InlineData(20, 0)]
    [InlineData(12, -30)]
    public void A_mirror_shows_the_sky_in_the_mirrored_direction(float downwards, float rightwards)
    {
        Matrix4x4 turn = Turn(downwards, rightwards);
        Vector3 normal = Vector3.TransformNormal(Vector3.UnitZ, turn);
        Mesh leaning = Cards.Of(Mirror) with { Normals = new([normal], new int[6]) };

        AssertNear(Sky.ClearDay(2 * normal.Z * normal - Vector3.UnitZ), leaning.Picture().Light(), 0.03f);
    }

    [Fact]
    public void The_sky_is_blue_over_warm_ground_and_roughness_blurs_the_horizon()
    {
        Vector3 up = Cards.Of(Mirror).Moved(Turn(-40, 10)).Picture().Light(), down = Cards.Of(Mirror).Moved(Turn(30, 0)).Picture().Light();

        Assert.True(up.Z > up.X + 0.1f && down.X > down.Z, $"{up}, {down}");
        Assert.True(Step(0) > 0.3f && Step(0.3f) < Step(0) / 2 && Step(0.7f) < Step(0.3f) / 2, $"{Step(0)}, {Step(0.3f)}, {Step(0.7f)}");

        static float Step(float roughness)
        {
            RgbaImage picture = Cards.Of(Mirror with { Roughness = roughness }).Picture();
            return picture.LightAt(20, 17).Y - picture.LightAt(20, 22).Y;
        }
    }

    [Fact]
    public void Metal_tints_what_it_reflects_and_varnish_reflects_four_hundredths_untinted()
    {
        Vector3 gold = new(1, 0.77f, 0.34f), silver = Seen(Mirror);

        AssertNear(silver * gold, Seen(Mirror with { Colour = Srgb.FromLinear(gold) }));
        AssertNear(silver * 0.04f, Seen(Mirror with { Colour = Vector3.Zero, Metallic = 0 }), 0.002f);

        static Vector3 Seen(Material material) => Cards.Of(material).Moved(Turn(20, 0)).Picture().Light();
    }

    [Fact]
    public void A_mirror_shows_what_stands_beside_it()
    {
        Mesh lamp = Cards.Of(Cards.Lamp(new(0, 0.5f, 0))).Moved(Turn(0, -90)).Moved(1, 0, 0);
        RgbaImage picture = Cards.Join(Cards.Of(Mirror).Moved(Turn(0, 45)), lamp).Picture();

        AssertNear(new(0, 0.5f, 0), picture.LightAt(17, 20));
    }

    [Fact]
    public void The_suns_glint_is_brighter_and_narrower_on_a_smoother_surface()
    {
        Vector3 sun = new Daylight(new Camera([], Cards.FaceOn)).Sun, half = Vector3.Normalize(sun + Vector3.UnitZ);
        Vector3 beside = Vector3.Normalize(half + new Vector3(0.4f, 0, 0));

        Assert.True(Glint(half, 0.2f) > 3 * Glint(half, 0.5f));
        Assert.True(Glint(beside, 0.2f) < Glint(beside, 0.5f));

        static float Glint(Vector3 normal, float roughness) =>
            (Cards.Of(new Material("black") { Colour = default, Roughness = roughness }) with { Normals = new([normal], new int[6]) })
            .Picture().Light().X;
    }

    [Theory]
    [InlineData(0.3f, 0.9f)]
    [InlineData(0.45f, 0.2f)]
    [InlineData(0.7f, 0.55f)]
    [InlineData(1, 1)]
    [InlineData(1, 0.1f)]
    public void White_metal_in_a_white_furnace_neither_gains_light_nor_loses_it(float roughness, float facing)
    {
        const int Steps = 200;
        Vector3 toEye = new(MathF.Sqrt(1 - facing * facing), 0, facing);
        Vector2 sum = default, total = Ggx.OfSurroundings(facing, roughness);
        foreach (Int3 step in Cells.In(new Int3(Steps, Steps, 1)))
        {
            // Steps of equal height have equal areas, of 2π / Steps², and a light's unit is π.
            float height = (step.Y + 0.5f) / Steps, radius = MathF.Sqrt(1 - height * height);
            (float sin, float cos) = float.SinCosPi(2 * (step.X + 0.5f) / Steps);
            sum += Ggx.OfLight(Vector3.UnitZ, toEye, new(radius * cos, radius * sin, height), roughness * roughness) * 2 / (Steps * Steps);
        }

        Assert.InRange(sum.X + sum.Y, 0.3f, 1);
        Assert.True(Vector2.Distance(sum, total) < 0.02f, $"{sum}, {total}");
        AssertNear(Vector3.One, (sum.X + sum.Y) * Ggx.Rebounds(Vector3.One, total), 0.02f);
    }

    [Fact]
    public void Blurring_keeps_an_even_light_and_at_its_roughest_gives_what_a_matt_surface_gathers()
    {
        var sky = new Sky(direction => new Vector3(1, 1 + direction.X, 1 + direction.Z));
        foreach (Vector3 direction in (Vector3[])[Vector3.UnitY, -Vector3.UnitY, -Vector3.UnitX, new(0.6f, 0, -0.8f), new(0, 0.6f, 0.8f)])
        {
            Vector3 change = new(0, direction.X, direction.Z);

            AssertNear(Vector3.One + change, sky.Towards(direction, 0));
            AssertNear(Vector3.One + change * 2 / 3, sky.Towards(direction, 1));
        }
    }

    private static Matrix4x4 Turn(float downwards, float rightwards) =>
        Matrix4x4.CreateRotationX(float.DegreesToRadians(downwards)) * Matrix4x4.CreateRotationY(float.DegreesToRadians(rightwards));
}
