using System.CommandLine;

namespace CaLang.Cli.Arguments;

/// <summary><c>--confine</c>, which every command that reads the user's files takes.</summary>
internal static class ConfineArgument
{
    private const string Name = "--confine";

    public static Option<string> Create() => Options.Text(Name, "DIR", "Refuse to read any file outside this folder, wherever links lead.");

    /// <summary>Null if it is not given.</summary>
    public static string? ConfinedTo(this ParseResult given) =>
        given.CommandResult.Command.Options.FirstOrDefault(option => option.Name == Name) is not Option<string> confine
            || given.GetValue(confine) is not { } folder ? null
        : Directory.Exists(folder) ? folder
        : throw new UsageException($"{Name} takes a folder, and there is none at '{folder}'.");
}
