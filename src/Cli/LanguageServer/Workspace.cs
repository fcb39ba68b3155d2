using CaLang.Cli.Arguments;
using CaLang.Editing;
using CaLang.Text;

namespace CaLang.Cli.LanguageServer;

/// <summary>The editor's open documents and folders, and what is known about them since the last change.</summary>
internal sealed class Workspace
{
    private static readonly StringComparer PathComparer =
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private readonly Dictionary<string, (string Uri, string Text)> open = new(PathComparer);
    private readonly Dictionary<string, Document> analysed = new(PathComparer);

    public HashSet<string> Folders { get; } = new(PathComparer);

    public IEnumerable<string> OpenUris => open.Values.Select(document => document.Uri);

    /// <summary>A document that is not a file, such as one never saved, counts as a file in the current folder.</summary>
    public static string PathOf(string uri)
    {
        // Editors escape the colon of a drive, which Uri would take for part of a name.
        string plain = OperatingSystem.IsWindows() ? uri.Replace("%3A", ":", StringComparison.OrdinalIgnoreCase) : uri;
        bool isFile = Uri.TryCreate(plain, UriKind.Absolute, out Uri? parsed) && parsed.IsFile;
        return Path.GetFullPath(isFile ? parsed!.LocalPath : Uri.EscapeDataString(uri));
    }

    public void Open(string uri, string text)
    {
        open[PathOf(uri)] = (uri, text);
        Forget();
    }

    public void Change(string uri, ContentChange change)
    {
        string text = change.Text;
        if (change.Range is { } range && SourceOf(uri) is var old)
            text = old.Text[..range.Start.OffsetIn(old)] + text + old.Text[range.End.OffsetIn(old)..];
        Open(uri, text);
    }

    public void Close(string uri)
    {
        open.Remove(PathOf(uri));
        Forget();
    }

    /// <summary>Any file may use the one that changed.</summary>
    public void Forget() => analysed.Clear();

    /// <exception cref="InputException">It is not open, and cannot be read.</exception>
    public SourceText SourceOf(string uri) => new(PathOf(uri), TextAt(PathOf(uri)));

    /// <exception cref="InputException">It cannot be read, or is too long.</exception>
    public Document Analyse(string uri) => AnalyseFile(PathOf(uri));

    /// <summary>An open document keeps the editor's own spelling of its address.</summary>
    public string UriOf(SourceText source)
    {
        string path = source.IsLibrary ? LibraryCopies.Write(source) : Path.GetFullPath(source.Path);
        return open.TryGetValue(path, out (string Uri, string Text) opened) ? opened.Uri : FileUri.Of(path);
    }

    public Location LocationOf(SourceSpan span) => new(UriOf(span.Source), TextRange.Of(span));

    /// <summary>The files that may use another: those open, and those in the workspace or else beside this one.</summary>
    public IEnumerable<Document> PossibleUsers(Document home)
    {
        string beside = Path.GetDirectoryName(home.Source.Path)!;
        IEnumerable<string> paths = Folders.Where(Directory.Exists).SelectMany(folder => RuleFiles.Search(folder, recurse: true))
            .Concat(Directory.Exists(beside) ? RuleFiles.Search(beside, recurse: false) : []).Concat(open.Keys);
        return paths.Distinct(PathComparer).Select(AnalyseIfUser).OfType<Document>();
    }

    private Document? AnalyseIfUser(string path)
    {
        try
        {
            string text = TextAt(path);
            return text.Contains("use", StringComparison.Ordinal) && text.Contains('"') ? AnalyseFile(path) : null;
        }
        catch (InputException)
        {
            // Other kinds of file end in .ca too.
            return null;
        }
    }

    private string? UnsavedText(string path) => open.TryGetValue(path, out (string Uri, string Text) opened) ? opened.Text : null;

    private string TextAt(string path) => UnsavedText(path) ?? TextFile.Read(path, Limits.SourceBytes);

    private Document AnalyseFile(string path) =>
        analysed.GetValueOrDefault(path) ?? (analysed[path] = new Document(path, UnsavedText));
}
