namespace CaLang.Ir;

/// <summary>A set of offsets, in (z, y, x) order.</summary>
internal sealed class Shape
{
    public Shape(string name, Int3 low, Int3 high, Func<Int3, bool> includes)
    {
        var offsets = new List<Int3>();
        for (int z = low.Z; z <= high.Z; z++)
        {
            for (int y = low.Y; y <= high.Y; y++)
            {
                for (int x = low.X; x <= high.X; x++)
                {
                    if (includes(new Int3(x, y, z)))
                        offsets.Add(new Int3(x, y, z));
                }
            }
        }

        Name = name;
        Offsets = [.. offsets];
        for (int i = 0; i < Offsets.Length; i++)
            (Low, High) = i == 0 ? (Offsets[0], Offsets[0]) : (Int3.Min(Low, Offsets[i]), Int3.Max(High, Offsets[i]));
    }

    /// <summary>As an author would write it. Within a program, equal names are equal shapes.</summary>
    public string Name { get; }

    public Int3[] Offsets { get; }

    public Int3 Low { get; }

    public Int3 High { get; }
}
