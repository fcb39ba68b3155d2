using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>One run of a search.</summary>
/// <param name="Number">Its place in the search, from 1.</param>
/// <param name="Values">One for each of <see cref="SearchResults.Params"/>.</param>
/// <param name="Seed">The seed that it ran with.</param>
/// <param name="Growth">What it grew into.</param>
public sealed record Trial(int Number, IReadOnlyList<string> Values, long Seed, Growth Growth)
{
    /// <summary>Its picture's path within the search's folder; null for a stagnant trial, which has none.</summary>
    public string? Thumbnail =>
        Growth.Class == GrowthClass.Stagnant ? null : FormattableString.Invariant($"{SearchFolder.Thumbnails}/{Number}.png");

    /// <summary>The length of that file, which tells a whole one from one that a crash cut short.</summary>
    internal long ThumbnailBytes { get; init; }
}

/// <summary>The names of the classes in files and on the command line. Stored searches hold them, so they never change.</summary>
internal static class ClassNames
{
    public static IReadOnlyList<GrowthClass> All { get; } = Enum.GetValues<GrowthClass>();

    public static string Name(this GrowthClass kind) => kind switch
    {
        GrowthClass.Candidate => "candidate",
        GrowthClass.SlowGrower => "slow-grower",
        GrowthClass.Sphere => "sphere",
        GrowthClass.Octahedron => "octahedron",
        GrowthClass.Boring => "boring",
        _ => "stagnant",
    };
}
