using System.Collections.Concurrent;
using System.Numerics;
using CaLang.Geometry.Selecting;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using Xunit.Abstractions;

namespace CaLang.Geometry.Tests.Effects;

/// <summary>What docs/effects.md says of every effect. CALANG_EFFECT_MODEL names another model to try them on.</summary>
public sealed class EffectTests(ITestOutputHelper output)
{
    private const int Coarse = 60;
    private static readonly string? GivenModel = Environment.GetEnvironmentVariable("CALANG_EFFECT_MODEL");
    private static readonly Model Subject = Model.Read(GivenModel ?? Repository.PathOf("examples/models/hydrant.obj"));
    private static readonly ConcurrentDictionary<(int, int?), Volume> Starts = [];

    public static TheoryData<string> Names => [.. Effect.All.Select(effect => effect.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_amount_of_0_changes_nothing_and_cover_rises_from_there(string name)
    {
        var warnings = new List<string>();
        Assert.Equal(Run("", Coarse).ComputeHash(), Run($"{name}(amount: 0);", Coarse, warnings.Add).ComputeHash());
        Assert.Empty(warnings);

        double[] shares = [0, .. ((string[])["0.25", "0.5", "0.75", "1"]).Select(amount => Cover($"{name}({amount});", Coarse).Share)];
        output.WriteLine($"cover {name}: {string.Join(' ', shares.Select(share => $"{share:0.000}"))}");
        Assert.All(shares.Zip(shares[1..]), step => Assert.True(step.First < step.Second, string.Join(' ', shares)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_resolution_changes_only_the_detail(string name)
    {
        // The full range takes a minute.
        (int low, int high) = GivenModel is not null || Environment.GetEnvironmentVariable("CI") == "true" ? (128, 384) : (96, 160);
        (Coverage coarse, Coverage fine) = (Cover($"{name}(0.5);", low), Cover($"{name}(0.5);", high));
        output.WriteLine($"scale {name}: ratio {coarse.Share / fine.Share:0.00}, correlation {coarse.CorrelationWith(fine):0.00}");
        Assert.InRange(coarse.Share / fine.Share, 0.8, 1.25);
        Assert.InRange(coarse.CorrelationWith(fine), 0.7, 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_mask_covers_its_work_and_a_second_call_leaves_that_alone(string name)
    {
        string first = name == "patina" ? "patina(0.4, bronze: 0);" : $"{name}(0.4);";
        (Volume before, Volume once) = (Run(Coverage.Primer, Coarse), Run(Coverage.Primer + first, Coarse));
        Volume twice = Run($"{Coverage.Primer} {first} {name}(0.9, size: 0.7, tint: red);", Coarse);
        ILookup<bool, Int3> byMask = once.Cells().ToLookup(cell => once.GetState(cell, name) > 0);

        Assert.NotEmpty(byMask[true]);
        Assert.DoesNotContain(byMask[false], cell => Look(once, cell) != Look(before, cell));
        Assert.DoesNotContain(byMask[true], cell => Look(once, cell) != Look(twice, cell));
        Assert.Contains(twice.Cells(), cell => Look(once, cell) != Look(twice, cell));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_takes_root_in_a_selection_under_a_ceiling(string name)
    {
        var options = new CompileOptions { Settings = new Dictionary<string, string> { ["amount"] = "0.8" } };
        var job = new Job(RuleProgram.Load(name, options), Slab(2))
        {
            Load = new LoadOptions { Resolution = 64 },
            Selections = [Selection.Parse("box:0.2,-1,0.2,1.8,0.1,1.8")],
        };
        Volume volume = job.Run(new RunOptions { OnlySelected = true });
        Assert.NotEqual(0, volume.CountCells(name));
        Assert.DoesNotContain(volume.Cells(), cell => cell.Y > 3 && volume.GetState(cell, name) != 0);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_source_runs_alone_and_gives_the_same_cells(string name)
    {
        Effect effect = Effect.Named(name);
        var written = new Compilation([new RuleFile("pinned.ca") { Text = effect.Source }]);
        Assert.Empty(written.Diagnostics);
        Assert.DoesNotContain("use std", effect.Source);
        Assert.Equal(Run($"{name}();", 40).ComputeHash(), Run(written.Program!, 40).ComputeHash());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_param_has_help_and_works_at_both_ends_of_its_range(string name)
    {
        IReadOnlyList<EffectParam> all = Effect.Named(name).Params;
        Assert.Equal(["amount", "size", "tint"], all.Take(3).Select(param => param.Name));
        Assert.All(all, param => Assert.True(param.Help != "" && (param.Default[0] == '#' || param.Minimum < param.Maximum)));

        foreach (Func<EffectParam, float?> end in (Func<EffectParam, float?>[])[param => param.Minimum, param => param.Maximum])
        {
            IEnumerable<string> arguments = all.Skip(1).Where(param => end(param) is not null)
                .Select(param => FormattableString.Invariant($"{param.Name}: {end(param)}"));
            RuleProgram program = RuleProgram.Parse($"use std.effects {name}({string.Join(", ", arguments)});");
            Assert.All([8, 4096], resolution => Assert.NotEmpty(program.For(ModelScale.OfProp(resolution)).Ir.Passes));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void All_twenty_run_together_in_either_order(bool backwards)
    {
        IEnumerable<string> names = (backwards ? Effect.All.Reverse() : Effect.All).Select(effect => effect.Name);
        var warnings = new List<string>();
        Volume volume = Run(string.Concat(names.Select(name => $"{name}();")), Coarse, warnings.Add);
        Assert.Empty(warnings);
        Assert.Equal(names.Order(), volume.StateNames.Order());
        Assert.All(names, name => Assert.NotEqual(0, volume.CountCells(name)));
    }

    [Fact]
    public void The_interpreter_gives_the_same_cells_for_all_twenty()
    {
        var job = new Job(new Compilation(Effect.All.Select(effect => new RuleFile(effect.Name))).Program!, Subject)
        {
            Load = new LoadOptions { Resolution = 24 },
        };
        Assert.Equal(job.Run(new RunOptions { Engine = EngineKind.Reference }).ComputeHash(), job.Run().ComputeHash());
    }

    [Theory]
    [InlineData("rust", MaterialChannel.Roughness, 0.9, 1)]
    [InlineData("chips", MaterialChannel.Metallic, 0.6, 1)]
    [InlineData("streaks", MaterialChannel.Roughness, 0, 0.4)]
    [InlineData("plasma", MaterialChannel.Glow, 0.1, 63)]
    public void They_set_the_material_channels(string name, MaterialChannel channel, double least, double most)
    {
        Volume volume = Run($"Rule: # -> roughness(0.6) metallic(0); {name}(0.8);", Coarse);
        IEnumerable<Int3> covered = volume.Cells().Where(cell => volume.GetState(cell, name) > 0.8);
        Assert.InRange(covered.Average(cell => volume.GetChannel(cell, channel)), least, most);
    }

    [Fact]
    public void With_a_cell_size_moss_is_as_thick_on_a_wall_as_on_a_crate()
    {
        static double Thickness(float metres, LoadOptions load)
        {
            Volume volume = new Job(RuleProgram.Parse("use std.effects moss(1, plump: 1);"), Slab(metres)) { Load = load }.Run();
            int top = volume.Layout.Start.Size.Y;
            return volume.Cells().Where(cell => cell.Y >= top).CountBy(cell => (cell.X, cell.Z)).Average(column => column.Value)
                * volume.Layout.Placement.CellSize;
        }

        (LoadOptions metric, LoadOptions relative) = (new() { CellSize = 0.02 }, new() { Resolution = 100 });
        Assert.InRange(Thickness(4, metric) / Thickness(2, metric), 0.9, 1.1);
        Assert.InRange(Thickness(4, relative) / Thickness(2, relative), 1.8, 2.2);
    }

    [Fact]
    public void An_effect_with_nowhere_to_take_root_says_so()
    {
        var warnings = new List<string>();
        var context = new WorkContext { Warning = warnings.Add };
        new Job(RuleProgram.Load("icicles"), Slab(2), context) { Load = new LoadOptions { Resolution = 48 } }.Run();
        Assert.StartsWith("icicles found no overhang", Assert.Single(warnings));
    }

    [Fact]
    public void The_manual_lists_every_effect_with_its_own_params()
    {
        static string RangeOf(EffectParam param) =>
            param.Minimum is null ? "colour" : FormattableString.Invariant($"{param.Minimum} to {param.Maximum}");
        static string Row(EffectParam param) => $"| `{param.Name}` | {param.Default} | {RangeOf(param)} | {param.Help} |\n";

        string manual = File.ReadAllText(Repository.PathOf("docs/effects.md"));
        Assert.All(Effect.All, effect => Assert.Contains(
            $"### {effect.Name}\n\n{effect.Summary}\n\n[![{effect.Name}](effects/{effect.Name}.jpg)]"
            + $"(../src/Compiler/Library/Effects/{effect.Name}.ca)\n\n| param | default | range | meaning |\n| --- | --- | --- | --- |\n"
            + string.Concat(effect.Params.Select(Row)),
            manual));
    }

    private static (bool, Vector3, float, float) Look(Volume volume, Int3 cell) => (
        volume.IsOn(cell), volume.GetColour(cell), volume.GetChannel(cell, MaterialChannel.Roughness),
        volume.GetChannel(cell, MaterialChannel.Bump));

    /// <summary>A square block, half a metre high.</summary>
    private static Model Slab(float side) => Model.FromArrays(
        [.. Enumerable.Range(0, 8).Select(corner => new Vector3(side * (corner & 1), 0.25f * (corner & 2), side * (corner >> 2)))],
        [0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5]);

    // Bronze would cover the whole model, and hide where the verdigris is.
    private static Coverage Cover(string call, int resolution) => new(Run(
        Coverage.Primer + (call.StartsWith("patina", StringComparison.Ordinal) ? call.Replace(");", ", bronze: 0);") : call), resolution));

    private static Volume Run(string calls, int resolution, Action<string>? warn = null) =>
        Run(RuleProgram.Parse($"use std.effects {calls}"), resolution, warn);

    private static Volume Run(RuleProgram program, int resolution, Action<string>? warn = null)
    {
        var job = new Job(program, Subject, new WorkContext { Warning = warn }) { Load = new LoadOptions { Resolution = resolution } };
        Volume start = Starts.GetOrAdd((resolution, job.FinalLoad.Skin), _ => job.CreateVolume());
        using Simulation simulation = job.Start(new RunOptions { Engine = EngineKind.Simd }, start.Clone());
        simulation.Run();
        return simulation.Volume;
    }
}
