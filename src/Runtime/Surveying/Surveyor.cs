using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Surveying;

/// <summary>Takes the measures of a whole model that rules read, such as <c>sky</c>. Every engine loads them as it does states.</summary>
internal static class Surveyor
{
    public const string Stage = "Measuring the model";

    public static IEnumerable<(int State, StateChannel Values)> Take(
        List<(int State, Survey Survey)> surveys, Volume volume, long seed, WorkContext context)
    {
        var shell = new Lazy<Shell>(() => new Shell(volume, context));
        var band = new Lazy<Band>(() => new Band(volume, shell.Value, context));
        var bends = new Dictionary<float, (float[] Convex, float[] Concave)>();
        foreach ((int done, (int state, Survey survey)) in surveys.Index())
        {
            context.Report(Stage, (double)done / surveys.Count);
            yield return (state, survey.Kind switch
            {
                SurveyKind.Scatter => Sites.Scatter(volume, shell.Value, survey.First, survey.Second, seed, context.Cancellation),
                SurveyKind.Shade => band.Value.OfShares(Shadows.OfSky(shell.Value, context), buried: 1),
                SurveyKind.Shelter => band.Value.OfShares(
                    Shadows.From(new(survey.First, survey.Second, survey.Third), shell.Value, context), buried: 1),
                SurveyKind.Thickness => band.Value.OfNumbers(Thickness.Behind(shell.Value, volume, context)),
                SurveyKind.Edge => band.Value.OfShares(BendsWithin(survey.First).Convex, buried: 0),
                _ => band.Value.OfShares(BendsWithin(survey.First).Concave, buried: 0),
            });
        }

        if (surveys.Count > 0)
            context.Report(Stage, 1);

        (float[] Convex, float[] Concave) BendsWithin(float radius) =>
            bends.TryGetValue(radius, out (float[], float[]) known) ? known : bends[radius] = Bends.Of(shell.Value, radius, context);
    }
}
