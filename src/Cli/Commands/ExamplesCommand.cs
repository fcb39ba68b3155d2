using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Diagnostics;
using CaLang.Geometry.Formats.Files;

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
        Write(chosen, given.GetValue(folder) ?? ".");
        terminal.Out.WriteLine($"Wrote {string.Join(", ", chosen.Files)}. Beside them, try:\n  {chosen.Command}");
        return ExitCode.Success;
    }

    private static void Write(Example example, string folder)
    {
        List<(string Path, byte[] Bytes)> files = example.Files.ConvertAll(file => (Path.Combine(folder, file), Example.Read(file)));
        foreach ((string path, _) in files.Where(
            file => File.Exists(file.Path) && !File.ReadAllBytes(file.Path).AsSpan().SequenceEqual(file.Bytes)))
            throw InputException.InFile(
                path, null, "this file is already here and differs from the example's. Move it, or choose another folder with -o.");

        files.ForEach(file => Directory.CreateDirectory(Path.GetDirectoryName(file.Path)!));
        OutputSet.Save(files);
    }
}
