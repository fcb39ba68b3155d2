namespace CaLang.Geometry.Formats.Reading;

/// <summary>A row of the table of attributes in a Draco stream.</summary>
/// <param name="At">Where its five bytes start: its kind, data type, width, whether it is normalised, and its id.</param>
/// <param name="Kind">What it is for: one of <see cref="DracoTable"/>'s constants, or another.</param>
/// <param name="DataType">From 1 to 6, signed and unsigned integers of 8, 16 and 32 bits; 9 is a float.</param>
/// <param name="Width">How many numbers each point has.</param>
/// <param name="IsNormalised">Whether integers stand for fractions.</param>
/// <param name="Id">What glTF knows it by.</param>
internal readonly record struct DracoAttribute(int At, int Kind, int DataType, int Width, bool IsNormalised, int Id)
{
    public bool IsFloat => DataType == DracoTable.Float;
}

/// <summary>
/// Finds the table of attributes in a mesh of Draco's bitstream 2. It follows the connectivity, whose length only a decoder
/// can tell, so it is known by its form and by the attributes that glTF says it has.
/// </summary>
internal static class DracoTable
{
    public const byte Position = 0, Normal = 1, Colour = 2, Generic = 4;
    public const byte Int32 = 5, Float = 9;

    private const int HeaderLength = 11, RowLength = 5, MostRows = 64, LastKind = 8;

    // How an attribute's values are stored: as they are, as integers, or as one of two kinds of quantised float.
    private const int AsIntegers = 1, LastCoding = 3;

    /// <summary>Null unless just one place fits. <paramref name="wanted"/> are the ids and widths that it must have.</summary>
    public static DracoAttribute[]? Find(ReadOnlySpan<byte> stream, (int Id, int Width)[] wanted)
    {
        // After the name come the version, 1 for a mesh, and 1 for Edgebreaker or 0 for plain order.
        if (!stream.StartsWith("DRACO"u8) || stream[5..] is not [2, _, 1, var method and <= 1, ..])
            return null;
        DracoAttribute[]? found = null;
        var rows = new List<DracoAttribute>();
        Predicate<(int Id, int Width)> isThere = each => rows.Exists(row => (row.Id, row.Width) == each);
        for (int at = HeaderLength; at < stream.Length; at++, rows.Clear())
        {
            if (!TryRead(stream, at, isEdgebreaker: method == 1, rows) || !Array.TrueForAll(wanted, isThere)
                || !rows.Exists(row => row is { Kind: Position, Width: 3 }))
                continue;
            if (found is not null)
                return null;
            found = [.. rows];
        }

        return found;
    }

    /// <summary>The number of decoders; for Edgebreaker, three bytes about each; then each one's rows and their codings.</summary>
    private static bool TryRead(ReadOnlySpan<byte> stream, int at, bool isEdgebreaker, List<DracoAttribute> rows)
    {
        int decoders = stream[at++];
        for (int decoder = 0; isEdgebreaker && decoder < decoders; decoder++, at += 3)
        {
            if (stream[at..] is not [255 or < MostRows, <= 1, <= 1, ..])
                return false;
        }

        for (int decoder = 0; decoder < decoders; decoder++)
        {
            int count = at < stream.Length ? stream[at++] : 0, codings = at + count * RowLength;
            if (count == 0 || rows.Count + count > MostRows || codings + count > stream.Length)
                return false;
            foreach (byte coding in stream.Slice(codings, count))
            {
                if (stream[at..] is not [var kind and <= LastKind, var type, var width and > 0, var share and <= 1, var id and < 128, ..]
                    || !(type == Float ? coding is not AsIntegers and <= LastCoding : type is >= 1 and <= 6 && coding == AsIntegers))
                    return false;
                rows.Add(new DracoAttribute(at, kind, type, width, share == 1, id));
                at += RowLength;
            }

            at += count;
        }

        return decoders > 0;
    }
}
