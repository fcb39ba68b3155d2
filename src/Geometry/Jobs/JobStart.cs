using CaLang.Runtime.Engines;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Jobs;

/// <summary>The cells that a run begins with, and the inputs and images that it reads beside them.</summary>
internal sealed record JobStart(Volume Volume, RunInputs Inputs)
{
    /// <summary>A start for one more run. Rules never write to inputs, so those are shared.</summary>
    public JobStart Copy() => this with { Volume = Volume.Clone() };
}
