namespace CaLang.Cli.Tests.Viewer;

/// <summary>The page, as a user meets it. CALANG_SCREENSHOTS names a folder for pictures of each step.</summary>
public sealed class BrowserTests
{
    [SkippableFact]
    public void The_workbench_works_in_Chromium()
    {
        Viewing.RequirePage();
        OutsideTool.Require(Directory.Exists(Repository.PathOf("tests/node_modules/playwright-core")), "playwright-core (npm ci in tests)");
        Assert.Equal(0, OutsideTool.Run(Environment.GetEnvironmentVariable("CHROMIUM") ?? "chromium", "--version").ExitCode);
        using var folder = new ScratchFolder();
        folder.Write("cube.obj", RunTests.Cube);
        string tour = Repository.PathOf("tests/viewer/tour.mjs");
        (int code, string output) = OutsideTool.Run("node", tour, Tool.File, folder.Root);
        Assert.True(code == 0, output);
    }
}
