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

/// <summary>Runs <c>calang</c>: the installed one that CALANG_TOOL names, or else the one that was built with the tests.</summary>
internal static class Tool
{
    private static readonly string? Installed = Environment.GetEnvironmentVariable("CALANG_TOOL");

    /// <summary>The program, or its .dll.</summary>
    public static string File => Installed ?? typeof(App).Assembly.Location;

    /// <summary>In this process if it can be, which is quick. Paths must be absolute.</summary>
    public static Outcome Run(params string[] arguments)
    {
        if (Installed is not null)
            return Run(StartInfo(Environment.CurrentDirectory, arguments));
        using var output = new StringWriter();
        using var error = new StringWriter();
        int code = App.Run(arguments, new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>How to start it as a process of its own, for what depends on the folder, the environment or signals.</summary>
    public static ProcessStartInfo StartInfo(string folder, params string[] arguments) =>
        Installed is null ? StartInfoOnDotnet(folder, arguments) : Redirected(Installed, folder, arguments);

    /// <summary>Always the one that was built with the tests, which .NET compiles for the processor as it runs.</summary>
    public static ProcessStartInfo StartInfoOnDotnet(string folder, params string[] arguments) => Redirected(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", folder, [typeof(App).Assembly.Location, .. arguments]);

    public static Outcome Run(ProcessStartInfo start)
    {
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }

    private static ProcessStartInfo Redirected(string program, string folder, string[] arguments) =>
        new(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
}
