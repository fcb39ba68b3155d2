namespace CaLang.Cli;

/// <summary>Where a command writes, and how it hears Ctrl+C.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For errors, warnings and progress.</param>
/// <param name="IsInteractive">Whether a person is watching <paramref name="Error"/>.</param>
/// <param name="Cancellation">Fires on Ctrl+C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Names from a file must not reach the terminal as commands.</summary>
    public static string Printable(string text) => Diagnostics.Words.Printable(text);

    public void Warn(string message) => Error.WriteLine($"warning: {Printable(message)}");

    public ExitCode Fail(ExitCode code, string message)
    {
        Error.WriteLine($"error: {Printable(message)}");
        return code;
    }
}
