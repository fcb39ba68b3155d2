using CaLang.Runtime.Surveying;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>The loaded <c>input</c>s and <c>image</c>s of a program, in the program's order.</summary>
/// <param name="Volumes">Each has the layout of the volume being run on.</param>
/// <param name="Images">Red, green and blue for each image.</param>
internal sealed record RunInputs(IReadOnlyList<Volume> Volumes, IReadOnlyList<NumberTable[]> Images)
{
    public static RunInputs None { get; } = new([], []);

    /// <summary>Shared by the runs that start from the same cells; null for a run that stands alone.</summary>
    public SurveyCache? Surveys { get; init; }
}

/// <summary>Numbers in rows, from the top.</summary>
internal sealed record NumberTable(float[] Entries, int Columns, int Rows)
{
    public float At(float column, float row) =>
        Entries[(int)Math.Clamp(row, 0, Rows - 1) * Columns + (int)Math.Clamp(column, 0, Columns - 1)];
}
