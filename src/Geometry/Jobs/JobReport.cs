using CaLang.Geometry.Jobs;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>A part of a job that is timed.</summary>
public enum JobPhase
{
    /// <summary>Reading and compiling the rules.</summary>
    Compile,

    /// <summary>Reading the model, inputs and images.</summary>
    Read,

    /// <summary>Turning them into cells, and selecting.</summary>
    Voxelise,

    /// <summary>Planning and running the rules.</summary>
    Rules,

    /// <summary>Making surfaces and their textures.</summary>
    Mesh,

    /// <summary>Rendering, encoding and saving.</summary>
    Write,
}

/// <summary>What a <see cref="Pipeline"/> made of a job.</summary>
public sealed class JobReport
{
    internal JobReport(Volume volume, EngineKind engine, int triangles, IReadOnlyList<string> outputs, PhaseClock clock) =>
        (Volume, Engine, Triangles, Outputs, Times) = (volume, engine, triangles, outputs, clock.Times);

    /// <summary>The cells as the rules left them.</summary>
    public Volume Volume { get; }

    /// <summary>The model's starting box, or the grid, in cells.</summary>
    public Int3 Size => Volume.Layout.Start.Size;

    /// <summary>The engine that ran the rules; never <see cref="EngineKind.Auto"/>.</summary>
    public EngineKind Engine { get; }

    /// <summary>The triangles of the surface that was made; 0 if no output needed one.</summary>
    public int Triangles { get; }

    /// <summary>The paths that were asked for and written. An <c>.obj</c> has other files beside it.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>How long each phase took.</summary>
    public IReadOnlyDictionary<JobPhase, TimeSpan> Times { get; }
}
