using System.Diagnostics;

namespace CaLang.Testing;

/// <summary>Runs another program as an independent judge. Use it from a <c>[SkippableFact]</c>.</summary>
internal static class OutsideTool
{
    /// <summary>Skips the test when something it needs is missing; in CI that fails it.</summary>
    public static void Require(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must install {what}.");
        Skip.IfNot(present, $"{what} is not installed.");
    }

    /// <summary>Runs a program from the PATH and returns its exit code and all that it printed.</summary>
    public static (int ExitCode, string Output) Run(string program, params string[] arguments)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Require(
            folders.Any(folder => File.Exists(Path.Combine(folder, program)) || File.Exists(Path.Combine(folder, program + ".exe"))),
            program);

        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output + errors.Result);
    }
}
