using System.Numerics;
using CaLang.Geometry.Rendering;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class TriangleTreeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    [InlineData(2000)]
    public void The_tree_finds_what_a_plain_loop_finds(int count)
    {
        var random = new Random(count);
        Vector3[] corners = [.. Enumerable.Range(0, count).Select(_ => Point())
            .SelectMany(first => new[] { first, first + Point() / 8, first + Point() / 8 })];
        TriangleTree tree = TriangleTreeBuilder.Build(corners, [.. Enumerable.Range(0, corners.Length)], default);

        for (int ray = 0; ray < 300; ray++)
        {
            int aim = 3 * random.Next(count);
            Vector3 target = (corners[aim] + corners[aim + 1] + corners[aim + 2]) / 3;
            Vector3 direction = ray % 10 == 0 ? -Vector3.UnitY : Vector3.Normalize(Point()), origin = target - direction;
            float nearest = corners.Chunk(3).Min(triangle => DistanceTo(triangle, origin, direction));

            Assert.True(tree.Intersect(origin, direction, out RayHit hit));
            Assert.Equal(nearest, hit.Distance, 1e-3f);
            Assert.True(tree.IsBlocked(origin, direction, nearest + 2e-3f));
            Assert.False(tree.IsBlocked(origin, direction, nearest - 2e-3f));
        }

        Vector3 Point() => 2 * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()) - Vector3.One;
    }

    [Fact]
    public void A_heap_of_equal_triangles_does_not_overflow_the_stack()
    {
        int[] triangles = [.. Enumerable.Range(0, 300_000).Select(corner => corner % 3)];
        TriangleTree tree = TriangleTreeBuilder.Build([Vector3.Zero, Vector3.UnitX, Vector3.UnitY], triangles, default);

        Assert.True(tree.Intersect(new Vector3(0.25f, 0.5f, 2), -Vector3.UnitZ, out RayHit hit));
        Assert.Equal((2, 0.25f, 0.5f), (hit.Distance, hit.U, hit.V));
    }

    // Meets the triangle's plane, then asks on which side of each edge the point lies.
    private static float DistanceTo(Vector3[] triangle, Vector3 origin, Vector3 direction)
    {
        Vector3 normal = Vector3.Cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
        float distance = Vector3.Dot(triangle[0] - origin, normal) / Vector3.Dot(direction, normal);
        Vector3 point = origin + distance * direction;
        bool inside = Enumerable.Range(0, 3).All(edge =>
            Vector3.Dot(Vector3.Cross(triangle[(edge + 1) % 3] - triangle[edge], point - triangle[edge]), normal)
                > -1e-3f * normal.LengthSquared());
        return inside && distance > 0 ? distance : float.MaxValue;
    }
}
