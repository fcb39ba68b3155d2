using System.Text;

namespace CaLang.Cli.Commands;

/// <summary>
/// A rule file of <c>examples/</c>, as embedded in the tool. Its first line says what it makes, and its second how to run it.
/// A folder there is an example too, if it has those two lines in an <c>about.txt</c>.
/// </summary>
/// <param name="Name">The file's name without <c>.ca</c>, or the folder's.</param>
/// <param name="Summary">Its first line.</param>
/// <param name="Command">Its second line.</param>
/// <param name="Files">Itself, the bundled files that it names, and those that they name in turn; or all that is in the folder.</param>
internal sealed record Example(string Name, string Summary, string Command, List<string> Files)
{
    private const string Prefix = "examples/", About = "/about.txt";

    // Resource names keep the separator of the machine that built them.
    private static readonly Dictionary<string, string> Resources = typeof(Example).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(resource => resource[Prefix.Length..].Replace('\\', '/'));

    public static List<Example> All() =>
    [
        .. Resources.Keys.Where(file => file.EndsWith(".ca", StringComparison.Ordinal) && !file.Contains('/')).Select(Describe)
            .Concat(Resources.Keys.Where(file => file.EndsWith(About, StringComparison.Ordinal)).Select(DescribeFolder))
            .OrderBy(example => example.Name, StringComparer.Ordinal),
    ];

    public static byte[] Read(string file)
    {
        using Stream stream = typeof(Example).Assembly.GetManifestResourceStream(Resources[file])!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static string[] Heading(string file) =>
        [.. Encoding.UTF8.GetString(Read(file)).Split('\n').Take(2).Select(line => line.TrimStart('/').Trim())];

    private static string FolderOf(string file) => file.Split('/')[0];

    private static Example DescribeFolder(string about)
    {
        string[] lines = Heading(about);
        IEnumerable<string> files = Resources.Keys.Where(file => file != about && FolderOf(file) == FolderOf(about));
        return new Example(FolderOf(about), lines[0], lines[1], [.. files.Order(StringComparer.Ordinal)]);
    }

    // A file of a folder's example may share its name with another example's, so only its whole path names it.
    private static string NameOf(string file) => Resources.ContainsKey(FolderOf(file) + About) ? file : Path.GetFileName(file);

    private static Example Describe(string file)
    {
        string[] lines = Heading(file);
        List<string> files = [file];
        for (int i = 0; i < files.Count; i++)
        {
            byte[] bytes = Read(files[i]);
            bool IsNamed(string other) => " \"/".Any(before => bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(before + NameOf(other))) >= 0);
            files.AddRange([.. Resources.Keys.Except(files).Where(IsNamed).Order(StringComparer.Ordinal)]);
        }

        return new Example(file[..^".ca".Length], lines[0], lines[1], files);
    }
}
