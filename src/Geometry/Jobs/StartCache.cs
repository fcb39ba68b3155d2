using CaLang.Runtime.Engines;
using CaLang.Runtime.Surveying;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Jobs;

/// <summary>Voxelises and selects again only when something that bears on that has changed since the job before.</summary>
internal sealed class StartCache
{
    private readonly Kept<Volume> bare = new(), selected = new();
    private readonly Kept<RunInputs> inputs = new();
    private readonly Kept<SurveyCache> surveys = new();

    /// <summary>How many times a model has been voxelised.</summary>
    public int Voxelised { get; private set; }

    public JobStart For(Job job)
    {
        Volume cells = bare.Get([job.Model, job.FinalLoad], job.Context, work =>
        {
            Voxelised++;
            return job.Voxelise(work);
        });
        return new JobStart(
            selected.Get(
                [cells, .. job.Selections.Select(each => each.ToString())], job.Context,
                work => job.Selections.Count == 0 ? cells : job.Select(cells.Clone(), work)),
            inputs.Get([cells.Layout, job.FinalLoad, .. job.InputsAndImages], job.Context, work => job.LoadInputs(cells, work)) with
            {
                Surveys = surveys.Get([cells], job.Context, _ => new SurveyCache()),
            });
    }
}
