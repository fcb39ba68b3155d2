using CaLang.Text;

namespace CaLang.Diagnostics;

/// <summary>Collects diagnostics. A macro is checked at every use, so each place reports each kind once.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> diagnostics = [];
    private readonly HashSet<(DiagnosticCode, SourceSpan)> seen = [];

    public bool HasErrors { get; private set; }

    public void Report(DiagnosticCode code, SourceSpan span, string message)
    {
        HasErrors |= code.Severity() == Severity.Error;
        if (seen.Add((code, span)))
            diagnostics.Add(new Diagnostic(code, span, message));
    }

    /// <summary>File by file, from the top.</summary>
    public List<Diagnostic> InOrder() => [.. diagnostics.GroupBy(found => found.Path).SelectMany(file => file.OrderBy(found => found.Span.Start))];
}
