using CaLang.Runtime.Engines;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>The axis that points up in a model's file.</summary>
public enum UpAxis
{
    /// <summary>As in glTF and most OBJ files.</summary>
    Y,

    /// <summary>As in most CAD files and scans.</summary>
    Z,
}

/// <summary>What becomes of the space that a mesh encloses.</summary>
public enum Fill
{
    /// <summary>It is filled with cells.</summary>
    Solid,

    /// <summary>It stays empty, inside a wall one cell thick.</summary>
    Shell,
}

/// <summary>How a <see cref="Model"/> becomes a <see cref="Volume"/>.</summary>
public sealed record LoadOptions
{
    /// <summary>Cells along a mesh's longest side, from 1 to 4096. A file of cells keeps its own size.</summary>
    public int Resolution { get; init; } = Limits.UsualResolution;

    /// <summary>A cell's side in metres, in place of <see cref="Resolution"/>. Effects then measure themselves in metres.</summary>
    public double? CellSize { get; init; }

    /// <summary>Cells of room for growth on every side; null for a quarter of the resolution.</summary>
    public int? Margin { get; init; }

    /// <summary>The axis that points up in a mesh, and that rules see as y. Unless it is set, an FBX file's own is used.</summary>
    public UpAxis Up { get => ChosenUp ?? UpAxis.Y; init => ChosenUp = value; }

    /// <summary>Whether a mesh is filled.</summary>
    public Fill Fill { get; init; } = Fill.Solid;

    /// <summary>How deep, in cells, distances, frames and colours must follow the surface. They always do for 5.</summary>
    public int? Skin { get; init; }

    /// <summary>False leaves every cell in the world frame, which saves time and memory when no rule reads frames or normals.</summary>
    public bool Frames { get; init; } = true;

    /// <summary>
    /// The exact size of space, in place of the model's box and a margin. Cells from a file keep their coordinates in
    /// it. A mesh stands on y = 0, centred in x and z, and shrinks if it would not fit at <see cref="Resolution"/>.
    /// </summary>
    public Int3? Grid { get; init; }

    /// <summary>How far a heightmap's white stands above its black, as a share of its longer side: from 0 to 16.</summary>
    public double TerrainHeight { get; init; } = 0.25;

    /// <summary><see cref="Up"/>, if it was set.</summary>
    internal UpAxis? ChosenUp { get; private init; }

    /// <summary>False leaves a mesh's roughness, metalness and emission out of its cells. A file of cells keeps what it has.</summary>
    internal bool Finishes { get; init; } = true;

    /// <summary>The finishes whose names the rules give to states, so that a table's columns of those names are states.</summary>
    internal ChannelSet HiddenFinishes { get; init; }

    internal int MarginCells => Margin ?? Resolution / 4;

    internal int KnownDepth => Math.Max(PackedDistance.Band, Skin ?? 0);

    internal void Check()
    {
        Require("resolution", Resolution, 1, Limits.Resolution);
        Require("margin", MarginCells, 0, Limits.SpaceSide);
        Require("skin", Skin ?? 0, 0, Limits.SkinDepth);
        for (int axis = 0; axis < 3 && Grid is { } grid; axis++)
            Require("side of a grid", grid[axis], 1, Limits.SpaceSide);
        if (CellSize is not (null or (> 1e-9 and < 1e9)))
            throw new InputException(FormattableString.Invariant($"The cell size is a length in metres, such as 0.01, not {CellSize}."));
        if (TerrainHeight is not (>= 0 and <= 16))
            throw new InputException(
                FormattableString.Invariant($"The terrain height is a share of the map's width from 0 to 16, not {TerrainHeight}."));

        static void Require(string name, int value, int least, int most)
        {
            if (value < least || value > most)
                throw new InputException(FormattableString.Invariant($"The {name} must be from {least} to {most} cells, not {value}."));
        }
    }
}
