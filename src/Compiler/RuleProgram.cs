using CaLang.Hlsl;
using CaLang.Ir;

namespace CaLang;

/// <summary>Compiled rules. A program never changes, so any number of runs can share it at once.</summary>
public sealed class RuleProgram
{
    private readonly ModelScale? scale;
    private readonly Func<ModelScale, RuleProgram>? compileFor;
    private RuleProgram? latest;

    internal RuleProgram(
        IrProgram ir, IReadOnlyList<string> sourceFiles, ModelScale? scale = null, Func<ModelScale, RuleProgram>? compileFor = null) =>
        (Ir, SourceFiles, this.scale, this.compileFor) = (ir, sourceFiles, scale, compileFor);

    /// <summary>The size of the program's <c>grid</c>; null if it needs a model.</summary>
    public Int3? Grid => Ir.Grid?.Size;

    internal IrProgram Ir { get; }

    /// <summary>Whether the rules read <c>resolution</c>, <c>metre</c> or <c>yardstick</c>.</summary>
    internal bool ReadsScale => compileFor is not null;

    /// <summary>Whether a rule reads or sets roughness, metallic, glow, bump or coat, of the model or of an input.</summary>
    internal bool NamesFinishes => Ir.Finishes.Count > 0;

    /// <summary>Every file that the program was made from or will read.</summary>
    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>Compiles a rule file. For warnings, or several files, use a <see cref="Compilation"/>.</summary>
    /// <exception cref="InputException">It cannot be read, or has errors, which the message lists.</exception>
    public static RuleProgram Load(string path, CompileOptions? options = null) =>
        new Compilation([new RuleFile(path)], options).ProgramOrThrow();

    /// <summary>Compiles the text of a rule file.</summary>
    /// <exception cref="InputException">It has errors, which the message lists.</exception>
    public static RuleProgram Parse(string text, CompileOptions? options = null) =>
        new Compilation([new RuleFile("rules.ca") { Text = text }], options).ProgramOrThrow();

    /// <summary>The compute shaders and their <c>manifest.json</c>, as <c>calang emit --target hlsl</c> writes them.</summary>
    /// <returns>The text of each file, by its name.</returns>
    /// <exception cref="InputException">The rules use <c>resurface</c> or a survey, which no shader does, or pass a limit.</exception>
    /// <remarks>Without a grid, <c>resolution</c> is 256.</remarks>
    public IReadOnlyDictionary<string, string> ToHlsl()
    {
        IrProgram ir = scale is null ? WithoutModel(Limits.UsualResolution).Ir : Ir;
        return new HlslProgram(ir, HlslOptions.For(ir)).Files();
    }

    /// <summary>The same rules, compiled for their empty grid or else for a prop of this resolution.</summary>
    /// <inheritdoc cref="For" path="/exception"/>
    internal RuleProgram WithoutModel(int resolution) => For(Grid is { } grid ? ModelScale.OfGrid(grid) : ModelScale.OfProp(resolution));

    /// <summary>The same rules, compiled for a model of this scale.</summary>
    /// <exception cref="InputException">At that scale, some size in them is past a limit.</exception>
    internal RuleProgram For(ModelScale wanted) => compileFor is null || wanted == scale ? this
        : latest is { } known && known.scale == wanted ? known
        : latest = compileFor(wanted);

    /// <summary>For reading only: its form is not promised.</summary>
    internal string PrintIr() => IrPrinter.Print(Ir);
}
