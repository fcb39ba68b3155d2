using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>The tiles in which <c>on</c> or a state may be other than 0. Each list is kept until its channel changes.</summary>
internal sealed class Occupancy(RunState run)
{
    private readonly Dictionary<Field, List<int>> lists = [];
    private ChannelSet stale;

    public void Forget(ChannelSet changed) => stale |= changed;

    /// <summary>The same object until the channel changes.</summary>
    public List<int> Of(Field field)
    {
        if (!stale.IsEmpty)
        {
            foreach (Field known in lists.Keys.Where(known => ChannelSet.Of(known).Overlaps(stale)))
                lists.Remove(known);
            stale = ChannelSet.None;
        }

        return lists.TryGetValue(field, out List<int>? tiles) ? tiles : lists[field] = field.IsOn
            ? run.Volumes[field.Volume].On.UsedTiles()
            : run.State(field.Index, field.Volume).UsedTiles();
    }
}
