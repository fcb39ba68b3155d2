using System.Runtime.Versioning;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Tests.Export;

/// <summary>What becomes of the file that was there, and of drafts.</summary>
public sealed class ReplacingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private IEnumerable<string?> Files => Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("600")]
    [InlineData("777")]
    [UnsupportedOSPlatform("windows")]
    public void A_file_keeps_its_mode_and_its_link(string octal)
    {
        (string file, var mode) = (folder.Write("a", "old"), (UnixFileMode)Convert.ToInt32(octal, 8));
        File.SetUnixFileMode(file, mode);
        FileSystemInfo link = File.CreateSymbolicLink(folder.PathOf("link"), "a");

        OutputSet.Save((link.FullName, "new"u8.ToArray()));

        Assert.Equal(("new", mode, "a"), (File.ReadAllText(file), File.GetUnixFileMode(file), link.LinkTarget));
        Assert.Equal(["a", "link"], Files);
    }

    [SkippableFact]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_says()
    {
        Directory.CreateDirectory(folder.PathOf("deep/real"));
        Directory.CreateSymbolicLink(folder.PathOf("short"), "deep/real");
        File.CreateSymbolicLink(folder.PathOf("deep/real/link"), "../a");

        OutputSet.Save((folder.PathOf("short/link"), [1]));

        Assert.Equal([1], File.ReadAllBytes(folder.PathOf("deep/a")));
    }

    [SkippableFact]
    [UnsupportedOSPlatform("windows")]
    public void A_pipe_is_refused_and_an_empty_file_is_not()
    {
        OutsideTool.Run("mkfifo", folder.PathOf("pipe"));
        File.CreateSymbolicLink(folder.PathOf("link"), "pipe");

        Assert.All(["pipe", "link"], name =>
            Assert.Contains("this is a pipe", Assert.Throws<InputException>(() => OutputSet.Save((folder.PathOf(name), [1]))).Message));
        Assert.Equal(0, OutsideTool.Run("test", "-p", folder.PathOf("pipe")).ExitCode);
        OutputSet.Save((folder.Write("empty", ""), [1]));
        Assert.Equal([1], File.ReadAllBytes(folder.PathOf("empty")));
    }

    [Fact]
    public void A_writer_removes_the_drafts_of_a_dead_one_and_spares_those_of_a_live_one()
    {
        using var live = new OutputSet();
        live.Write(folder.PathOf("a"), stream => stream.Write("a"u8));

        // What a kill would leave: the same files, under a name that nobody holds.
        foreach (FileInfo file in new DirectoryInfo(folder.Root).GetFiles())
            folder.Write(".calang-dead" + file.Name[file.Name.IndexOf('.', 1)..], new byte[file.Length]);
        folder.Write(".calang-notes.tmp", "mine");
        Assert.Equal(5, Files.Count());

        OutputSet.Save((folder.PathOf("b"), [1]));
        live.Commit();
        Assert.Equal([".calang-notes.tmp", "a", "b"], Files);
    }
}
