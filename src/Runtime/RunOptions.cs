namespace CaLang.Runtime;

/// <summary>What runs the rules. Every engine gives the same cells.</summary>
public enum EngineKind
{
    /// <summary>The fastest that this machine has for the job.</summary>
    Auto,

    /// <summary>The processor's vector units, on every thread.</summary>
    Simd,

    /// <summary>One cell at a time: slow, and the definition of the language.</summary>
    Reference,
}

/// <summary>How a program is run.</summary>
public sealed record RunOptions
{
    /// <summary>Decides every random draw.</summary>
    public long Seed { get; init; }

    /// <summary>What runs the rules.</summary>
    public EngineKind Engine { get; init; }

    /// <summary>Drops every write outside the selection.</summary>
    public bool OnlySelected { get; init; }
}
