namespace CaLang.Text;

/// <summary>The text of one rule file, which can turn offsets into lines and columns.</summary>
internal sealed class SourceText(string path, string text, bool isLibrary = false)
{
    private int[]? lineStarts;
    private SourceText? inEditors;

    public string Path { get; } = path;

    public string Text { get; } = text;

    /// <summary>Part of the standard library, whose faults are reported where the user called it.</summary>
    public bool IsLibrary { get; } = isLibrary;

    /// <summary>The same text in the lines of the Language Server Protocol, which knows only the usual line ends.</summary>
    public SourceText InEditors => inEditors ??= new SourceText(Path, Text, IsLibrary) { Ends = LineEnds.Usual };

    private string Ends { get; init; } = LineEnds.All;

    private int[] LineStarts => lineStarts ??= FindLineStarts();

    /// <summary>Both count from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        int line = Array.BinarySearch(LineStarts, offset);
        if (line < 0)
            line = ~line - 1;
        return (line + 1, offset - LineStarts[line] + 1);
    }

    /// <summary>The reverse of <see cref="Locate"/>. A place past the end of its line, or of the text, means that end.</summary>
    public int OffsetOf(long line, long column) =>
        line < 1 ? 0
        : line > LineStarts.Length ? Text.Length
        : LineStarts[line - 1] + (int)Math.Clamp(column - 1, 0, Line((int)line).Length);

    public ReadOnlyMemory<char> Line(int line)
    {
        int end = line < LineStarts.Length ? LineStarts[line] : Text.Length;
        return Text.AsMemory(LineStarts[line - 1]..end).TrimEnd(Ends);
    }

    private int[] FindLineStarts()
    {
        var starts = new List<int> { 0 };
        for (int i = 0; i < Text.Length; i++)
        {
            if (Ends.Contains(Text[i]) && Text.AsSpan(i) is not ['\r', '\n', ..])
                starts.Add(i + 1);
        }

        return [.. starts];
    }
}

/// <summary>A stretch of a rule file; <c>End</c> is just past it.</summary>
internal sealed record SourceSpan(SourceText Source, int Start, int End)
{
    public string Text => Source.Text[Start..End];

    public int Line => Source.Locate(Start).Line;

    public SourceSpan Through(SourceSpan last) => this with { End = last.End };
}
