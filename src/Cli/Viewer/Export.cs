using System.IO.Compression;
using CaLang.Cli.Commands;
using CaLang.Geometry.Export;

namespace CaLang.Cli.Viewer;

/// <summary>The choices of the export dialog. Each is the value of an option of <c>calang run</c>, or null to leave it out.</summary>
internal sealed record ExportChoices(
    string Format, string? Triangles = null, string? Surface = null, string? View = null, bool Bake = false);

/// <summary>Exports by running <c>calang run</c> itself, so that the file and the command shown cannot differ.</summary>
internal sealed class Export
{
    private readonly List<string> arguments;
    private readonly string name;

    /// <exception cref="InputException">The format is unknown.</exception>
    public Export(Project project, Settings settings, ExportChoices choices)
    {
        if (!OutputFormat.All.Any(format => format.Extension == choices.Format))
            throw new InputException($"There is no format '{choices.Format}'.");
        name = Path.ChangeExtension(RunCommand.DefaultOutput([.. project.Files], project.ModelPath), choices.Format);
        arguments = project.RunArguments(settings);
        (string, string?)[] options = [("--triangles", choices.Triangles), ("--surface", choices.Surface), ("--view", choices.View)];
        foreach ((string option, string? value) in options)
        {
            // Joined, a value can never be taken for an option of its own.
            if (value is not null)
                arguments.AddRange(value.StartsWith('-') ? [$"{option}={value}"] : [option, value]);
        }

        if (choices.Bake)
            arguments.Add("--bake");
    }

    /// <summary>To be typed in the folder where the viewer was started.</summary>
    public string Command => string.Join(' ', arguments.Prepend("calang").Concat(["-o", name]).Select(Quote));

    /// <summary>The file; or a zip, for a format of several.</summary>
    /// <exception cref="InputException">The run failed.</exception>
    public (string Name, byte[] Bytes) Make(CancellationToken cancellation)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("calang-export-");
        try
        {
            using var errors = new StringWriter();
            string path = Path.Combine(folder.FullName, name);
            if (App.Run([.. arguments, "-o", path], new Terminal(TextWriter.Null, errors, IsInteractive: false, cancellation)) != 0)
                throw new InputException(errors.ToString().Replace(path, name, StringComparison.Ordinal).Trim());
            if (folder.GetFiles().Length == 1)
                return (name, File.ReadAllBytes(path));
            using var zip = new MemoryStream();
            ZipFile.CreateFromDirectory(folder.FullName, zip, CompressionLevel.Fastest, includeBaseDirectory: false);
            return (Path.ChangeExtension(name, ".zip"), zip.ToArray());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Quote(string word)
    {
        bool isWindows = OperatingSystem.IsWindows();
        string plain = isWindows ? @"_-+=:./\" : "_-+=:./,";
        if (word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || plain.Contains(letter)))
            return word;

        // As PowerShell and sh read them.
        return $"'{word.Replace("'", isWindows ? "''" : @"'\''", StringComparison.Ordinal)}'";
    }
}
