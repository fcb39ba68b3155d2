namespace CaLang;

/// <summary>A file or a setting cannot be used. The message is written for the user and names the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>A fault that belongs to no one file.</summary>
    public InputException(string message, Exception? cause = null) : base(message, cause) { }

    /// <summary>Whether the options contradict each other, whatever the files hold. The tool has an exit code for that.</summary>
    internal bool IsInOptions { get; private init; }

    internal static InputException InOptions(string message) => new(message) { IsInOptions = true };

    /// <summary>A fault in a file, as <c>path(line): cause</c>.</summary>
    internal static InputException InFile(string path, int? line, string message, Exception? cause = null) =>
        new(line is null ? $"{path}: {message}" : FormattableString.Invariant($"{path}({line}): {message}"), cause);
}
