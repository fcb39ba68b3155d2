using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Diagnostics;

namespace CaLang.Cli.Commands;

/// <summary><c>calang examples</c>.</summary>
internal sealed class ExamplesCommand : ICommand
{
    private readonly Argument<string?> name =
        new("NAME") { Description = "The example to write out, with the files that it needs.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> folder =
        Options.Text("--output", "DIR", "The folder to write into. The default is the current one.", "-o");

    public void Define(Command command)
    {
        command.Add(name);
        command.Add(folder);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        List<Example> examples = Example.All();
        if (given.GetValue(name) is not { } wanted)
        {
            int width = examples.Max(example => example.Name.Length);
            examples.ForEach(example => terminal.Out.WriteLine($"{example.Name.PadRight(width)}  {example.Summary}"));
            terminal.Out.WriteLine("\ncalang examples NAME writes one into the current folder.");
            return ExitCode.Success;
        }

        Example chosen = examples.Find(example => example.Name == wanted || example.Name + ".ca" == wanted)
            ?? throw new UsageException(
                $"There is no example called '{wanted}'.{Spelling.Suggest(wanted, examples.Select(example => example.Name))}"
                    + " calang examples lists them.");
        BundledFiles.Write(
            chosen.Files.ConvertAll(file => (Path.Combine(given.GetValue(folder) ?? ".", file), Example.Read(file))), "example");
        terminal.Out.WriteLine($"Wrote {string.Join(", ", chosen.Files)}. Beside them, try:\n  {chosen.Command}");
        return ExitCode.Success;
    }
}
