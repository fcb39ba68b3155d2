using System.Text;
using System.Text.RegularExpressions;

namespace CaLang.AssimpHost;

/// <summary>What Assimp 4.1 gets wrong in a Collada file, or does not tell.</summary>
internal static partial class ColladaFile
{
    /// <summary>The file without the alphas of its vertex colours, which Assimp would write over their reds; null if it has none.</summary>
    public static MemoryStream? WithoutAlphas(string text) =>
        Alpha().IsMatch(text) ? new MemoryStream(Encoding.Latin1.GetBytes(Alpha().Replace(text, ""))) : null;

    /// <summary>Latin-1 gives the same bytes back, whatever they mean.</summary>
    public static string Read(string path) => Encoding.Latin1.GetString(File.ReadAllBytes(path));

    public static bool IsFromBlender(string text) => text.Contains("<authoring_tool>Blender", StringComparison.Ordinal);

    [GeneratedRegex("""<param\s[^<>]*name\s*=\s*["']A["'][^<>]*(/>|>\s*</param>)""")]
    private static partial Regex Alpha();
}
