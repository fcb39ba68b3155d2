using System.Numerics;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>A folder to write models in, and a list of what reading them warned of.</summary>
public abstract class ReaderTest : IDisposable
{
    protected static readonly Vector3 Red = Vector3.UnitX, Green = Vector3.UnitY, Blue = Vector3.UnitZ;

    private protected ScratchFolder Folder { get; } = new();

    protected List<string> Warnings { get; } = [];

    /// <summary>A PNG that is red at the top left, green at the top right, and blue and white below those.</summary>
    protected static byte[] Quarters()
    {
        byte[][] colours = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 255, 255]];
        return PngWriter.Encode(
            new RgbaImage(8, 8, [.. Enumerable.Range(0, 64).SelectMany(texel => colours[texel / 32 * 2 + texel % 8 / 4])]));
    }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Checks that a model is a square, facing +z, that shows <see cref="Quarters"/> the right way up.</summary>
    protected static void AssertShowsQuarters(Model model)
    {
        Volume volume = At(8, model);
        Assert.Equal(64, volume.CountCells());
        Assert.Equal([Red, Green, Blue, Vector3.One],
            new Int3[] { new(1, 6, 0), new(6, 6, 0), new(1, 1, 0), new(6, 1, 0) }.Select(volume.GetColour));
    }

    protected static Volume At(int resolution, Model model) => model.ToVolume(new LoadOptions { Resolution = resolution });

    protected Model Read(string name, string text) => Model.Read(Folder.Write(name, text), Soup.Listening(Warnings));

    protected Model Read(string name, byte[] bytes) => Model.Read(Folder.Write(name, bytes), Soup.Listening(Warnings));

    /// <summary>The message, less the folder, with which a file is refused.</summary>
    protected string Refusal(string name, string text) => Refusal(name, System.Text.Encoding.UTF8.GetBytes(text));

    protected string Refusal(string name, byte[] bytes) =>
        Assert.Throws<InputException>(() => At(8, Read(name, bytes))).Message.Replace(Folder.Root + Path.DirectorySeparatorChar, "");
}
