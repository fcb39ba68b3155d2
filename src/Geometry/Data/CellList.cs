using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>A finish's stored value for each cell of a <see cref="CellList"/>.</summary>
internal sealed record ListedFinish(Channel Finish, short[] Values, bool IsWritten)
{
    /// <summary>Whether it is a second reading of the state of its name: a table's column may be meant as either.</summary>
    public bool IsAlsoState { get; init; }
}

/// <summary>On cells as a file lists them. Of two at one position, the later counts.</summary>
internal sealed class CellList(string path)
{
    /// <summary>Positions are kept within this of 0, so that no sum of two overflows.</summary>
    public const int Farthest = 1 << 29;

    public string Path { get; } = path;

    /// <summary>Each position with its <see cref="PackedColour"/>.</summary>
    public List<(Int3 Position, uint Colour)> Cells { get; } = [];

    /// <summary>For each state, a value for each cell.</summary>
    public List<(string Name, List<float> Values)> States { get; } = [];

    public List<ListedFinish> Finishes { get; } = [];

    /// <summary>The line of each cell, if the file has lines.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The starting box, if it is not the box round the cells.</summary>
    public CellBox? Box { get; set; }

    public Placement Placement { get; init; } = Placement.Cells;

    public ModelUnit Unit { get; init; } = ModelUnit.Metre;

    /// <summary>Whether a name can be a state's: one that no spreadsheet takes for a formula, and no terminal for a command.</summary>
    public static bool IsStateName(string name) =>
        name.Length is > 0 and <= 1000 && (char.IsLetter(name[0]) || name[0] == '_') && !name.Any(char.IsControl);
}
