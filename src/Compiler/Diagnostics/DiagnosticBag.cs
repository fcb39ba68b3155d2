using CaLang.Text;

namespace CaLang.Diagnostics;

/// <summary>Collects diagnostics. A macro is checked at every use, so each place reports each kind once.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<(DiagnosticCode, SourceSpan)> seen = [];
    private int? unreported;

    public bool HasErrors { get; private set; }

    /// <summary>Whether so much is wrong that slow advice, such as a search of every name, is no longer worth its time.</summary>
    public bool IsFlooded => diagnostics.Count > 200;

    /// <summary>The result of an attempt, or null if it went wrong. Nothing is reported either way.</summary>
    public T? Quietly<T>(Func<T> attempt) where T : class
    {
        int? outer = unreported;
        unreported = 0;
        try
        {
            T result = attempt();
            return unreported == 0 ? result : null;
        }
        finally
        {
            unreported = outer;
        }
    }

    public void Report(DiagnosticCode code, SourceSpan span, string message)
    {
        if (unreported++ is not null)
            return;
        HasErrors |= code.Severity() == Severity.Error;
        if (seen.Add((code, span)))
            diagnostics.Add(new Diagnostic(code, span, message));
    }

    /// <summary>File by file, from the top.</summary>
    public List<Diagnostic> InOrder() =>
        [.. diagnostics.GroupBy(found => found.Path).SelectMany(file => file.OrderBy(found => found.Span.Start))];
}
