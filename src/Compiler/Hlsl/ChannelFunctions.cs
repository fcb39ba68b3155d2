using CaLang.Ir;
using static CaLang.Hlsl.HlslText;

namespace CaLang.Hlsl;

/// <summary>The functions of cells.hlsli that read and pack channels. Those of a <see cref="Packing.Number"/> come from its row.</summary>
internal static class ChannelFunctions
{
    /// <summary>The line of cells.hlsli that <see cref="OfNumbers"/> takes the place of.</summary>
    public const string Marker = "// The functions of the number channels are written here.\n";

    public static string Reader(Channel channel) => Capitalised(channel.ReadAs);

    public static string Packer(Channel channel) => $"Pack{Capitalised(channel.Name)}";

    /// <summary>For the channels in use, and for distances, which the functions for tangent moves call.</summary>
    public static string OfNumbers(HeapLayout layout) => string.Join('\n', layout.Channels.Select(field => field.Channel)
        .Prepend(Channel.Distance).Distinct().Where(channel => channel.Packing == Packing.Number).Select(OfNumber));

    private static string OfNumber(Channel channel)
    {
        (string read, string table, FixedPoint format) = (Reader(channel), $"{channel.Name}s", channel.Format);
        string quantised = $"Quantise(clamp(cells, {Literal(format.Low)}, {Literal(format.High)}), {Literal((float)format.Steps)})";
        return $$"""
            int Fine{{read}}(Channel {{table}}, int3 cell) { return asint(Fetch({{table}}, cell) << 16) >> 16; }

            float {{read}}(Channel {{table}}, int3 cell) { return float(Fine{{read}}({{table}}, cell)) * {{Literal(format.Step)}}; }

            uint {{Packer(channel)}}(float cells) { return asuint({{quantised}}) & 0xFFFF; }

            """;
    }

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
