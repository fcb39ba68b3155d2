using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>Blocks side by side in one row.</summary>
internal readonly record struct BlockRun(short X, short Y, short Length);

/// <summary>The blocks of texels that a chart and its gutter touch, after some quarter turns clockwise.</summary>
/// <param name="Width">In blocks.</param>
/// <param name="Height">In blocks.</param>
/// <param name="Turns">From 0 to 3.</param>
/// <param name="Runs">The longest comes first.</param>
internal sealed record Footprint(int Width, int Height, int Turns, BlockRun[] Runs)
{
    /// <summary>Where a point lies after the turns. It is measured in units of which <paramref name="block"/> make a block.</summary>
    public Vector2 Turn(Vector2 point, int block) => Turns switch
    {
        0 => point,
        1 => new Vector2(Width * block - point.Y, point.X),
        2 => new Vector2(Width * block - point.X, Height * block - point.Y),
        _ => new Vector2(point.Y, Height * block - point.X),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Footprint UpsideDown()
    {
        var runs = new BlockRun[Runs.Length];
        for (int index = 0; index < runs.Length; index++)
        {
            BlockRun run = Runs[index];
            runs[index] = run with { X = (short)(Width - run.X - run.Length), Y = (short)(Height - 1 - run.Y) };
        }

        return new Footprint(Width, Height, Turns + 2, runs);
    }
}
