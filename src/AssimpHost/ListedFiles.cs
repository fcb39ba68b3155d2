using Assimp;

namespace CaLang.AssimpHost;

/// <summary>Lets Assimp open only the files that the parent process has allowed, and notes the others that it wanted.</summary>
internal sealed class ListedFiles(string[] allowed) : IOSystem
{
    public SortedSet<string> Wanted { get; } = new(StringComparer.Ordinal);

    public override IOStream? OpenFile(string pathToFile, FileIOMode fileMode)
    {
        if (!File.Exists(pathToFile))
            return null;
        string path = Path.GetFullPath(pathToFile);
        if (allowed.Contains(path))
            return new Reader(path);
        Wanted.Add(path);
        return null;
    }

    // AssimpNet's own stream misleads the reader of .blend files.
    private sealed class Reader(string path) : IOStream(path, FileIOMode.ReadBinary)
    {
        private readonly byte[] bytes = File.ReadAllBytes(path);
        private long position;

        public override bool IsValid => true;

        public override long GetFileSize() => bytes.Length;

        public override long GetPosition() => position;

        public override long Read(byte[] dataRead, long count)
        {
            count = Math.Clamp(bytes.Length - position, 0, count);
            Array.Copy(bytes, Math.Min(position, bytes.Length), dataRead, 0, count);
            position += count;
            return count;
        }

        public override ReturnCode Seek(long offset, Origin seekOrigin)
        {
            position = offset + seekOrigin switch { Origin.Set => 0, Origin.Current => position, _ => bytes.Length };
            return ReturnCode.Success;
        }

        public override long Write(byte[] dataToWrite, long count) => 0;

        public override void Flush()
        {
        }
    }
}
