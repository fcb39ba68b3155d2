using System.Diagnostics;
using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Maps;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>Saves a volume as meshes, pictures and cell files. The surface is made once, so do not change the volume meanwhile.</summary>
public sealed class Exporter : IMeshSource
{
    /// <summary>Does no slow work yet.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public Exporter(Volume volume, ExportOptions? options = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(volume);
        Volume = volume;
        Options = options ?? new ExportOptions();
        Context = context ?? WorkContext.Default;
        Options.Check();
        Surfaces = new Surfaces(volume, Options, Context);
    }

    internal static OutputFormats<Exporter> Formats { get; } = new(
        new(".csv", (source, to) => to.Write(file => CsvWriter.Write(source.Volume, file, to.Context))),
        new(".vox", (source, to) => to.Write(file => VoxWriter.Write(source.Volume, file, to.Context))),
        new(".cav", (source, to) => to.Write(file => CavWriter.Write(source.Volume, file, to.Context)))
        {
            HoldsFrames = true,
            ShowsFinishes = true,
        });

    Mesh IMeshSource.Shape => Surfaces.Shape;

    Mesh IMeshSource.Coloured => Surfaces.Coloured;

    Mesh IMeshSource.Textured => Surfaces.Textured;

    Scene IMeshSource.Scene => Surfaces.Scene;

    internal Volume Volume { get; }

    /// <summary>Files that saving must not overwrite.</summary>
    internal IEnumerable<string> Inputs { get; init; } = [];

    internal ExportOptions Options { get; }

    internal WorkContext Context { get; }

    internal Surfaces Surfaces { get; }

    /// <summary>The triangles of the surface that was written; 0 if no output needed one.</summary>
    internal int Triangles => Surfaces.Triangles;

    internal TimeSpan MeshTime => Surfaces.Time;

    internal TimeSpan WriteTime { get; private set; }

    /// <summary>Writes each path in the format of its extension. The files appear whole and together, or not at all.</summary>
    /// <exception cref="InputException">A path cannot be written, or a mesh is asked of an empty volume.</exception>
    public void Save(params IReadOnlyList<string> paths) => Save(paths, []);

    /// <summary>The same, with maps, lists of points and animations among the files.</summary>
    /// <exception cref="InputException">
    /// A path cannot be written, a mesh is asked of an empty volume, or a state does not exist.
    /// </exception>
    public void Save(IReadOnlyList<string> paths, IReadOnlyList<ExtraOutput> extras)
    {
        OutputSet.CheckWritable(FilesOf(paths, Options, extras));
        using var files = new OutputSet();
        (long start, TimeSpan meshTimeBefore) = (Stopwatch.GetTimestamp(), MeshTime);
        Formats.Write(this, paths, files, Context);
        foreach (ExtraOutput extra in extras)
            extra.Write(this, files, paths.Count > 0 ? Path.GetFileNameWithoutExtension(paths[0]) : "");
        WriteTime += Stopwatch.GetElapsedTime(start) - (MeshTime - meshTimeBefore);
        Context.Cancellation.ThrowIfCancellationRequested();

        // Only now are the names of all textures known.
        InputGuard.Check(files.Paths, Inputs);
        files.Commit();
    }

    /// <summary>
    /// The mesh that a <c>.glb</c> would hold, as plain arrays in the model's own units. There is one part, unless the model is
    /// kept or baked: then each material has one, in the usual pose.
    /// </summary>
    /// <exception cref="InputException">The volume is empty.</exception>
    public MeshPart[] ToMeshParts() => MeshPart.Split(Surfaces.Textured);

    RgbaImage IMeshSource.TakePicture() => VolumePicture.Take(this);

    IEnumerable<string> IMeshSource.LossesIn(Carries format) => Surfaces.LossesIn(format);

    /// <summary>Every file that saving may write, companions included.</summary>
    internal static List<string> FilesOf(IEnumerable<string> paths, ExportOptions options, IEnumerable<ExtraOutput> extras) =>
        [.. Formats.FilesOf(paths, options.MostMaterials), .. extras.SelectMany(extra => extra.FilesOf(options.Maps))];
}
