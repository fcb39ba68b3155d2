namespace CaLang.Cli.Tests;

/// <summary>Each library that decodes images must work in the native tool too.</summary>
public sealed class ImageKindTests
{
    [SkippableTheory]
    [InlineData("webp")]
    [InlineData("tif")]
    [InlineData("dds")]
    public void Rules_read_an_image_of_each_kind(string kind)
    {
        using var folder = new ScratchFolder();
        OutsideTool.Run("convert", "-size", "4x4", "xc:red", "-define", "webp:lossless=true", folder.PathOf($"a.{kind}"));
        string rules = folder.Write("a.ca", $"grid 1, 1, 1 image h = \"a.{kind}\" Rule: off # -> on colour(h(0, 0));");

        Assert.Equal("", Tool.Run("run", rules, "-o", folder.PathOf("a.csv")).Error);
        Assert.Equal("0,0,0,1,0,0", File.ReadAllLines(folder.PathOf("a.csv"))[1]);
    }
}
