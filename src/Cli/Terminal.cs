namespace CaLang.Cli;

/// <summary>Where a command writes, and how it hears Ctrl+C.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For errors, warnings and progress.</param>
/// <param name="IsInteractive">Whether a person is watching <paramref name="Error"/>.</param>
/// <param name="Cancellation">Fires on Ctrl+C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Names from a file must not reach the terminal as commands.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '\uFFFD' : letter));

    public void Warn(string message) => Error.WriteLine($"warning: {Printable(message)}");

    public ExitCode Fail(ExitCode code, string message)
    {
        Error.WriteLine($"error: {Printable(message)}");
        return code;
    }
}

internal enum ExitCode
{
    Success = 0,
    BadInput = 1,
    BadUsage = 2,
    Interrupted = 130,
}

/// <summary>The command line itself is wrong.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library's check of some options, whose complaints are about the command line and not about a file.</summary>
    public static T Guard<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException fault)
        {
            throw new UsageException(fault.Message);
        }
    }
}
