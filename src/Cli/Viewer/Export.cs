using System.CommandLine;
using System.IO.Compression;
using CaLang.Cli.Arguments;
using CaLang.Geometry;
using CaLang.Geometry.Jobs;

namespace CaLang.Cli.Viewer;

/// <summary>The choices of the export dialog. Each is the value of an option of <c>calang run</c>, or null to leave it out.</summary>
internal sealed record ExportChoices(
    string Format, string? Triangles = null, string? Surface = null, string? View = null, bool Bake = false, bool Keep = false);

/// <summary>One export. The file and the command that is shown come from the same options, so they cannot differ.</summary>
internal sealed class Export
{
    private readonly Pipeline pipeline;
    private readonly JobOptions job;

    /// <exception cref="InputException">A choice is not one that its option takes.</exception>
    public Export(Project project, Settings settings, ExportChoices choices)
    {
        if (!JobOptions.OutputExtensions.Contains(choices.Format))
            throw new InputException($"There is no format '{choices.Format}'.");
        (pipeline, job) = (project.Pipeline, WithChoices(project.OptionsFor(settings), choices));
        job = job with { Outputs = [job.UsualName + choices.Format] };
    }

    /// <summary>To be typed in the folder where the viewer was started.</summary>
    public string Command => RunCommandLine.ForThisSystem(job);

    /// <summary>The file; or a zip, for a format of several.</summary>
    /// <exception cref="InputException">The run failed.</exception>
    public (string Name, byte[] Bytes) Make()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("calang-export-");
        string name = job.Outputs[0], path = Path.Combine(folder.FullName, name);
        try
        {
            pipeline.Run(job with { Outputs = [path] });
            if (folder.GetFiles().Length == 1)
                return (name, File.ReadAllBytes(path));
            using var zip = new MemoryStream();
            ZipFile.CreateFromDirectory(folder.FullName, zip, CompressionLevel.Fastest, includeBaseDirectory: false);
            return (Path.ChangeExtension(name, ".zip"), zip.ToArray());
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Message.Replace(path, name, StringComparison.Ordinal), fault);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The command line's own options read the choices, so that both take the same values.</summary>
    private static JobOptions WithChoices(JobOptions job, ExportChoices choices)
    {
        var outputs = new OutputArguments();
        var command = new Command("export");
        outputs.AddTo(command);

        // Joined, a value can never be taken for an option of its own.
        (string Option, string? Value)[] typed =
            [("--triangles", choices.Triangles), ("--surface", choices.Surface), ("--view", choices.View)];
        ParseResult given = command.Parse(
            [.. typed.Where(each => each.Value is not null).Select(each => $"{each.Option}={each.Value}")],
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (given.Errors is [var first, ..])
            throw new InputException(first.Message);
        job = outputs.Read(given, job);
        return job with { Export = job.Export with { Keep = choices.Keep, Bake = choices.Bake } };
    }
}
