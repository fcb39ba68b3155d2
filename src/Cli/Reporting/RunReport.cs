using System.Diagnostics;
using CaLang.Geometry;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static System.FormattableString;

namespace CaLang.Cli.Reporting;

/// <summary>Says what a run made, and how long the whole command has taken.</summary>
internal static class RunReport
{
    public static string ToSentence(JobReport report, Stopwatch total) =>
        Invariant($"Wrote {string.Join(", ", report.Outputs.DefaultIfEmpty("nothing"))}: {report.Volume.CountCells():N0} cells")
        + (report.Triangles > 0 ? Invariant($", {report.Triangles:N0} triangles") : "")
        + Invariant($", in {total.Elapsed.TotalSeconds:0.0} s.");

    public static string ToJson(JobReport report, Stopwatch total, WorkContext context) => Json.Write(json =>
    {
        Volume volume = report.Volume;
        json.WriteString("engine", report.Engine.ToString().ToLowerInvariant());
        json.WriteArray("size", [report.Size.X, report.Size.Y, report.Size.Z], json.WriteNumberValue);
        json.WriteNumber("cells", volume.CountCells());
        json.WriteObject("states", () => volume.StateNames.ToList().ForEach(state => json.WriteNumber(state, volume.CountCells(state))));
        json.WriteString("hash", volume.ComputeHash(context));
        json.WriteNumber("triangles", report.Triangles);
        json.WriteObject("seconds", () =>
        {
            foreach (JobPhase phase in Enum.GetValues<JobPhase>())
                json.WriteNumber(FieldOf(phase), Math.Round(report.Times[phase].TotalSeconds, 6));
            json.WriteNumber("total", Math.Round(total.Elapsed.TotalSeconds, 6));
        });
    });

    private static string FieldOf(JobPhase phase) => phase == JobPhase.Voxelise ? "voxelize" : phase.ToString().ToLowerInvariant();
}
