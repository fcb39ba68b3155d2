namespace CaLang.Runtime.Voxels;

/// <summary>A box of cell positions.</summary>
/// <param name="Min">The first position inside.</param>
/// <param name="Size">Cells along each axis.</param>
public readonly record struct CellBox(Int3 Min, Int3 Size)
{
    /// <summary>Whether the position lies in the box.</summary>
    public bool Contains(Int3 position) =>
        (uint)(position.X - Min.X) < (uint)Size.X && (uint)(position.Y - Min.Y) < (uint)Size.Y && (uint)(position.Z - Min.Z) < (uint)Size.Z;

    internal CellBox Grown(int margin) => new(Min - new Int3(margin), Size + new Int3(2 * margin));
}

/// <summary>
/// Where a volume lies in its model's own units. The cell at position p covers p to p + 1, and a point q in those
/// terms lies at <c>Origin + q * CellSize</c> with y up. For a Z-up model, that point (x, y, z) is then written (x, −z, y).
/// </summary>
internal readonly record struct Placement(double OriginX, double OriginY, double OriginZ, double CellSize, bool ZUp)
{
    public static Placement Cells { get; } = new(0, 0, 0, 1, ZUp: false);
}

/// <summary>What a model's file declares of its own coordinates. glTF outputs undo it, since they must be in metres with y up.</summary>
internal sealed record ModelUnit(double Metres, bool IsZUp = false)
{
    /// <summary>Also for a file that declares nothing.</summary>
    public static ModelUnit Metre { get; } = new(1);
}

/// <summary>
/// The extent of a volume, in the positions that rules see (<c>posX</c>). Channels count cells from 0 at
/// <c>Space.Min</c> instead.
/// </summary>
/// <param name="Space">Every cell that can be on.</param>
/// <param name="Start">The model's starting box.</param>
/// <param name="Placement">The way back to the model's units.</param>
internal sealed record VolumeLayout(CellBox Space, CellBox Start, Placement Placement)
{
    public ModelUnit Unit { get; init; } = ModelUnit.Metre;

    public static VolumeLayout OfGrid(Int3 size) => new(new CellBox(default, size), new CellBox(default, size), Placement.Cells);

    /// <param name="cellSize">What the user asked for, in metres. It gives a size to cells that have none.</param>
    public ModelScale ScaleFor(double? cellSize) => new(
        Start.Size.Largest, (float)(1 / ((Placement == Placement.Cells ? cellSize : null) ?? Placement.CellSize * Unit.Metres)),
        IsMetric: cellSize is not null);

    /// <summary>The layout that it would have, had its file declared metres and y up.</summary>
    public VolumeLayout InMetres() => new(Space, Start, new Placement(
        Placement.OriginX * Unit.Metres, Placement.OriginY * Unit.Metres, Placement.OriginZ * Unit.Metres, Placement.CellSize * Unit.Metres,
        Placement.ZUp && !Unit.IsZUp));

    public Int3 CellAt(Int3 position) => position - Space.Min;

    public Int3 PositionOf(Int3 cell) => cell + Space.Min;
}
