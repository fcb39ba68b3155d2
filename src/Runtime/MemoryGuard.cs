using CaLang.Ir;
using CaLang.Runtime.Engines;
using static CaLang.Runtime.SystemMemory;

namespace CaLang.Runtime;

/// <summary>Refuses a pass whose result cannot fit in memory, and says what took the memory if it runs out all the same.</summary>
internal sealed class MemoryGuard(RunState run, long limit)
{
    private const string Remedy =
        "Shrink the grid or lower the resolution, or vary fewer cells: a block of 16³ that all have one value takes no memory.";

    private readonly bool[] isChecked = new bool[run.Program.Passes.Count];

    private string Space => FormattableString.Invariant($"{run.Grid.Size.X} × {run.Grid.Size.Y} × {run.Grid.Size.Z} cells");

    /// <summary>Call it before each pass. It looks at each only once, and costs nothing unless the space is vast.</summary>
    public void Check(Pass pass, IEngine engine)
    {
        if (isChecked[pass.Index])
            return;
        isChecked[pass.Index] = true;
        var forecast = new MemoryForecast(run, pass);
        if (forecast.MostBytes <= limit)
            return;
        engine.Flush();
        Dictionary<Field, double> needs = forecast.LeastBytes();
        if (needs.Values.Sum() > limit)
        {
            throw FaultIn(
                pass, $"in {Space}, this rule needs at least {Describe(needs)}, and there is {Gigabytes(limit)} of memory here.", null);
        }
    }

    /// <summary>What to throw in place of the fault.</summary>
    public InputException Explain(Pass pass, OutOfMemoryException fault)
    {
        Dictionary<Field, double> held = Channel.All.Where(channel => channel.IsWritten && channel.Packing != Packing.State)
            .Where(channel => !channel.IsFinish || run.Volume.StoredFinishes.Contains(channel)).Select(channel => new Field(channel))
            .Concat(Enumerable.Range(0, run.Program.States.Count).Select(state => new Field(Channel.State, state)))
            .ToDictionary(field => field, field => run.StorageOf(field).Sum(pages => (double)pages.CountBytes()));
        string shortage = fault is InsufficientMemoryException
            ? "this rule was stopped, as the machine has almost no memory left for it"
            : $"this rule ran out of memory, of which there is {Gigabytes(limit)} here";
        string cause = held.Values.Sum() < GC.GetTotalMemory(forceFullCollection: false) / 3
            ? $"The {Space} take little so far, but a rule's writes may wait in memory until it ends."
            : $"So far the {Space} take {Describe(held)}.";
        return FaultIn(pass, $"{shortage}. {cause}", fault);
    }

    private static InputException FaultIn(Pass pass, string message, Exception? cause) =>
        InputException.InFile(pass.Source.Source.Path, pass.Source.Line, $"{message} {Remedy}", cause);

    /// <summary>The total, and the fields that take much of it.</summary>
    private string Describe(Dictionary<Field, double> bytes)
    {
        double total = bytes.Values.Sum();
        string[] names = [.. bytes.Where(each => each.Value > total / 10).OrderByDescending(each => each.Value)
            .Select(each => each.Key.IsState ? $"state '{run.State(each.Key.Index).Name}'" : each.Key.Channel.Name)];
        return Gigabytes(total) + (names.Length == 0 ? "" : $" for {string.Join(" and ", names)}");
    }
}
