using System.Numerics;
using System.Text.RegularExpressions;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A whole square of UVs, counted from 0 with v running up.</summary>
internal readonly record struct UdimTile(int U, int V)
{
    public const int Columns = 10, Rows = 100;

    public int Number => 1001 + U + Columns * V;

    public bool IsValid => U is >= 0 and < Columns && V is >= 0 and < Rows;

    /// <summary>For UVs with v running down. An edge between two tiles is the lower one's.</summary>
    public static UdimTile At(Vector2 uv) => new(Whole(uv.X), Whole(1 - uv.Y));

    private static int Whole(float place) => place == 0 ? 0 : (int)(MathF.Ceiling(place) - 1);
}

/// <summary>A file's name that stands for one for each tile: by tokens such as &lt;UDIM&gt;, or perhaps by the number 1001.</summary>
internal sealed partial class UdimName(string name, Regex place)
{
    /// <summary>If not, it may as well be the name of a plain image.</summary>
    public bool HasToken => place == Token;

    /// <summary>With no folder, tile or extension.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(place.Replace(name, "").Split('/', '\\')[^1]).Trim('.', '_', '-', ' ');

    [GeneratedRegex(@"<(udim|uvtile|u|v)>|%\(UDIM\)d", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Token { get; }

    // The last number in the file's own name.
    [GeneratedRegex(@"(?<![0-9])1001(?=[^0-9/\\]*$)")]
    private static partial Regex FirstNumber { get; }

    /// <summary>Null if the name cannot stand for tiles.</summary>
    public static UdimName? Of(string name) =>
        Token.IsMatch(name) ? new UdimName(name, Token) : FirstNumber.IsMatch(name) ? new UdimName(name, FirstNumber) : null;

    // Mudbox's capitals count from 1, and ZBrush's small letters from 0.
    public string For(UdimTile tile) => place.Replace(name, match => FormattableString.Invariant(match.Value switch
    {
        "<u>" => $"{tile.U}",
        "<v>" => $"{tile.V}",
        "<U>" => $"{tile.U + 1}",
        "<V>" => $"{tile.V + 1}",
        _ when match.Value.Equals("<uvtile>", StringComparison.OrdinalIgnoreCase) => $"u{tile.U + 1}_v{tile.V + 1}",
        _ => (FormattableString)$"{tile.Number}",
    }));
}
