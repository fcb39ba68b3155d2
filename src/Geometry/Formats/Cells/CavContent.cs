using System.IO.Hashing;
using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>A saved volume whose checksum is right. It stays compressed until a volume is wanted.</summary>
internal sealed class CavContent(ArraySegment<byte> blocks, string path) : IModelContent
{
    private const int HeaderBytes = 12, ChecksumBytes = 8;

    public static CavContent Read(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        if (!bytes.AsSpan().StartsWith(CavWriter.Signature))
            throw file.Fault("this is not a CaLang volume, or it was copied as if it were text.");
        if (bytes.Length >= HeaderBytes
            && BitConverter.ToUInt32(bytes, CavWriter.Signature.Length) is not CavWriter.Version and var version)
            throw file.Fault($"the volume has format version {version}, and this CaLang reads version {CavWriter.Version}.");
        if (bytes.Length < HeaderBytes + ChecksumBytes
            || XxHash64.HashToUInt64(bytes.AsSpan(..^ChecksumBytes)) != BitConverter.ToUInt64(bytes.AsSpan(^ChecksumBytes..)))
            throw file.Fault("the file is cut short or damaged: its checksum is wrong.");
        return new CavContent(new ArraySegment<byte>(bytes)[HeaderBytes..^ChecksumBytes], file.Path);
    }

    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        using var reader = new CavReader(blocks, path, context);
        Volume volume = reader.ReadVolume();
        if (like is not null && like.Placement != volume.Layout.Placement && volume.Layout.Placement != Placement.Cells)
            throw InputException.InFile(path, null,
                "its cells are of another size or in other places than the main model's. Save both from one layout, or use the mesh.");
        CellBox wanted = like?.Space ?? (options.Grid is { } grid ? new CellBox(default, grid) : volume.Space);
        if (wanted != volume.Space)
        {
            Volume moved = ListCells(volume).ToVolume(options, like, context);
            moved.PassesRun = volume.PassesRun;
            return moved;
        }

        if (volume.KnownDepth > 0 && options.KnownDepth > volume.KnownDepth)
            context.Warn($"{path}: it knows its surface only {volume.KnownDepth} cells deep, so the skin reaches no deeper.");
        return volume;
    }

    private CellList ListCells(Volume volume)
    {
        MemoryEstimate.RequireBytes(volume.CountCells() * (40.0 + 10 * volume.States.Count), path);
        var list = new CellList(path) { Placement = volume.Layout.Placement };
        list.Cells.AddRange(volume.On.SetCells().Select(cell => (volume.Layout.PositionOf(cell), volume.Colours[cell])));
        list.States.AddRange(volume.States.Select(state => (state.Name, volume.On.SetCells().Select(cell => state[cell]).ToList())));
        return list;
    }
}
