using System.Runtime.InteropServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>The lists and arrays in what <see cref="AssimpHost.SceneWriter"/> wrote.</summary>
internal sealed class AssimpStream(byte[] bytes) : BinaryReader(new MemoryStream(bytes))
{
    public List<T> Many<T>(Func<T> read) => [.. Enumerable.Range(0, ReadInt32()).Select(_ => read())];

    public T One<T>() where T : unmanaged => Array<T>()[0];

    public T[] Array<T>() where T : unmanaged => MemoryMarshal.Cast<byte, T>(ReadBytes(ReadInt32())).ToArray();
}
