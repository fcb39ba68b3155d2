using CaLang.Ir;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Gives each state of a run its index in the IR.</summary>
internal sealed class StateSlots
{
    private readonly Dictionary<object, int> indices = [];

    // Kept by type, so that a bool never takes the room of a float.
    private readonly Dictionary<StateType, Stack<int>> freed = [];
    private int inUse;

    public List<string> Names { get; } = [];

    public Dictionary<int, HiddenState> Hidden { get; } = [];

    public int IndexOf(StateSymbol state, SourceSpan use)
    {
        if (state.Slot is { } slot)
            return slot;
        if (!indices.ContainsKey(state.Name))
            Count(state.Name, use);
        return IndexOf(state.Name, state.Name);
    }

    public int IndexOf(RegionState region) => IndexOf(region, $"where {region.Depth}");

    public int IndexOf(Survey survey, string name) => IndexOf((object)survey, name);

    /// <summary>A slot that is 0 in every cell, for one call of a stage.</summary>
    public int TakePrivate(StateSymbol state)
    {
        Count(state.Name, state.Declared!);
        return freed.GetValueOrDefault(state.Type) is { Count: > 0 } slots
            ? slots.Pop()
            : IndexOf(new PrivateState(Names.Count), $"private {Names.Count}");
    }

    public void Free(StateSymbol state)
    {
        freed.TryAdd(state.Type, []);
        freed[state.Type].Push(state.Slot!.Value);
        inUse--;
    }

    private int IndexOf(object key, string name)
    {
        if (indices.TryAdd(key, Names.Count))
        {
            if (key is HiddenState hidden)
                Hidden[Names.Count] = hidden;
            Names.Add(name);
        }

        return indices[key];
    }

    private void Count(string name, SourceSpan use)
    {
        if (++inUse > Limits.States)
            throw new LimitException(use, $"A run can have at most {Limits.States} states at once, and '{name}' is one more.");
    }
}
