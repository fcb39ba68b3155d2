using System.CommandLine;
using System.Text;
using CaLang.Cli.Arguments;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Cli.Commands;

/// <summary><c>calang fmt</c>. A file that cannot be formatted is left alone, and does not stop the others.</summary>
internal sealed class FmtCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths("FILE_OR_FOLDER", "Rule files, and folders to search for them.");
    private readonly Option<bool> check = Options.Flag("--check", "Only list the files that would change, and fail if any would.");

    public void Define(Command command)
    {
        command.Add(paths);
        command.AddAll(check, ConfineArgument.Create());
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        ExitCode code = ExitCode.Success;
        bool onlyChecks = given.GetValue(check);
        foreach (string file in RuleFiles.Under(given.GetRequiredValue(paths)))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            try
            {
                byte[] before = TextFile.ReadBytes(RealPath.Confined(file, given.ConfinedTo()), Limits.SourceBytes);
                byte[] after = Formatted(file, before);
                if (after.SequenceEqual(before))
                    continue;
                if (onlyChecks)
                    code = ExitCode.BadInput;
                else
                    OutputSet.Save((file, after));
                terminal.Out.WriteLine(Terminal.Printable(onlyChecks ? $"{file} is not formatted." : $"Formatted {file}."));
            }
            catch (InputException fault)
            {
                code = terminal.Fail(ExitCode.BadInput, fault.Message);
            }
        }

        return code;
    }

    private static byte[] Formatted(string file, byte[] bytes)
    {
        (Encoding encoding, int markLength) = TextFile.EncodingOf(bytes);
        string text = encoding.GetString(bytes.AsSpan(markLength));
        if (text.Contains('\0') || !encoding.GetBytes(text).AsSpan().SequenceEqual(bytes.AsSpan(markLength)))
            throw InputException.InFile(file, null, "some of its bytes are not text, so it is left alone.");
        return [.. bytes.AsSpan(0, markLength), .. encoding.GetBytes(RuleFormatter.Format(text, file))];
    }
}
