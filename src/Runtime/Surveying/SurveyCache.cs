using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Surveying;

/// <summary>
/// The latest run's surveys, for the next one that starts from the same cells, as when a slider moves. Runs only read them, and any
/// number of threads may ask.
/// </summary>
internal sealed class SurveyCache
{
    private readonly Lock gate = new();
    private Dictionary<(Survey, long Seed), StateChannel> latest = [];

    public List<(int State, StateChannel Values)> Take(
        IEnumerable<(int State, Survey Survey)> surveys, Volume volume, long seed, WorkContext context)
    {
        Dictionary<int, Survey> wanted = surveys.ToDictionary();
        (Survey, long) KeyOf(int state) => (wanted[state], wanted[state].Kind == SurveyKind.Scatter ? seed : 0);
        lock (gate)
        {
            ILookup<bool, int> isKept = wanted.Keys.ToLookup(state => latest.ContainsKey(KeyOf(state)));
            List<(int State, StateChannel Values)> taken =
            [
                .. isKept[true].Select(state => (state, latest[KeyOf(state)])),
                .. Surveyor.Take([.. isKept[false].Select(state => (state, wanted[state]))], volume, seed, context),
            ];
            latest = taken.ToDictionary(each => KeyOf(each.State), each => each.Values);
            return taken;
        }
    }
}
