using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Export;

public sealed class ExporterTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private IEnumerable<string?> Files =>
        Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("must be one of", "a.xyz")]
    [InlineData("does not exist", "missing/a.glb")]
    [InlineData("is a folder", "taken.stl")]
    [InlineData("two outputs", "a.ply", "./a.ply")]
    [InlineData("two outputs", "a.obj", "a_colour.png")]
    public void Mistakes_in_paths_are_found_without_a_volume(string cause, params string[] names)
    {
        Directory.CreateDirectory(folder.PathOf("taken.stl"));
        var job = new JobOptions { Outputs = [.. names.Select(folder.PathOf)] };
        Assert.Contains(cause, Assert.Throws<InputException>(() => job.CheckOutputs(inputs: [])).Message);
        Assert.Equal(["taken.stl"], Files);
    }

    [Fact]
    public void Options_out_of_range_are_refused() => Assert.All(
        new ExportOptions[]
        {
            new() { Triangles = 3 }, new() { TextureSize = 15 }, new() { TextureSize = 16_385 }, new() { Bake = true, Triangles = 100 },
        },
        options => Assert.Throws<InputException>(() => new Exporter(new Volume(new Int3(1)), options)));

    [Fact]
    public void The_files_of_a_path_are_known_beforehand()
    {
        var options = new ExportOptions { Triangles = 100 };
        string[] paths = [folder.PathOf("a b.OBJ"), folder.PathOf("a.stl")];
        var exporter = new Exporter(Ball(), options);
        exporter.Save(paths);
        Assert.Equal(["a b.OBJ", "a.stl", "a_b.mtl", "a_b_colour.png", "a_b_normal.png"], Files);
        Assert.Empty(Files.Except(Exporter.FilesOf(paths, options, []).Select(Path.GetFileName)));
        Assert.Equal(100, exporter.Triangles);
    }

    [Theory]
    [InlineData("a.glb")]
    [InlineData("a.obj")]
    [InlineData("a.ply")]
    [InlineData("a.stl")]
    public void An_empty_volume_has_no_mesh(string name)
    {
        Assert.Contains(
            "No cell is on", Assert.Throws<InputException>(() => new Exporter(new Volume(new Int3(8))).Save(folder.PathOf(name))).Message);
        Assert.Empty(Files);
    }

    [Fact]
    public void Cancelling_after_one_output_leaves_the_folder_as_it_was()
    {
        string old = folder.Write("a.stl", "old");
        using var stop = new CancellationTokenSource();
        var context = new WorkContext { Cancellation = stop.Token, Progress = new StopAt("Texturing", stop) };
        Assert.ThrowsAny<OperationCanceledException>(() => new Exporter(Ball(), null, context).Save(old, folder.PathOf("a.glb")));
        Assert.Equal(["a.stl"], Files);
        Assert.Equal("old", File.ReadAllText(old));
    }

    [Fact]
    public void If_one_file_cannot_take_its_place_the_old_ones_come_back()
    {
        string old = folder.Write("first", "old");
        using (var files = new OutputSet())
        {
            files.Write(old, stream => stream.Write("new"u8));
            files.Write(folder.PathOf("second"), stream => stream.Write("new"u8));
            Directory.CreateDirectory(folder.PathOf("second"));
            Assert.Contains("second", Assert.Throws<InputException>(files.Commit).Message);
        }

        Assert.Equal(["first", "second"], Files);
        Assert.Equal("old", File.ReadAllText(old));
    }

    private sealed class StopAt(string stage, CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Stage == stage)
                stop.Cancel();
        }
    }
}
