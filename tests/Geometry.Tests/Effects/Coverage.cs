using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Effects;

/// <summary>How much of a surface an effect has changed, in all and in each of 8³ boxes. It goes by colour, and not by the mask.</summary>
internal sealed class Coverage
{
    /// <summary>A rule that gives the model a colour which no effect uses.</summary>
    public const string Primer = "Rule: # -> colour(magenta);";

    private const int Boxes = 8;
    private readonly (int Cells, double Changed)[] boxes = new (int, double)[Boxes * Boxes * Boxes];

    public Coverage(Volume volume)
    {
        (Int3 size, Vector3 magenta) = (volume.Layout.Start.Size, new Vector3(1, 0, 1));
        foreach (Int3 cell in Surface(volume))
        {
            int Box(int axis) => Math.Clamp((int)((cell[axis] + 0.5) * Boxes / size[axis]), 0, Boxes - 1);
            ref (int Cells, double Changed) box = ref boxes[(Box(2) * Boxes + Box(1)) * Boxes + Box(0)];

            // In full once it is half hidden, so that a faint stain counts for less.
            box = (box.Cells + 1, box.Changed + Math.Min(1, 2 * Vector3.Distance(volume.GetColour(cell), magenta)));
        }
    }

    public double Share => boxes.Sum(box => box.Changed) / boxes.Sum(box => box.Cells);

    /// <summary>The on cells that have a face in the open.</summary>
    public static IEnumerable<Int3> Surface(Volume volume) => volume.Cells().Where(cell =>
        !(volume.IsOn(cell with { X = cell.X - 1 }) && volume.IsOn(cell with { X = cell.X + 1 })
            && volume.IsOn(cell with { Y = cell.Y - 1 }) && volume.IsOn(cell with { Y = cell.Y + 1 })
            && volume.IsOn(cell with { Z = cell.Z - 1 }) && volume.IsOn(cell with { Z = cell.Z + 1 })));

    /// <summary>Pearson's, over the boxes in which both have some surface.</summary>
    public double CorrelationWith(Coverage other)
    {
        (double A, double B)[] pairs = [.. boxes.Zip(other.boxes).Where(pair => Math.Min(pair.First.Cells, pair.Second.Cells) > 20)
            .Select(pair => (pair.First.Changed / pair.First.Cells, pair.Second.Changed / pair.Second.Cells))];
        (double a, double b) = (pairs.Average(pair => pair.A), pairs.Average(pair => pair.B));
        return pairs.Sum(pair => (pair.A - a) * (pair.B - b))
            / Math.Sqrt(pairs.Sum(pair => Math.Pow(pair.A - a, 2)) * pairs.Sum(pair => Math.Pow(pair.B - b, 2)));
    }
}
