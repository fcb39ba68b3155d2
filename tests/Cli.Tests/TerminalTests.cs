using System.Diagnostics;
using System.Text.Json;

namespace CaLang.Cli.Tests;

/// <summary>Streams that fail, and terminals that must be left tidy.</summary>
public sealed class TerminalTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    // Reading it gives a warning.
    private string Cells => folder.Write("in.csv", "x,y,z,note\n0,0,0,hello\n");

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void A_closed_standard_error_does_not_stop_the_run() =>
        Assert.Equal(1, JsonDocument.Parse(Convert("2>&-", exitCode: 0)).RootElement.GetProperty("cells").GetInt32());

    [SkippableFact]
    public void A_full_standard_output_is_an_error_once_the_work_is_done()
    {
        Skip.IfNot(File.Exists("/dev/full"), "It needs a device that is always full.");
        Assert.Contains("standard output cannot be written", Convert(">/dev/full", exitCode: 1));
    }

    [SkippableFact]
    public void Bars_leave_the_cursor_showing_and_a_warning_erases_them()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs util-linux's script, for a terminal.");
        ProcessStartInfo tool = Tool.StartInfo(folder.Root, "convert", Cells, "-o", folder.PathOf("out.csv"));
        string command = string.Join(' ', tool.ArgumentList.Prepend(tool.FileName).Select(word => $"'{word}'"));
        string screen = OutsideTool.Run(
            "sh", "-c", "script -qc \"$0\" /dev/null </dev/null", $"env -i TERM=xterm PATH=\"$PATH\" {command}").Output;

        string beforeWarning = screen.Split("warning: ")[0];
        Assert.EndsWith("\e[0J", beforeWarning);
        Assert.DoesNotContain("\e[?25l", beforeWarning.Split("\e[?25h")[^1], StringComparison.Ordinal);
    }

    private string Convert(string redirection, int exitCode)
    {
        ProcessStartInfo tool = Tool.StartInfo(folder.Root, "convert", Cells, "-o", folder.PathOf("out.csv"), "--json");
        (int code, string printed) = OutsideTool.Run("sh", ["-c", $"exec \"$@\" {redirection}", "sh", tool.FileName, .. tool.ArgumentList]);
        Assert.Equal((exitCode, "x,y,z,r,g,b\n0,0,0,1,1,1\n"), (code, File.ReadAllText(folder.PathOf("out.csv"))));
        return printed;
    }
}
