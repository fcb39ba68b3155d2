using System.Xml;

namespace CaLang.Geometry.Formats.Files;

/// <summary>Walks an XML file without holding it in memory.</summary>
internal static class XmlElements
{
    /// <summary>One reader, standing at each element in turn. It closes the stream.</summary>
    public static IEnumerable<XmlReader> Of(Stream stream, CancellationToken cancellation = default)
    {
        // Given text, the reader does not mind an encoding that it has never heard of.
        using var text = new StreamReader(stream);
        using var reader = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, IgnoreWhitespace = true });
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.NodeType == XmlNodeType.Element)
                yield return reader;
        }
    }
}
