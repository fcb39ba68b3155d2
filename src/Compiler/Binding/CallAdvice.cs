namespace CaLang.Binding;

/// <summary>What to write in place of a call that the language does not have.</summary>
internal static class CallAdvice
{
    /// <summary>A sentence, if it is a function of shaders or of other languages.</summary>
    public static string? Equivalent(string name) =>
        Spelt(name.ToLowerInvariant()) is { } ours ? $"For that function, write {ours}." : null;

    /// <summary>A sentence to append, on how to give the name a meaning.</summary>
    public static string Define(string name, int arguments, BuiltinRole role)
    {
        string head = $"{name}({string.Join(", ", "abcdef".Take(arguments))}{(arguments > 6 ? ", …" : "")})";
        return role switch
        {
            BuiltinRole.Value => $" To define it, write a macro: {head}: …;",
            BuiltinRole.Modifier => $" To define it, write a macro: {head}: -> …;",
            _ => $" To define it, write: stage {head} {{ … }}",
        };
    }

    private static string? Spelt(string name) => name switch
    {
        "lerp" => "mix(a, b, t)",
        "saturate" or "clamp01" => "clamp(a, 0, 1)",
        "fract" or "frac" => "a - floor(a)",
        "ceil" or "ceiling" => "-floor(-a)",
        "trunc" or "int" => "if(a < 0, -floor(-a), floor(a))",
        "sign" or "sgn" => "if(a > 0, 1, if(a < 0, -1, 0))",
        "step" => "if(a < limit, 0, 1)",
        "tan" => "sin(a) / cos(a)",
        "atan" => "atan2(a, 1)",
        "asin" => "atan2(a, sqrt(1 - a * a))",
        "acos" => "atan2(sqrt(1 - a * a), a)",
        "radians" => "a * pi / 180",
        "degrees" => "a * 180 / pi",
        "ln" => "log(a)",
        "log2" => "log(a) / log(2)",
        "log10" => "log(a) / log(10)",
        "exp2" => "pow(2, a)",
        "power" => "pow(a, b)",
        "fmod" or "modulo" => "mod(a, b)",
        "rand" or "rnd" => "random()",
        "perlin" or "simplex" or "snoise" or "fbm" => "noise(size)",
        "distance" or "hypot" or "magnitude" => "length(a, b, c)",
        "avg" or "average" => "mean(shape, value)",
        "not" => "!condition",
        _ => null,
    };
}
