using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// Walks rays through the cells of a box (Amanatides and Woo, "A Fast Voxel Traversal Algorithm for Ray Tracing", 1987).
/// </summary>
internal readonly record struct RayWalk(BitChannel On, CellBox Box)
{
    /// <summary>The first on cell along a ray. It is surely in the box, though rounding may carry a walk one cell too far.</summary>
    public Int3? FirstCell(Vector3 from, Vector3 ray) =>
        ray != Vector3.Zero && Finds(from, ray, out Int3 cell, out _, out _) && Box.Contains(cell) ? cell : null;

    /// <summary>Finds the first on cell along a ray, the axis of the face that it enters by, and how far away that is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Finds(Vector3 from, Vector3 ray, out Int3 cell, out int axis, out float distance)
    {
        ray = Vector3.CopySign(Vector3.Max(Vector3.Abs(ray), new Vector3(1e-9f)), ray);
        Vector3 low = Box.Min.ToVector(), high = low + Box.Size.ToVector(), across = Vector3.One / ray;
        Vector3 toLow = (low - from) * across, toHigh = (high - from) * across;
        Vector3 enter = Vector3.MinNative(toLow, toHigh), leave = Vector3.MaxNative(toLow, toHigh);
        int face = enter.X > enter.Y ? (enter.X > enter.Z ? 0 : 2) : (enter.Y > enter.Z ? 1 : 2);
        float at = MathF.Max(0, enter[face]), end = MathF.Min(leave.X, MathF.Min(leave.Y, leave.Z));

        Vector3 first = Vector3.Clamp(Vector3.Truncate(from + ray * at), low, high - Vector3.One);
        (int x, int y, int z) = ((int)first.X, (int)first.Y, (int)first.Z);
        (int stepX, int stepY, int stepZ) = (ray.X < 0 ? -1 : 1, ray.Y < 0 ? -1 : 1, ray.Z < 0 ? -1 : 1);
        Vector3 next = (first + new Vector3(stepX + 1, stepY + 1, stepZ + 1) / 2 - from) * across;
        (float nextX, float nextY, float nextZ) = (next.X, next.Y, next.Z);
        (float crossX, float crossY, float crossZ) = (MathF.Abs(across.X), MathF.Abs(across.Y), MathF.Abs(across.Z));
        while (at < end && !On[new Int3(x, y, z)])
        {
            if (nextX < nextY && nextX < nextZ)
                (face, at, x, nextX) = (0, nextX, x + stepX, nextX + crossX);
            else if (nextY < nextZ)
                (face, at, y, nextY) = (1, nextY, y + stepY, nextY + crossY);
            else
                (face, at, z, nextZ) = (2, nextZ, z + stepZ, nextZ + crossZ);
        }

        (cell, axis, distance) = (new Int3(x, y, z), face, at);
        return at < end;
    }
}
