namespace CaLang.Geometry;

/// <summary>On cells side by side in one row, counted from the pattern's top left. State is their value of <c>state</c>.</summary>
internal readonly record struct PatternRun(int Column, int Row, int Length, int State);

/// <summary>A two-dimensional start.</summary>
internal sealed record Pattern(string Path, int Width, int Height, IReadOnlyList<PatternRun> Runs);
