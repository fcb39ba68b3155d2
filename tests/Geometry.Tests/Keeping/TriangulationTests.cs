using CaLang.Geometry.Keeping.Reshaping;

namespace CaLang.Geometry.Tests.Keeping;

public class TriangulationTests
{
    private const long Size = Triangulation.Size;

    // A coarse grid gives repeated points, points on edges, and segments that cross or lie along each other.
    [Theory]
    [InlineData(8)]
    [InlineData(1 << 20)]
    public void The_pieces_cover_the_triangle_and_none_straddles_a_segment(int grid)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var division = new Triangulation(1, 0.5, 0.26 + seed % 3);
            (int From, int To)[] segments = [.. Enumerable.Range(0, 10).Select(_ => (Insert(), Insert()))];
            Array.ForEach(segments, segment => division.Connect(segment.From, segment.To));

            (int A, int B, int C)[] pieces = [.. division.Regions().SelectMany(region => region)];
            Assert.All(pieces, piece => Assert.True(Area(piece.A, piece.B, piece.C) > 0));
            Assert.Equal(Size * Size, pieces.Sum(piece => Area(piece.A, piece.B, piece.C)));
            Assert.DoesNotContain(
                pieces.SelectMany(piece => new[] { (piece.A, piece.B), (piece.B, piece.C), (piece.C, piece.A) }),
                edge => segments.Any(segment => Straddles(edge, segment) && Straddles(segment, edge)));

            int Insert()
            {
                int x = random.Next(grid + 1);
                return division.Insert(x * (Size / grid), random.Next(grid - x + 1) * (Size / grid));
            }

            long Area(int a, int b, int c) =>
                (division[b].X - division[a].X) * (division[c].Y - division[a].Y)
                - (division[b].Y - division[a].Y) * (division[c].X - division[a].X);

            // By more than the rounding of the points where segments cross.
            bool Straddles((int From, int To) ends, (int From, int To) line) =>
                (Area(line.From, line.To, ends.From), Area(line.From, line.To, ends.To))
                    is ( > 8 * Size, < -8 * Size) or ( < -8 * Size, > 8 * Size);
        }
    }
}
