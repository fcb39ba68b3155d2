using System.Diagnostics;
using CaLang.Geometry.Export;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Reporting;

/// <summary>The names are those of the JSON.</summary>
internal enum Phase { Compile, Read, Voxelize, Rules, Mesh, Write }

/// <summary>Times a run, and says what it made.</summary>
internal sealed class RunReport
{
    private readonly Stopwatch total = Stopwatch.StartNew();
    private readonly TimeSpan[] times = new TimeSpan[(int)Phase.Write + 1];
    private (Volume Volume, EngineKind Engine, int Triangles) result;

    public T Time<T>(Phase phase, Func<T> work)
    {
        TimeSpan start = total.Elapsed;
        T value = work();
        times[(int)phase] += total.Elapsed - start;
        return value;
    }

    public void Time(Phase phase, Action work) => Time(phase, () =>
    {
        work();
        return true;
    });

    public void Finish(Simulation simulation, Exporter exporter)
    {
        result = (simulation.Volume, simulation.Engine, exporter.Triangles);
        (times[(int)Phase.Mesh], times[(int)Phase.Write]) = (exporter.MeshTime, exporter.WriteTime);
    }

    public string ToSentence(IEnumerable<string> files) => FormattableString.Invariant(
        $"Wrote {string.Join(", ", files.DefaultIfEmpty("nothing"))}: {result.Volume.CountCells():N0} cells{(result.Triangles > 0 ? FormattableString.Invariant($", {result.Triangles:N0} triangles") : "")}, in {total.Elapsed.TotalSeconds:0.0} s.");

    public string ToJson(WorkContext context) => Json.Write(json =>
    {
        Volume volume = result.Volume;
        json.WriteString("engine", result.Engine.ToString().ToLowerInvariant());
        json.WriteArray("size", [0, 1, 2], axis => json.WriteNumberValue(volume.Layout.Start.Size[axis]));
        json.WriteNumber("cells", volume.CountCells());
        json.WriteObject("states", () => volume.States.ToList().ForEach(state => json.WriteNumber(state.Name, state.CountNonZero())));
        json.WriteString("hash", volume.ComputeHash(context));
        json.WriteNumber("triangles", result.Triangles);
        json.WriteObject("seconds", () =>
        {
            foreach (Phase phase in Enum.GetValues<Phase>())
                json.WriteNumber(phase.ToString().ToLowerInvariant(), Math.Round(times[(int)phase].TotalSeconds, 6));
            json.WriteNumber("total", Math.Round(total.Elapsed.TotalSeconds, 6));
        });
    });
}
