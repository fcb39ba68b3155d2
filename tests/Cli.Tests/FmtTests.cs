using System.Text;

namespace CaLang.Cli.Tests;

public sealed class FmtTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(65001, false, "\n")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1201, false, "\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r")]
    public void The_encoding_and_the_line_ends_are_kept(int codePage, bool hasMark, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] Saved(string text) => encoding.GetBytes((hasMark ? "\uFEFF" : "") + text.Replace("\n", lineEnd));
        string file = folder.Write("a.ca", Saved("// café €\nparam é=1"));
        Assert.Equal(0, Tool.Run("fmt", file).ExitCode);
        Assert.Equal(Saved("// café €\nparam é = 1\n"), File.ReadAllBytes(file));
    }

    [Fact]
    public void Check_lists_files_and_changes_none()
    {
        folder.Write("neat.ca", "state a\n");
        string messy = folder.Write("more/messy.ca", "state  a");
        Assert.Equal(new Outcome(1, $"{messy} is not formatted.{Environment.NewLine}", ""), Tool.Run("fmt", "--check", folder.Root));
        Assert.Equal("state  a", File.ReadAllText(messy));
        Assert.Equal(0, Tool.Run("fmt", folder.Root).ExitCode);
        Assert.Equal(new Outcome(0, "", ""), Tool.Run("fmt", "--check", folder.Root));
    }

    [Fact]
    public void A_broken_file_is_left_alone_and_the_rest_are_formatted()
    {
        string broken = folder.Write("a.ca", "Rule:  # -> on"), binary = folder.Write("b.ca", [0xFF, 0xFE, 0x00, 0xD8, 0x41]);
        string sound = folder.Write("c.ca", "Rule:#->unknown;");
        Outcome outcome = Tool.Run("fmt", folder.Root);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("CA0103", outcome.Error);
        Assert.Contains("b.ca: some of its bytes are not text", outcome.Error);
        Assert.Equal(
            ("Rule:  # -> on", 5, "Rule: # -> unknown;\n"),
            (File.ReadAllText(broken), new FileInfo(binary).Length, File.ReadAllText(sound)));
        Assert.Equal(3, Directory.GetFiles(folder.Root).Length);
    }

    [SkippableFact]
    public void A_link_stays_a_link_and_a_private_file_private()
    {
        if (OperatingSystem.IsWindows())
            throw new SkipException("It needs Unix file modes.");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string file = folder.Write("a.ca", "state  a");
        File.SetUnixFileMode(file, Private);
        Tool.Run("fmt", File.CreateSymbolicLink(folder.PathOf("link.ca"), file).FullName);
        Assert.Equal(("state a\n", Private), (File.ReadAllText(file), File.GetUnixFileMode(file)));
        Assert.Equal(file, new FileInfo(folder.PathOf("link.ca")).LinkTarget);
    }
}
