using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime;
using StbImageSharp;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Tiny images to make maps of, and ways to look into a model's scene.</summary>
public abstract class MaterialTest : ReaderTest
{
    /// <summary>One row, from four bytes for each texel.</summary>
    private protected static RgbaImage Row(params byte[] texels) => new(texels.Length / 4, 1, texels);

    /// <summary>A PNG with bytes after its end, which no encoding of its pixels would give.</summary>
    private protected static byte[] Png(params byte[] texels) => [.. PngWriter.Encode(Row(texels)), 1, 2, 3];

    private protected static byte[] Grey(params byte[] levels) =>
        Png([.. levels.SelectMany(level => new[] { level, level, level, (byte)255 })]);

    private protected static Material OnlyMaterial(Model model) => Instance.AllOf(model.Scene!).Single().Primitive.Material!;

    private protected static Mesh Flatten(Scene scene) => new FlatScene(scene, default).ToMesh(new ModelFile("scene", WorkContext.Default));

    private protected byte[] TexelsOf(string name) => ImageResult.FromMemory(BytesOf(name), ColorComponents.RedGreenBlueAlpha).Data;

    private protected byte[] BytesOf(string name) => File.ReadAllBytes(Folder.PathOf(name));

    /// <summary>A square of the material that these statements define.</summary>
    private protected Model ReadMtl(string statements, string header = "")
    {
        Folder.Write("a.mtl", $"{header}newmtl old paint\n{statements}\n");
        return Read("a.obj", Samples.SquareObj);
    }

    /// <summary>What a script prints in an empty Blender. In it <c>path(name)</c> is a file of the test's folder.</summary>
    private protected string RunBlender(string script)
    {
        string whole = Folder.Write("script.py", $"""
            import bpy, os, sys
            path = lambda name: os.path.join(sys.argv[-1], name)
            bpy.ops.wm.read_factory_settings(use_empty=True)
            {script}
            """);
        (int exitCode, string output) =
            OutsideTool.Run("blender", "--background", "--python-exit-code", "1", "--python", whole, "--", Folder.Root);
        Assert.True(exitCode == 0, output);
        return output;
    }
}
