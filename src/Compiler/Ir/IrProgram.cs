namespace CaLang.Ir;

/// <summary>Space as a <c>grid</c> declares it.</summary>
/// <param name="Size">Cells along each axis.</param>
/// <param name="Wrap">1 along each axis that wraps.</param>
/// <param name="OutsideOn">Whether cells beyond it read as on, and white.</param>
internal sealed record GridSpec(Int3 Size, Int3 Wrap, bool OutsideOn);

/// <summary>An image or a second volume that the run must load.</summary>
internal sealed record ExternalFile(string Name, string Path);

/// <summary>Numbers that <see cref="Lookup"/> reads: one row given in the program, or a channel of one of its images.</summary>
internal sealed record TableSpec(string Name, float[]? Entries, int Image = 0, int Channel = 0);

/// <summary>All that an engine needs to know of a program.</summary>
internal sealed record IrProgram
{
    public required IReadOnlyList<ScheduleNode> Schedule { get; init; }

    /// <summary>By <see cref="Pass.Index"/>.</summary>
    public required IReadOnlyList<Pass> Passes { get; init; }

    /// <summary>More than any <see cref="Expr.Id"/>.</summary>
    public required int ExprCount { get; init; }

    /// <summary>What made its expressions. Runs share it, so only a copy may make more.</summary>
    public required IrBuilder Builder { get; init; }

    /// <summary>The finishes that it keeps up: see <see cref="FinishUpkeep"/>. As compiled, those that it reads or sets.</summary>
    public IReadOnlyList<Channel> Finishes { get; init; } = [];

    public required IReadOnlyList<string> States { get; init; }

    /// <summary>Those of the <see cref="States"/> that are not the volume's, by index.</summary>
    public IReadOnlyDictionary<int, HiddenState> Hidden { get; init; } = new Dictionary<int, HiddenState>();

    public IEnumerable<string> VolumeStates => States.Where((_, index) => !Hidden.ContainsKey(index));

    /// <summary>The surveys that some pass reads.</summary>
    public IEnumerable<(int State, Survey Survey)> Surveys => Hidden.Values.Any(state => state is Survey)
        ? from load in ExprWalk.Of(Passes.SelectMany(pass => pass.Roots)).OfType<Load>().DistinctBy(load => load.Field)
          where load.Field.IsState && Hidden.GetValueOrDefault(load.Field.Index) is Survey
          select (load.Field.Index, (Survey)Hidden[load.Field.Index])
        : [];

    public required IReadOnlyList<string> Materials { get; init; }

    public required IReadOnlyList<TableSpec> Tables { get; init; }

    public required IReadOnlyList<ExternalFile> Images { get; init; }

    public required IReadOnlyList<ExternalFile> Inputs { get; init; }

    public GridSpec? Grid { get; init; }

    public int? Skin { get; init; }

    /// <summary>How deep it needs distances: its skin, or the deepest that its stages ask for.</summary>
    public int? KnownDepth { get; init; }

    /// <summary>Whether any pass needs the tangent frames.</summary>
    public bool ReadsFrames => Passes.Any(pass => pass.Resurfaces || pass.Writes.Any(write => write.Target.IsTangent))
        || ExprWalk.Of(Passes.SelectMany(pass => pass.Roots)).Any(
            expr => expr.PlaceOf().IsTangent || expr is Load { Field.Channel.Packing: Packing.Frame } or Reduce { IsTangent: true });

    /// <summary>The states that go with a cell, and so are cleared when it is switched off.</summary>
    /// <param name="stateCount">The program's states and, after them, any others of the volume.</param>
    public int[] CellStates(int stateCount) =>
        [.. Enumerable.Range(0, stateCount).Where(state => Hidden.GetValueOrDefault(state) is null or PrivateState)];

    /// <summary>The user's name for one of the program's states or materials; null for any other field.</summary>
    public string? NameOf(Field field) => field.Channel.Packing switch
    {
        Packing.State => States.ElementAtOrDefault(field.Index),
        Packing.Material => Materials[field.Index],
        _ => null,
    };
}
