namespace CaLang.Cli;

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

/// <summary>Turns whatever stops the work into an exit code and a message.</summary>
internal static class Faults
{
    public static (ExitCode Code, string Message) Explain(Exception fault) => fault switch
    {
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
        UsageException or InputException { IsInOptions: true } => (ExitCode.BadUsage, fault.Message),
        InputException or IOException or UnauthorizedAccessException => (ExitCode.BadInput, fault.Message),
        OutOfMemoryException =>
            (ExitCode.BadInput, "Out of memory. Try half the resolution or grid, or a skin, which leaves the inside alone."),
        _ => (ExitCode.BadInput, $"This is a bug in CaLang; CALANG_TRACE=1 shows where. {fault.GetType().Name}: {fault.Message}"),
    };
}
