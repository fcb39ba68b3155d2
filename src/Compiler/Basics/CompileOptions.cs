using System.Collections.ObjectModel;

namespace CaLang;

/// <summary>One file of a run.</summary>
/// <param name="Path">
/// Where it is. Paths written in it start from its folder. A name with no extension is an <see cref="Effect"/>, unless a file has it.
/// </param>
public sealed record RuleFile(string Path)
{
    /// <summary>Whether its path has neither a folder nor an extension.</summary>
    internal bool IsBareName => Path != "" && Path.AsSpan().IndexOfAny(@"./\:") < 0;

    /// <summary>Its text, if that is not to be read from <see cref="Path"/>.</summary>
    public string? Text { get; init; }

    /// <summary>How many times the whole file runs.</summary>
    public int Steps { get; init; } = 1;
}

/// <summary>What +x, +y and +z mean.</summary>
public enum MoveFrame
{
    /// <summary>The world's axes.</summary>
    World,

    /// <summary>+y is the outward normal, and x and z run along the surface.</summary>
    Tangent,
}

/// <summary>What a run can change about its rules without editing them.</summary>
public sealed record CompileOptions
{
    /// <summary>The frame of moves that no <c>tangent</c> or <c>world</c> block encloses.</summary>
    public MoveFrame Frame { get; init; }

    /// <summary>Values for params, by name, written as on the command line: <c>0.6</c>, <c>#4a7f2c</c>.</summary>
    /// <remarks>A name such as <c>rust.amount</c> is that of one file, effect or stage.</remarks>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Other paths for inputs, images and tables, by name.</summary>
    public IReadOnlyDictionary<string, string> Inputs { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Replaces the files' <c>skin</c>.</summary>
    public int? Skin { get; init; }

    /// <summary>A folder outside which no rule file, table, image or input may lie, wherever links lead. Null allows any file.</summary>
    public string? ConfinedTo { get; init; }

    /// <summary>Null until the model is known. Rules are then checked for a prop, and sizes past a limit are let through.</summary>
    internal ModelScale? Scale { get; init; }

    /// <summary>Silences the warning about states that no rule sets.</summary>
    internal bool ModelMayHaveStates { get; init; }

    /// <summary>With no <c>grid</c>: 1 along each axis on which the model is one cell thick.</summary>
    internal Int3 FlatAxes { get; init; }

    /// <summary>An editor's text for a full path, where it differs from the disk's.</summary>
    internal Func<string, string?>? UnsavedText { get; init; }

    /// <summary>Reads a rule file or a table of at most so many bytes. Null reads the disk.</summary>
    internal Func<string, long, string>? ReadText { get; init; }
}
