using CaLang.Geometry.Inspecting;

namespace CaLang.Cli.Viewer;

/// <summary>A run that the page can show.</summary>
/// <param name="recording">The run.</param>
/// <param name="life">What stops it. The result owns both.</param>
/// <param name="voxelised">How many volumes had been made when it started.</param>
/// <param name="took">From the save to the last rule.</param>
internal sealed class Result(Recording recording, CancellationTokenSource life, int voxelised, TimeSpan took) : IDisposable
{
    private static int made;

    public int Id { get; } = Interlocked.Increment(ref made);

    public Recording Recording => recording;

    public RunReply Describe() => new(
        Id, voxelised, took.TotalSeconds, recording.Bounds, recording.Space, recording.CellSize, recording.States,
        recording.Rules, recording.StepRules, recording.StepChanges, recording.RoundEnds);

    public void Dispose()
    {
        life.Cancel();
        recording.Dispose();
        life.Dispose();
    }
}
