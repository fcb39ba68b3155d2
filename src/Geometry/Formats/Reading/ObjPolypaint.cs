using System.Buffers.Text;
using System.Numerics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// ZBrush's vertex colours: a block of comments that start with #MRGB, and give the vertices just before it eight hex digits each, for
/// a mask, red, green and blue.
/// </summary>
internal sealed class ObjPolypaint(ModelFile file, MeshBuilder builder)
{
    private const int Digits = 8;

    private readonly List<Vector3> block = [];
    private bool isDamaged;
    private int accountedFor;

    /// <summary>Reads the comment that the scanner has come to, if it is one of these.</summary>
    public void Read(ref TextScanner text)
    {
        if (!text.Take("#MRGB"u8))
            return;
        for (ReadOnlySpan<byte> word; !isDamaged && !(word = text.Word()).IsEmpty;)
        {
            for (; word.Length >= Digits && Utf8Parser.TryParse(word[..Digits], out uint mrgb, out int length, 'x') && length == Digits;
                word = word[Digits..])
            {
                block.Add(new Vector3((byte)(mrgb >> 16), (byte)(mrgb >> 8), (byte)mrgb) / 255);
            }

            isDamaged = !word.IsEmpty;
            if (isDamaged)
                file.Warn($"vertex colours are left out. {text.Fault("#MRGB takes eight hex digits for each vertex.").Message}");
        }
    }

    /// <summary>Colours the vertices of any block that has been read. Call it before each vertex, and at the end.</summary>
    public void EndBlock()
    {
        if (block.Count == 0 && !isDamaged)
            return;
        if (!isDamaged && block.Count <= builder.PositionCount)
            builder.SetLastColours(block);
        if (!isDamaged && block.Count != builder.PositionCount - accountedFor)
            file.Warn($"#MRGB gives {block.Count} colours for {builder.PositionCount - accountedFor} vertices; some may be wrong.");
        accountedFor = builder.PositionCount;
        block.Clear();
        isDamaged = false;
    }
}
