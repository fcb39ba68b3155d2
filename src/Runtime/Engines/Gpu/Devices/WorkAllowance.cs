namespace CaLang.Runtime.Engines.Gpu.Devices;

/// <summary>
/// How much work one submission may hold, in the units of <see cref="Hlsl.CellWork"/>. Windows resets a card that is busy for two
/// seconds, and Ctrl+C cannot stop one. Quick submissions say nothing of the next, so the clock can only lower a fixed ceiling.
/// </summary>
internal sealed class WorkAllowance
{
    /// <summary>No submission can be less than one thread's work, and a card does only a few million reads a second for each.</summary>
    public const double MostForOneCell = 1 << 21;

    private const double LowestShare = 1 / 64.0;

    private static readonly TimeSpan Aim = TimeSpan.FromMilliseconds(200);

    private readonly double ceiling;

    public WorkAllowance(GpuKind kind) => Work = ceiling = kind == GpuKind.Software ? 1 << 26 : 1 << 29;

    public double Work { get; private set; }

    /// <summary>What a pass costs in dispatches and barriers, however little it has to do.</summary>
    public double ForEmptyPass => ceiling / 1024;

    public void Note(TimeSpan submissionTook) => Work = Math.Clamp(
        submissionTook > Aim ? Work / 2 : submissionTook < Aim / 4 ? Work * 2 : Work, ceiling * LowestShare, ceiling);
}
