using System.Text;
using CaLang.Text;

namespace CaLang.Geometry.Tests.Reading;

public sealed class TextFileTests : IDisposable
{
    private const string Clean = "// café – 5 €\nstate moss\n\nRule: on # -> off;\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void Every_encoding_and_line_end_gives_the_clean_text(int codePage, bool mark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string lineEnd in new[] { "\n", "\r\n", "\r", "\r\r\n" })
        {
            byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("\n", lineEnd))];
            Assert.Equal(Clean, TextFile.Read(folder.Write("a.ca", bytes), 1000));
        }
    }

    [Fact]
    public void A_file_that_cannot_be_used_is_refused_with_its_cause()
    {
        Assert.EndsWith("none.ca: there is no such file.", Refusal(folder.PathOf("none.ca")));
        Assert.EndsWith("is a folder, not a file.", Refusal(folder.Root));
        Assert.EndsWith("past the limit of 1 MB.", Refusal(folder.Write("big.ca", new string('a', (1 << 20) + 1))));
        Assert.EndsWith(
            "not a text file.", Refusal(folder.Write("a.png", [0x89, 0x50, 0x4E, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82])));

        static string Refusal(string path) => Assert.Throws<InputException>(() => TextFile.Read(path, 1 << 20)).Message;
    }
}
