using System.IO.Hashing;
using System.Text;
using CaLang.Runtime.Voxels;
using ZstdSharp;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Whatever is done to a file, it gives a sound volume or a message that names it, and never much memory.</summary>
public sealed class DamagedFileTests : ReaderTest
{
    private const int Cuts = 120, Mutations = 300;
    private const long MostBytes = 100 << 20;

    private static readonly string[] Words =
        ["-1", "0", "4294967295", "2147483647", "1e38", "1e-40", "1e999", "nan", "\n", " ", "\\", "\"", "null", "[]", "/"];

    [Theory]
    [InlineData("a.obj")]
    [InlineData("a.mtl")]
    [InlineData("text.stl")]
    [InlineData("binary.stl")]
    [InlineData("text.ply")]
    [InlineData("binary.ply")]
    [InlineData("a.glb")]
    [InlineData("a.gltf")]
    [InlineData("text.fbx")]
    [InlineData("binary.fbx")]
    [InlineData("a.3mf")]
    [InlineData("resealed.3mf")]
    [InlineData("a.off")]
    [InlineData("a.csv")]
    [InlineData("a.vox")]
    [InlineData("a.cav")]
    [InlineData("resealed.cav")]
    [InlineData("resealed2.cav")]
    public void A_damaged_file_gives_a_volume_or_a_message(string name)
    {
        Folder.Write("my map.png", Quarters());
        Folder.Write("a.mtl", Sound("a.mtl"));
        string path = name == "a.mtl" ? Folder.Write("a.obj", Sound("a.obj")) : Folder.PathOf(name);
        byte[] sound = Sound(name);
        var random = new Random(name.Sum(letter => letter));
        int refused = 0;
        for (int trial = 0; trial <= Cuts + Mutations; trial++)
        {
            byte[] damaged = trial <= Cuts ? sound[..(sound.Length * (Cuts - trial) / Cuts)] : Mutate(sound, random);
            Folder.Write(name, name.StartsWith("resealed", StringComparison.Ordinal) ? Seal(damaged, name) : damaged);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => Load(path));
            Assert.True(failure is null || (trial > 0 && failure is InputException
                && failure.Message.StartsWith(path, StringComparison.Ordinal)), $"Trial {trial}: {failure}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytes, $"Trial {trial} took too much memory.");
            refused += failure is null ? 0 : 1;
        }

        Assert.True(name == "a.mtl" ? refused == 0 : refused > Cuts / 4);
    }

    private static void Load(string path)
    {
        Model model = Model.Read(path);
        Volume volume = model.ToVolume(new LoadOptions { Resolution = 6 }, new() { Threads = 1 });
        foreach (Clip clip in model.Scene?.Clips ?? [])
            Assert.NotEmpty(clip.Play(CancellationToken.None).Times);
        Assert.All(volume.Cells().Take(50), position => Assert.True(volume.Space.Contains(position)));
        Assert.True(volume.Layout.Placement.CellSize > 0);
    }

    private static byte[] Mutate(byte[] sound, Random random)
    {
        byte[] bytes = [.. sound];
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            // Headers come first, so they get more than their share.
            int at = random.Next(random.Next(2) == 0 ? bytes.Length : Math.Min(bytes.Length, 160)),
                end = Math.Min(bytes.Length, at + random.Next(3));
            bytes = random.Next(4) switch
            {
                0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                1 => [.. bytes[..at], (byte)random.Next('0', '9' + 1), .. bytes[(at + 1)..]],
                2 => [.. bytes[..at], .. BitConverter.GetBytes(random.GetItems([-1, 0, int.MaxValue, int.MinValue, 0x7F800000], 1)[0]),
                    .. bytes.Skip(at + 4)],
                _ => [.. bytes[..at], .. Encoding.ASCII.GetBytes(random.GetItems(Words, 1)[0]), .. bytes[end..]],
            };
        }

        return bytes;
    }

    private static byte[] Sound(string name) => name switch
    {
        "a.obj" => Encoding.UTF8.GetBytes(Samples.SquareObj + Samples.CubeVertices + "f -1 -2 -4 -3 -7 -5\nf 5//1 6//1 9//1\n"),
        "a.mtl" => Encoding.UTF8.GetBytes("newmtl old paint\nKd 0.5 1 0\nmap_Kd -s 2 2 -o 0.5 1 my map.png\n"),
        "text.stl" => Encoding.UTF8.GetBytes(Samples.TextStl),
        "binary.stl" => Samples.BinaryStl,
        "text.ply" or "binary.ply" => Samples.SquarePly(
            name == "text.ply" ? "ascii" : "binary_big_endian", "float", ["s", "t", "red", "green", "blue", "nx", "ny", "nz"], at =>
                [at.X, at.Y, 1, 0, 0, 0, 0, 1]),
        "a.glb" => Samples.Glb(Samples.TexturedSquare(), Quarters()),
        "a.gltf" => AsText(Sound("a.glb")),
        "text.fbx" => FbxTests.Rigged(Quarters()).ToText(),
        "binary.fbx" => FbxTests.Rigged(Quarters()).ToBinary(),
        "a.3mf" => ThreeMfTests.Zip(ThreeMfTests.Sample),
        "resealed.3mf" => Encoding.UTF8.GetBytes(ThreeMfTests.Sample),
        "a.off" => Encoding.UTF8.GetBytes(OffTests.Cube("STCNOFF 8 6 0", " 0 1 0 1 0 0 1 0.5 0.5", " 0 0 1")),
        "a.csv" => Encoding.UTF8.GetBytes(Samples.Csv),
        "a.vox" => Samples.VoxScene(),
        "a.cav" => File.ReadAllBytes(VoxAndCavTests.VersionOne),
        _ => new Decompressor().Unwrap(CavBehind(name).AsSpan(16..^8)).ToArray(),
    };

    private static byte[] AsText(byte[] glb)
    {
        int length = BitConverter.ToInt32(glb, 12);
        return Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(glb, 20, length)
            .Replace("\"buffers\":[{", $"\"buffers\":[{{\"uri\":\"data:;base64,{Convert.ToBase64String(glb[(28 + length)..])}\","));
    }

    private static byte[] CavBehind(string name) =>
        File.ReadAllBytes(name == "resealed2.cav" ? FinishFileTests.VersionTwo : VoxAndCavTests.VersionOne);

    /// <summary>A .cav or a .3mf with a right checksum round any contents.</summary>
    private static byte[] Seal(byte[] contents, string name)
    {
        if (name == "resealed.3mf")
            return ThreeMfTests.Zip(Encoding.UTF8.GetString(contents));
        using var compressor = new Compressor();
        byte[] block = compressor.Wrap(contents).ToArray(), file = [.. CavBehind(name)[..12], .. Samples.Bytes(block.Length), .. block];
        return [.. file, .. Samples.Bytes(XxHash64.HashToUInt64(file))];
    }
}
