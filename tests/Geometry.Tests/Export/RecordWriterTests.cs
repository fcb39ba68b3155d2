using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Writing;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Export;

public class RecordWriterTests
{
    private const int Count = 300_001;

    private static readonly WorkContext Context = new() { Threads = 3 };

    [Fact]
    public void Records_made_on_several_threads_are_written_in_order()
    {
        using var stream = new MemoryStream();
        RecordWriter.Write<int>(stream, Count, Context, Number);
        Assert.True(MemoryMarshal.Cast<byte, int>(stream.ToArray()).SequenceEqual([.. Enumerable.Range(0, Count)]));
    }

    [Fact]
    public void A_full_disk_stops_the_threads_that_wait_their_turn()
    {
        using var tooSmall = new MemoryStream(new byte[Count]);
        Assert.Throws<NotSupportedException>(() => RecordWriter.Write<int>(tooSmall, Count, Context, Number));
    }

    private static void Number(int first, Span<int> records)
    {
        for (int i = 0; i < records.Length; i++)
            records[i] = first + i;
    }
}
