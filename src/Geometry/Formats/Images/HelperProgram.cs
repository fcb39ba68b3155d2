using System.ComponentModel;
using System.Diagnostics;

namespace CaLang.Geometry.Formats.Images;

/// <summary>
/// Another program that reads a file for us. Its absence, crashes, hangs and runaway allocations become an
/// <see cref="InputException"/> about that file.
/// </summary>
/// <param name="Program">A name to look for on the PATH, without <c>.exe</c>, or a full path.</param>
/// <param name="Title">What messages call it, as a sentence's subject: "draco_decoder, which unpacks Draco meshes,".</param>
/// <param name="HowToGet">A sentence for when it is missing.</param>
/// <param name="Advice">A sentence for when it fails.</param>
internal sealed record HelperProgram(string Program, string Title, string HowToGet, string Advice)
{
    private const int LongestQuote = 200;

    /// <summary>Its full path; null if it is not installed. The working folder, where a download may lie, is not searched.</summary>
    public string? Location => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Join(folder.Trim('"'), OperatingSystem.IsWindows() ? Program + ".exe" : Program))
        .Prepend(Program)
        .FirstOrDefault(file => Path.IsPathFullyQualified(file) && File.Exists(file));

    /// <summary>Gives <paramref name="work"/> an empty folder, which is removed afterwards.</summary>
    public static T InScratchFolder<T>(Func<string, T> work)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("calang-");
        try
        {
            return work(scratch.FullName);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Runs it in a scratch folder that holds only the input, and returns a file that it made there.</summary>
    /// <param name="path">The file that messages blame.</param>
    /// <param name="input">The name to save the input under, and its bytes.</param>
    /// <param name="output">The name of the result, in which <c>*</c> stands for anything.</param>
    /// <param name="arguments">They name files relative to the folder.</param>
    /// <param name="cancellation">Ends the program.</param>
    public byte[] Convert(
        string path, (string Name, ReadOnlyMemory<byte> Bytes) input, string output, string[] arguments, CancellationToken cancellation) =>
        InScratchFolder(folder =>
        {
            File.WriteAllBytes(Path.Join(folder, input.Name), input.Bytes.Span);
            (int exitCode, string lastLine) = Run(path, input.Bytes.Length, folder, arguments, cancellation);
            if (exitCode == 0 && Directory.GetFiles(folder, output).Min(StringComparer.Ordinal) is { } result)
                return File.ReadAllBytes(result);
            string said = lastLine == "" ? "" : $", and says '{lastLine}'";
            throw InputException.InFile(path, null, $"{Title} failed on the file (exit code {exitCode}){said}. {Advice}");
        });

    /// <summary>Runs it to its end, within limits on time and memory that grow with <paramref name="inputBytes"/>.</summary>
    /// <returns>Its exit code, and the last line that it printed: as an error, if there was one.</returns>
    public (int ExitCode, string LastLine) Run(
        string path, long inputBytes, string folder, string[] arguments, CancellationToken cancellation)
    {
        double megabytes = inputBytes / 1e6;
        double mostBytes = Math.Min(1e9 + 300e6 * megabytes, MemoryLimit.Available / 2.0), mostSeconds = 20 + 10 * megabytes;
        string? output = null, error = null;
        using Process child = Start(path, folder, arguments);
        try
        {
            child.OutputDataReceived += (_, line) => output = Printable(line.Data) ?? output;
            child.ErrorDataReceived += (_, line) => error = Printable(line.Data) ?? error;
            child.BeginOutputReadLine();
            child.BeginErrorReadLine();
            child.StandardInput.Close();
            for (var clock = Stopwatch.StartNew(); !child.WaitForExit(50);)
            {
                cancellation.ThrowIfCancellationRequested();
                if (clock.Elapsed.TotalSeconds > mostSeconds || MemoryOf(child) > mostBytes)
                    throw InputException.InFile(path, null, $"{Title} took far too much time or memory, and was stopped. {Advice}");
            }
        }
        finally
        {
            // The program may be a script that has started the real one.
            if (!child.HasExited)
                child.Kill(entireProcessTree: true);
            child.WaitForExit();
        }

        // Ctrl+C reaches the child too, and must not look like a crash.
        cancellation.ThrowIfCancellationRequested();
        return (child.ExitCode, error ?? output ?? "");
    }

    private Process Start(string path, string folder, string[] arguments)
    {
        string program = Location ?? throw InputException.InFile(path, null, $"{Title} is not on the PATH. {HowToGet}");
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                CreateNoWindow = true,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception failure)
        {
            throw InputException.InFile(path, null, $"{Title} could not be started from {program}. {HowToGet}", failure);
        }
    }

    private static string? Printable(string? line) =>
        string.IsNullOrWhiteSpace(line) ? null : string.Concat(line.Trim().Take(LongestQuote).Where(letter => !char.IsControl(letter)));

    private static long MemoryOf(Process child)
    {
        try
        {
            child.Refresh();
            return child.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
