using System.Collections.Concurrent;
using CaLang.Geometry.Export;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>Runs rules on a model as the command line would, and reads what comes back.</summary>
public abstract class KeepTest : IDisposable
{
    private readonly List<string> written = [];

    private protected ScratchFolder Folder { get; } = new();

    protected ConcurrentQueue<string> Warnings { get; } = [];

    protected ExportOptions Options { get; set; } = new() { Keep = true };

    protected LoadOptions Load { get; set; } = new() { Resolution = 32 };

    protected int Threads { get; set; } = 2;

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected (GltfProbe Before, GltfProbe After) Run(Asset asset, string rules, string output = "out.glb")
    {
        string model = Folder.Write("model.gltf", asset.Json.ToJsonString());
        return (new GltfProbe(model), new GltfProbe(Run(model, rules, output)));
    }

    /// <summary>Returns the output's path.</summary>
    protected string Run(string model, string rules, string output = "out.glb")
    {
        written.Add(Folder.PathOf(output));
        new Pipeline(new WorkContext { Warning = Warnings.Enqueue, Threads = Threads }).Run(new JobOptions
        {
            Rules = rules.Length == 0 ? [] : [new RuleFile(Folder.Write("rules.ca", rules))],
            ModelPath = model,
            Load = Load,
            Export = Options,
            Outputs = [written[^1]],
        });
        return written[^1];
    }

    /// <summary>Asserts that there was one warning for each phrase, and that Khronos's validator passes all that was written.</summary>
    protected void AssertSound(params string[] warnings)
    {
        Assert.Collection(Warnings, [.. warnings.Select(phrase => (Action<string>)(warning => Assert.Contains(phrase, warning)))]);
        (int exitCode, string output) = GltfValidator.Run([.. written]);
        Assert.True(exitCode == 0, output);
    }
}
