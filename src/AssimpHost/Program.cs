using System.Runtime.InteropServices;
using Assimp;
using Assimp.Unmanaged;

namespace CaLang.AssimpHost;

/// <summary>
/// Takes a model's path, a result's, and those of any other files that it may open. The result is whether Blender wrote it, and
/// the scene; or else why it was refused; or else the files that it wants besides, split by zeros.
/// </summary>
internal static class Program
{
    // Not 3, with which Windows reports an abort.
    public const int Refused = 65, Unavailable = 69, WantsFiles = 77;

    private static int Main(string[] arguments)
    {
        if (arguments is not [string model, string result, .. string[] others])
            return 2;
        if (!LoadAssimp())
            return Unavailable;
        using var files = new ListedFiles([model, .. others]);
        int exitCode = Import(model, result, files);
        if (files.Wanted.Count == 0)
            return exitCode;
        File.WriteAllText(result, string.Join('\0', files.Wanted));
        return WantsFiles;
    }

    private static int Import(string model, string result, ListedFiles files)
    {
        try
        {
            using var importer = new AssimpContext();
            importer.SetIOSystem(files);
            const PostProcessSteps Steps =
                PostProcessSteps.ValidateDataStructure | PostProcessSteps.GenerateUVCoords | PostProcessSteps.TransformUVCoords;
            string collada = model.EndsWith(".dae", StringComparison.OrdinalIgnoreCase) ? ColladaFile.Read(model) : "";
            Scene scene = ColladaFile.WithoutAlphas(collada) is { } mended
                ? importer.ImportFileFromStream(mended, Steps, ".dae")
                : importer.ImportFile(model, Steps);
            using var output = new BinaryWriter(File.Create(result));
            output.Write(ColladaFile.IsFromBlender(collada) || model.EndsWith(".blend", StringComparison.OrdinalIgnoreCase));
            new SceneWriter(scene, output).Write();
            return 0;
        }
        catch (AssimpException refusal)
        {
            File.WriteAllText(result, refusal.Message.Replace("Error importing file: ", "", StringComparison.Ordinal));
            return Refused;
        }
    }

    private static bool LoadAssimp()
    {
        // AssimpNet asks for libdl.so, which newer Linux systems have only by its versioned name.
        NativeLibrary.SetDllImportResolver(typeof(AssimpContext).Assembly,
            (name, _, _) => name == "libdl.so" ? NativeLibrary.Load("libdl.so.2") : 0);
        (string system, string file) = OperatingSystem.IsWindows() ? ("win", "assimp.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libassimp.dylib") : ("linux", "libassimp.so");
        string[] places = [Path.Combine(AppContext.BaseDirectory, "runtimes", $"{system}-x64", "native", file),
            Path.Combine(AppContext.BaseDirectory, file)];
        return Array.Find(places, File.Exists) is { } path && NativeLibrary.TryLoad(path, out _)
            && AssimpLibrary.Instance.LoadLibrary(path);
    }
}
