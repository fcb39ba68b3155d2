using CaLang.Runtime;

namespace CaLang.Geometry;

/// <summary>How much memory a model may take.</summary>
internal static class MemoryLimit
{
    /// <summary>Of what is available. The rest is for rules and meshing.</summary>
    public const double Share = 0.75;

    /// <summary>What the machine, or the container, has.</summary>
    public static long Available => SystemMemory.Limit;

    /// <summary>Refuses a file whose size no option can change.</summary>
    public static void Require(double bytes, string path)
    {
        if (bytes > Share * Available)
            throw InputException.InFile(path, null, $"it needs at least {Shortage(bytes, Available)}");
    }

    public static string Shortage(double bytes, long available) =>
        $"{SystemMemory.Gigabytes(bytes)} of memory, too much of the {SystemMemory.Gigabytes(available)} here.";
}
