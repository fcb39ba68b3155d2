using System.Runtime.InteropServices;
using System.Text;

namespace CaLang.Cli;

/// <summary>Standard output or error, whose being full or closed does not stop the work. It keeps the first failure instead.</summary>
/// <param name="stream">Null if it is closed.</param>
internal sealed class StandardStream(TextWriter? stream) : TextWriter
{
    public const int Output = 1, Error = 2;

    private const int GetDescriptorFlags = 1;

    /// <summary>Why something was not written, if so.</summary>
    public string? Failure { get; private set; }

    public override Encoding Encoding => stream?.Encoding ?? Encoding.UTF8;

    /// <summary>
    /// Whether the process was started with this descriptor open. If not, the number goes to the next file that it opens, which our
    /// text must not reach. Such a file is marked to close on exec, as an inherited one cannot be.
    /// </summary>
    public static bool WasGiven(int descriptor) => OperatingSystem.IsWindows() || Control(descriptor, GetDescriptorFlags) == 0;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            stream?.Write(value);
            Failure ??= stream is null ? "it is closed" : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that has reached its size limit as a wrong argument.
            Failure ??= failure.GetBaseException().Message;
        }
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);
}
