using System.Diagnostics;
using System.Text.Json;

namespace CaLang.Cli.Tests;

/// <summary>What a command printed, and how it ended.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>The one object that <c>--json</c> prints. The command must have succeeded.</summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonDocument.Parse(Out).RootElement;
        }
    }

    public string Hash => Json.GetProperty("hash").GetString()!;
}

/// <summary>Runs <c>calang</c>.</summary>
internal static class Tool
{
    /// <summary>In this process, which is quick. Paths must be absolute.</summary>
    public static Outcome Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int code = App.Run(arguments, new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>How to start it as a process of its own, for what depends on the folder, the environment or signals.</summary>
    public static ProcessStartInfo StartInfo(string folder, params string[] arguments) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(App).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static Outcome Run(ProcessStartInfo start)
    {
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }
}
