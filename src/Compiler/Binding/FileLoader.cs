using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>A parsed file whose names are declared.</summary>
internal sealed record LoadedFile(SourceText Source, IReadOnlyList<StatementSyntax> Statements, Context Context);

/// <summary>Reads each file of a run once, and follows its <c>use</c>s.</summary>
internal sealed class FileLoader(ProgramBuilder program)
{
    private readonly Dictionary<string, LoadedFile> files = [];
    private readonly HashSet<SourceText> linked = [], effects = [];
    private readonly List<SourceText> chain = [];

    public IEnumerable<LoadedFile> Files => files.Values;

    /// <summary>The paths of the user's own files.</summary>
    public IEnumerable<string> Paths =>
        Files.Select(file => file.Source).Where(source => !source.IsLibrary && !effects.Contains(source)).Select(source => source.Path);

    /// <summary>The file that each <c>use</c> led to.</summary>
    public Dictionary<SourceSpan, LoadedFile> Used { get; } = [];

    /// <summary>Whether a file could not be had, so that its names are missing.</summary>
    public bool IsIncomplete { get; private set; }

    /// <summary>A path written in a rule file starts from that file's folder.</summary>
    public static string PathOf(TextSyntax written) =>
        Path.Combine(Path.GetDirectoryName(written.Span.Source.Path) ?? "", written.Value.Replace('\\', '/').Replace('\0', '\uFFFD'));

    /// <exception cref="InputException">The file cannot be read.</exception>
    public LoadedFile Load(RuleFile file)
    {
        string key = file.Text is null ? Path.GetFullPath(file.Path) : $"{file.Path}\0{file.Text}";
        if (files.TryGetValue(key, out LoadedFile? known))
            return known;
        string text = file.Text ?? program.Options.UnsavedText?.Invoke(key)
            ?? program.ReadText(RealPath.Confined(file.Path, program.Options.ConfinedTo), Limits.SourceBytes);
        if (text.Length > Limits.SourceBytes)
            throw InputException.InFile(file.Path, null, "This is past the limit of 4 MB of source.");
        return Add(key, new SourceText(file.Path, text));
    }

    /// <summary>One of the files that a run is given, which may be the name of an effect.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public LoadedFile LoadToRun(RuleFile file)
    {
        if (file.Text is not null || !StandardLibrary.IsEffectName(file.Path))
            return Load(file);
        LoadedFile call = Load(file with { Text = $"use {StandardLibrary.EffectsModule} {StandardLibrary.CheckEffect(file.Path)}();" });
        effects.Add(call.Source);
        return call;
    }

    public void FollowUses(LoadedFile file)
    {
        if (!linked.Add(file.Source))
            return;
        chain.Add(file.Source);
        foreach (UseSyntax use in file.Statements.OfType<UseSyntax>())
        {
            using ProgramBuilder.Level level = program.Enter(use.Span);
            if (Open(use, file.Context) is not { } used)
            {
                IsIncomplete = true;
                continue;
            }

            if (chain.IndexOf(used.Source) is var start and >= 0)
            {
                string circle = string.Join(" → ", chain.Skip(start).Append(used.Source).Select(source => Path.GetFileName(source.Path)));
                file.Context.Report(DiagnosticCode.UseCycle, use.Target.Span, $"Files cannot use each other in a circle: {circle}.");
            }

            Used[use.Span] = used;
            FollowUses(used);
            file.Context.Scope.Imports.Add(used.Context.Scope);
        }

        chain.RemoveAt(chain.Count - 1);
    }

    private LoadedFile? Open(UseSyntax use, Context context)
    {
        string name = use.Target.Value;
        if (use.IsLibrary)
        {
            if ((files.GetValueOrDefault(name) ?? (StandardLibrary.Read(name) is { } source ? Add(name, source) : null)) is { } module)
                return module;
            context.Report(
                DiagnosticCode.UnknownName, use.Target.Span,
                $"The library has no '{name}'. It has {string.Join(", ", StandardLibrary.Modules)}.");
            return null;
        }

        try
        {
            return Load(new RuleFile(PathOf(use.Target)));
        }
        catch (Exception fault) when (fault is InputException or ArgumentException)
        {
            context.Report(DiagnosticCode.UnreadableFile, use.Target.Span, fault.Message);
            return null;
        }
    }

    private LoadedFile Add(string key, SourceText source)
    {
        var file = new LoadedFile(source, SyntaxTree.Parse(source, program.Diagnostics), new Context(program, new Scope()));
        Declarations.OfFile(file.Statements, file.Context);
        return files[key] = file;
    }
}
