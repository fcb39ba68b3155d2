using System.Diagnostics;

namespace CaLang.Cli.Tests;

/// <summary>Vast grids, in a process with little memory.</summary>
public sealed class MemoryTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Too few tiles vary for a sample to be sure of it.
    [Fact]
    public void A_rule_that_runs_out_is_named_with_what_took_the_memory()
    {
        ProcessStartInfo start = Tool.StartInfo(
            folder.Root, "run", folder.Write("slab.ca", "grid 1024, 1024, 1024\nRule: off posY < 48 # -> colour(random(), 0, 0);"));

        // In hexadecimal. The native tool takes no 0x before it.
        start.Environment["DOTNET_GCHeapHardLimit"] = "6000000";
        Outcome outcome = Tool.Run(start);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(
            @"slab\.ca\(2\): this rule ran out of memory, of which there is 0\.1 GB here\. .* GB for colour\. Shrink", outcome.Error);
    }
}
