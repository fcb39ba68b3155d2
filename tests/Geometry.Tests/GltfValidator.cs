namespace CaLang.Geometry.Tests;

/// <summary>Khronos's validator. Use it from a <c>[SkippableFact]</c>.</summary>
internal static class GltfValidator
{
    public static (int ExitCode, string Output) Run(params string[] files)
    {
        OutsideTool.Require(Directory.Exists(Repository.PathOf("tests/node_modules/gltf-validator")), "gltf-validator (npm ci in tests)");
        return OutsideTool.Run("node", [Repository.PathOf("tests/validate-gltf.mjs"), .. files]);
    }
}
