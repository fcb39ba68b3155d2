using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>Tells passes that do the same, as when a stage is called twice. Equal expressions are already one object.</summary>
internal sealed class SameClauses : IEqualityComparer<Pass>
{
    public bool Equals(Pass? x, Pass? y) => x is not null && y is not null && x.Role == y.Role && Same(x.Clauses, y.Clauses, Same);

    public int GetHashCode(Pass pass) => pass.Roots.Aggregate(0, (hash, root) => HashCode.Combine(hash, root.Id));

    private static bool Same(Clause a, Clause b) => a.Condition == b.Condition && Same(a.Writes, b.Writes, Same);

    private static bool Same(Write a, Write b) =>
        (a with { Assignments = b.Assignments, PaintsWhen = b.PaintsWhen }) == b && Same(a.Assignments, b.Assignments, Same);

    private static bool Same(Assignment a, Assignment b) => a.Field == b.Field && a.Values.SequenceEqual(b.Values);

    private static bool Same<T>(IReadOnlyList<T> a, IReadOnlyList<T> b, Func<T, T, bool> isSame) =>
        a.Count == b.Count && a.Zip(b, isSame).All(same => same);
}
