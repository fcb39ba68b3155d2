using CaLang.Geometry.Export;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Rendering;

namespace CaLang.Cli.Arguments;

/// <summary>All that a run is asked to save.</summary>
internal sealed record Outputs(IReadOnlyList<string> Paths, IReadOnlyList<ExtraOutput> Extras, ExportOptions Options, Animation? Animation)
{
    /// <summary>Whether <see cref="Paths"/> is our choice and not the user's.</summary>
    public bool IsDefault { get; init; }

    public bool NeedsOriginal { get; init; }

    /// <summary>Whether an output holds tangent frames, or normals made from them.</summary>
    public bool NeedsFrames { get; init; }

    public IEnumerable<string> Named => Paths.Concat(Extras.Select(extra => extra.Path));

    /// <summary>Refuses paths that cannot be written, or that would overwrite one of <paramref name="inputs"/>.</summary>
    public void Check(IEnumerable<string> inputs)
    {
        InputGuard.Check(Exporter.FilesOf(Paths, Options).Concat(Extras.Select(extra => extra.Path)), inputs);
        Exporter.Check(Paths, Options, Extras);
    }
}
