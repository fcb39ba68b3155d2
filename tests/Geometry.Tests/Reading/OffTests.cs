using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class OffTests : ReaderTest
{
    [Theory]
    [InlineData("OFF\n8 6 0", "", "")]
    [InlineData("OFF8 6 0", "", "")]
    [InlineData("# by hand\nOFF # the keyword\n\n8 6 12 # counts", " # a vertex", " # a face")]
    [InlineData("8 6", "", "")]
    [InlineData("4OFF 8 6 0", " 2", "")]
    public void A_cube_with_no_colours_is_solid_and_grey(string header, string vertex, string face)
    {
        Volume volume = At(4, Read("a.off", Cube(header, vertex, face)));

        Assert.Equal((64, 0), (volume.CountCells(), Warnings.Count));
        Assert.Equal(0.6, volume.GetColour(default).X, 1e-3);
    }

    [Theory]
    [InlineData("OFF", "", " 255 0 0")]
    [InlineData("OFF", "", " 1.0 0.0 0.0 0.5")]
    [InlineData("COFF", " 255 0 0 255", "")]
    [InlineData("STCNOFF", " 0 1 0 1 0 0 1 0.5 0.5", "")]
    [InlineData("COFF", " 0 255 0 255", " 255 0 0")]
    public void Vertices_and_faces_have_colours(string keyword, string vertex, string face) =>
        Assert.Equal(Vector3.UnitX, At(4, Read("a.off", Cube(keyword + " 8 6 0", vertex, face))).GetColour(default));

    [Theory]
    [InlineData("OFF 8 7 0", "a.off: the file is cut short: it has 6 of its 7 faces.")]
    [InlineData("OFF 7 6 0", "a.off(10): a face's vertex must be a whole number from 0 to 6, not '7'.")]
    [InlineData("NOFF 8 6 0", "a.off(2): a vertex lacks the normal or the UV that the header promises.")]
    public void A_header_that_does_not_fit_is_named(string header, string message) =>
        Assert.Equal(message, Refusal("a.off", Cube(header, "", "")));

    [Theory]
    [InlineData("OFF 8 5 0", "", "what follows those is left out")]
    [InlineData("OFF 8 6 0", " 1 0 0", "Colours need the header COFF")]
    public void What_the_header_does_not_count_is_a_warning(string header, string vertex, string warning)
    {
        Read("a.off", Cube(header, vertex, ""));

        Assert.Contains(warning, Assert.Single(Warnings));
    }

    internal static string Cube(string header, string vertex, string face) => header + "\n"
        + string.Concat(Enumerable.Range(0, 8).Select(corner => $"{corner / 4} {corner / 2 % 2} {corner % 2}{vertex}\n"))
        + string.Concat("4675 0132 0451 2376 0264 1573".Split(' ')
            .Select(corners => $"4 {string.Join(' ', corners.AsEnumerable())}{face}\n"));
}
