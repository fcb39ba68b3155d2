using System.Net;
using CaLang.Runtime.Discovery;
using static System.FormattableString;

namespace CaLang.Geometry.Discovery;

/// <summary>Writes <c>index.html</c>, with the first trials of every class, and further pages for a class that has more.</summary>
internal static class ContactSheet
{
    public const int PageLength = 500;

    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="script-src 'none'">
        <style>
        body { margin: 0 auto; padding: 8px 24px 48px; max-width: 1800px; background: #15171b; color: #e4e6ea;
               font: 14px/1.4 system-ui, sans-serif }
        h1 { margin-bottom: 4px; font-size: 22px; overflow-wrap: anywhere }
        h2 { margin-top: 28px; font-size: 17px }
        p, small { color: #a3a9b4; font-weight: normal }
        a { margin-right: 14px; color: #8fc1ff; white-space: nowrap }
        section { display: grid; grid-template-columns: repeat(auto-fill, minmax(176px, 1fr)); gap: 10px }
        figure { margin: 0; padding: 8px; border-radius: 6px; background: #23262d; overflow-wrap: anywhere }
        img { display: block; width: 100%; aspect-ratio: 1; object-fit: contain }
        small, code { display: block }
        code { margin-top: 4px; color: #c5cbd6; font-size: 11px; white-space: pre-wrap;
               user-select: all; -webkit-user-select: all; cursor: copy }
        </style>
        """;

    public static void Write(SearchFolder folder, SearchResults results)
    {
        ILookup<GrowthClass, Trial> byClass = results.Trials.ToLookup(trial => trial.Growth.Class);
        List<(GrowthClass Kind, Trial[][] Pages)> classes =
            [.. ClassNames.All.Where(byClass.Contains).Select(kind => (kind, byClass[kind].Chunk(PageLength).ToArray()))];
        foreach ((GrowthClass kind, Trial[][] pages) in classes)
        {
            for (int page = 1; page < pages.Length; page++)
                WritePage(FileOf(kind, page), [(kind, pages)], page);
        }

        WritePage("index.html", classes, 0);

        void WritePage(string name, List<(GrowthClass Kind, Trial[][] Pages)> shown, int page) => folder.Replace(name, html =>
        {
            html.WriteLine(Head);
            html.WriteLine($"<title>{Text(results.Title)}</title>\n<h1>{Text(results.Title)}</h1>");
            html.WriteLine(Invariant($"<p>{results.Trials.Count:N0} of {results.Planned:N0} trials. Click a command to select it.</p>"));
            html.WriteLine("<nav>");
            foreach ((GrowthClass kind, _) in classes)
                html.WriteLine(Invariant($"<a href=\"{LinkTo(kind, 0)}\">{kind.Name()} ({byClass[kind].Count():N0})</a>"));
            html.WriteLine("<a href=\"results.csv\">results.csv</a>\n</nav>");
            foreach ((GrowthClass kind, Trial[][] pages) in shown)
                WriteClass(html, results, kind, pages, page);
        });
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string FileOf(GrowthClass kind, int page) => Invariant($"{kind.Name()}-{page + 1}.html");

    private static string LinkTo(GrowthClass kind, int page) => page == 0 ? $"index.html#{kind.Name()}" : FileOf(kind, page);

    private static void WriteClass(TextWriter html, SearchResults results, GrowthClass kind, Trial[][] pages, int page)
    {
        html.WriteLine($"<h2 id=\"{kind.Name()}\">{kind.Name()}</h2>\n<section>");
        foreach (Trial trial in pages[page])
        {
            IEnumerable<string> settings = results.Params.Zip(trial.Values, (name, value) => $"{name}={value}");
            if (trial.Seed != 0 || trial.Values.Count == 0)
                settings = settings.Append(Invariant($"seed {trial.Seed}"));
            string caption = Text(string.Join(' ', settings));
            html.Write("<figure>");
            if (trial.Thumbnail is { } picture)
                html.Write($"<img src=\"{picture}\" alt=\"{caption}\" loading=\"lazy\">");
            html.Write($"<figcaption><b>{caption}</b>");
            html.Write(Invariant($"<small>{trial.Growth.Cells:N0} cells, {trial.Growth.Rounds:N0} rounds</small>"));
            html.WriteLine($"<code>{Text(results.CommandFor(trial))}</code></figcaption></figure>");
        }

        html.WriteLine("</section>\n<p>");
        if (page > 0)
            html.WriteLine($"<a href=\"{LinkTo(kind, page - 1)}\">Previous page</a>");
        if (page + 1 < pages.Length)
            html.WriteLine(Invariant($"<a href=\"{LinkTo(kind, page + 1)}\">Page {page + 2} of {pages.Length}</a>"));
        html.WriteLine("</p>");
    }
}
