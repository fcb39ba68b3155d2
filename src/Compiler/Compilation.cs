using System.Collections.Concurrent;
using System.Diagnostics;
using CaLang.Binding;
using CaLang.Binding.Rules;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang;

/// <summary>The outcome of compiling the files of one run: every diagnostic and, if none is an error, the program.</summary>
public sealed class Compilation
{
    /// <summary>Compiles files that share their states and params, and run in this order.</summary>
    /// <exception cref="InputException">One of them cannot be read.</exception>
    public Compilation(IEnumerable<RuleFile> files, CompileOptions? options = null)
    {
        long start = Stopwatch.GetTimestamp();
        options ??= new CompileOptions();
        if (options.Skin is < 1 or > Limits.SkinDepth)
            throw new InputException($"The skin's depth must be from 1 to {Limits.SkinDepth}.");

        // Compiling again for another scale must see the same text.
        var texts = new ConcurrentDictionary<string, string>();
        Func<string, long, string> read = options.ReadText ?? TextFile.Read;
        options = options with { ReadText = (path, mostBytes) => texts.GetOrAdd(path, _ => read(path, mostBytes)) };

        (var diagnostics, RuleFile[] run) = (new DiagnosticBag(), [.. files]);
        Binder = new Binder(options, diagnostics);
        if (Binder.Bind(run) is { } ir)
        {
            IEnumerable<string> loaded = ir.Images.Concat(ir.Inputs).Select(file => file.Path);
            Program = new RuleProgram(
                ir, [.. Binder.Loader.Paths, .. Binder.Program.Resources.TableFiles, .. loaded], options.Scale,
                Binder.Program.Space.ScaleReads == 0 ? null : Again(run, options));
        }

        Diagnostics = diagnostics.InOrder();
        Took = Stopwatch.GetElapsedTime(start);
    }

    /// <summary>Errors and warnings, file by file from the top.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Null if there is an error.</summary>
    public RuleProgram? Program { get; }

    /// <summary>What was learnt about the files' names, for editors.</summary>
    internal Binder Binder { get; }

    internal TimeSpan Took { get; }

    /// <summary>The files that the rules read, or would if they were there. Saving any of them may change the outcome.</summary>
    internal IEnumerable<string> NamedFiles =>
        Binder.Loader.Files.SelectMany(file => file.Statements).OfType<UseSyntax>()
            .Where(use => !use.IsLibrary).Select(use => FileLoader.PathOf(use.Target))
            .Concat(Program?.SourceFiles ?? Binder.Program.Resources.TableFiles);

    internal RuleProgram ProgramOrThrow() =>
        Program ?? throw new InputException(string.Join('\n', Diagnostics.Where(found => found.Severity == Severity.Error)));

    /// <summary>The same, after telling <paramref name="warn"/> of each warning.</summary>
    internal RuleProgram ProgramOrThrow(Action<string> warn)
    {
        RuleProgram program = ProgramOrThrow();
        foreach (Diagnostic warning in Diagnostics)
            warn(warning.ToString());
        return program;
    }

    private static Func<ModelScale, RuleProgram> Again(RuleFile[] files, CompileOptions options) =>
        scale => new Compilation(files, options with { Scale = scale }).ProgramOrThrow();
}
