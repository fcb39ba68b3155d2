using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Formats.Writing;
using CaLang.Geometry.Images;
using CaLang.Geometry.Rendering;

namespace CaLang.Geometry.Export;

/// <summary>What a format's writer is given.</summary>
/// <param name="Path">The path that the user asked for.</param>
/// <param name="Source">The volume and its surfaces.</param>
/// <param name="Files">Where every file must go.</param>
internal sealed record OutputJob(string Path, Exporter Source, OutputSet Files)
{
    /// <summary>Writes the one file of a format that has no others.</summary>
    public void Write(Action<Stream> write) => Files.Write(Path, write);
}

/// <summary>A kind of file that a volume can be saved as.</summary>
/// <param name="Extension">How its name ends, in lower case.</param>
/// <param name="Write">Writes it.</param>
internal sealed record OutputFormat(string Extension, Action<OutputJob> Write)
{
    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        new(".glb", job => job.Write(file => GlbWriter.Write(job.Source.ToMeshParts(), file, job.Source.Context))),
        new(".obj", job => ObjWriter.Write(job.Source.Surfaces.Textured, job.Path, job.Files, job.Source.Context))
        {
            Companions = (path, options) => ObjWriter.Companions(path, options.MostMaterials),
        },
        new(".ply", job => job.Write(file => PlyWriter.Write(job.Source.Surfaces.Coloured, file, job.Source.Context))),
        new(".png", job => job.Write(file => PngWriter.Write(file, VolumePicture.Take(job.Source)))),
        new(".stl", job => job.Write(file => StlWriter.Write(job.Source.Surfaces.Shape, file, job.Source.Context))),
        new(".csv", job => job.Write(file => CsvWriter.Write(job.Source.Volume, file, job.Source.Context))),
        new(".vox", job => job.Write(file => VoxWriter.Write(job.Source.Volume, file, job.Source.Context))),
        new(".cav", job => job.Write(file => CavWriter.Write(job.Source.Volume, file, job.Source.Context))),
    ];

    /// <summary>The other files that may be written beside a path.</summary>
    public Func<string, ExportOptions, IEnumerable<string>> Companions { get; init; } = (_, _) => [];

    /// <summary>The format with the longest extension that the path ends in.</summary>
    public static OutputFormat Of(string path) =>
        All.Where(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase)).MaxBy(format => format.Extension.Length)
        ?? throw InputException.InFile(
            path, null, $"the extension picks the format, and must be one of {string.Join(", ", All.Select(format => format.Extension))}.");
}
