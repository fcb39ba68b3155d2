using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Geometry.Inspecting;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Inspecting;

/// <summary>What is drawn and what is picked, against plain loops.</summary>
public sealed class FaceTests
{
    private static readonly Int3[] Sides = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];

    public static TheoryData<int> Seeds => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_faces_are_those_between_a_shown_cell_and_any_other(int seed)
    {
        (Volume volume, CellBox shown) = Scatter(new Random(seed), chance: 0.5);
        bool IsShown(Int3 cell) => shown.Contains(cell) && volume.IsOn(cell);
        uint Ring(Int3 front, int axis) => (uint)(
            from v in Enumerable.Range(-1, 3)
            from u in Enumerable.Range(-1, 3)
            where (u, v) != (0, 0)
            select IsShown(front + Int3.Along((axis + 1) % 3, u) + Int3.Along((axis + 2) % 3, v)))
            .Select((on, bit) => on ? 1 << bit : 0).Sum();
        HashSet<(Int3, int, uint, float)> expected =
        [
            .. from cell in volume.Cells().Where(IsShown)
               from side in Enumerable.Range(0, 6)
               where !IsShown(cell + Sides[side])
               select (cell, side, Ring(cell + Sides[side], side / 2), volume.GetState(cell, "age")),
        ];

        byte[] bytes = new Faces(volume, shown, volume.FindState("age")).List(WorkContext.Default);
        List<(Int3, int, uint, float)> listed = [.. MemoryMarshal.Cast<byte, int>(bytes).ToArray().Chunk(4).Select(face => (
            new Int3(face[0] & 0xFFFFF, face[1] & 0xFFFFF, face[2] & 0xFFFFF), face[0] >> 20, (uint)face[1] >> 20,
            BitConverter.Int32BitsToSingle(face[3])))];
        Assert.InRange(listed.Count, 1000, expected.Count);
        Assert.True(expected.SetEquals(listed));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_ray_picks_the_nearest_shown_cell_that_it_crosses(int seed)
    {
        var random = new Random(seed);
        (Volume volume, CellBox shown) = Scatter(random, chance: 0.04);
        List<Int3> cells = [.. volume.Cells().Where(shown.Contains)];
        Vector3 Anywhere() => new(random.NextSingle(), random.NextSingle(), random.NextSingle());
        int hits = 0;
        for (int ray = 0; ray < 100; ray++)
        {
            Vector3 origin = 100 * Anywhere() - new Vector3(30), direction = 35 * Anywhere() - origin;
            double Entry(Int3 cell)
            {
                float[][] spans = [.. Enumerable.Range(0, 3).Select(axis =>
                    new[] { (cell[axis] - origin[axis]) / direction[axis], (cell[axis] + 1 - origin[axis]) / direction[axis] })];
                double enter = Math.Max(0, spans.Max(span => span.Min()));
                return enter < spans.Min(span => span.Max()) ? enter : double.PositiveInfinity;
            }

            Int3 nearest = cells.MinBy(Entry);
            Int3? picked = new RayWalk(volume.On, shown).FirstCell(origin, direction);
            Assert.Equal(double.IsFinite(Entry(nearest)) ? nearest : null, picked);
            hits += picked is null ? 0 : 1;
        }

        Assert.InRange(hits, 10, 99);
    }

    [Fact]
    public void Faces_and_facts_carry_a_cells_finish()
    {
        var volume = new Volume(new Int3(1));
        volume.SetChannel(default, MaterialChannel.Roughness, 10f / 31);
        volume.SetChannel(default, MaterialChannel.Metallic, 1);
        volume.SetChannel(default, MaterialChannel.Glow, 9);

        uint[] face = MemoryMarshal.Cast<byte, uint>(new Faces(volume, volume.Space, null).List(WorkContext.Default)).ToArray();

        Assert.Equal((10u, 7u, 58u), ((face[0] >> 24) & 31, face[0] >> 29, (face[1] >> 28) + 16 * (face[3] >> 30)));
        Assert.Equal([new("metallic", 1), new("glow", 9)], CellFacts.Of(volume, default).Channels[1..]);
    }

    private static (Volume, CellBox Shown) Scatter(Random random, double chance)
    {
        var volume = new Volume(new Int3(37, 33, 20));
        for (int index = 0; index < 37 * 33 * 20; index++)
        {
            if (random.NextDouble() < chance)
                volume.SetState(new Int3(index % 37, index / 37 % 33, index / (37 * 33)), "age", random.NextSingle());
        }

        var cut = Int3.Along(random.Next(3), random.Next(10));
        return (volume, new CellBox(random.Next(2) == 0 ? cut : default, volume.Space.Size - cut));
    }
}
