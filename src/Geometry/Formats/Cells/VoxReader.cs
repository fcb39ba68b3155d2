using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Reads a MagicaVoxel scene: every visible model where the scene puts it, turned so that y is up, from (0, 0, 0).</summary>
internal sealed class VoxReader(ModelFile file)
{
    private const int MostVisits = 1_000_000;
    private const int BytesPerCell = 40;

    private readonly List<(Int3 Size, ArraySegment<byte> Voxels)> models = [];
    private readonly Dictionary<int, Node> nodes = [];
    private readonly HashSet<int> hiddenLayers = [];
    private readonly List<(int Model, Pose Pose)> instances = [];
    private readonly uint[] palette = VoxPalette.Default();
    private ArraySegment<byte> chunk;
    private Int3? size;
    private int visits;

    public static CellList Read(ModelFile file) => new VoxReader(file).Read(file.ReadBytes());

    private CellList Read(byte[] bytes)
    {
        if (!bytes.AsSpan().StartsWith("VOX "u8))
            throw file.Fault("this is not a MagicaVoxel file: it does not start with 'VOX '.");
        chunk = bytes;
        Take(8);

        // A chunk's children follow it, so they can all be read as one list.
        while (chunk.Count > 0)
        {
            string id = Encoding.ASCII.GetString(Take(4));
            (int length, int childrenLength) = (Int(), Int());
            ArraySegment<byte> content = Take(length), rest = chunk;
            ArraySegment<byte> children = Take(childrenLength);
            chunk = content;
            ReadChunk(id);
            chunk = id == "MAIN" && childrenLength > 0 ? children : rest;
        }

        if (models.Count == 0)
            throw file.Fault("the file holds no models.");
        if (nodes.ContainsKey(0))
            Visit(0, Pose.Identity, 0);
        else
            instances.Add((0, Pose.Identity));
        if (nodes.Count == 0 && models.Count > 1)
            file.Warn($"the file is an animation of {models.Count} frames; the first is used.");
        return instances.Count > 0 ? Assemble() : throw file.Fault("every model in the scene is hidden.");
    }

    private void ReadChunk(string id)
    {
        switch (id)
        {
            case "SIZE":
                size = new Int3(Int(), Int(), Int());
                if (Int3.Max(size.Value, default) != size || size.Value.Largest > Limits.Resolution)
                    throw file.Fault($"a model's size of {size} is impossible.");
                break;
            case "XYZI":
                models.Add((size ?? throw file.Fault("a model has cells but no size."), Take(4L * Int())));
                break;
            case "RGBA":
                for (int entry = 1; entry < palette.Length; entry++)
                    palette[entry] = Take(4) is [var red, var green, var blue, _]
                        ? PackedColour.Pack(new Vector3(red, green, blue) / 255)
                        : 0;
                break;
            case "LAYR":
                int layer = Int();
                if (IsHidden(Attributes()))
                    hiddenLayers.Add(layer);
                break;
            case "nTRN" or "nGRP" or "nSHP":
                nodes[Int()] = ReadNode(id, IsHidden(Attributes()));
                break;
        }
    }

    private Node ReadNode(string id, bool hidden)
    {
        if (id == "nGRP")
            return new Node(hidden, MemoryMarshal.Cast<byte, int>(Take(4L * Int())).ToArray(), Pose.Identity);
        if (id == "nSHP")
            return new Node(hidden, [], Pose.Identity, Model: Int() > 0 ? Int() : null);
        (int child, _, int layer, int frames) = (Int(), Int(), Int(), Int());
        return new Node(hidden, [child], frames > 0 ? ReadPose(Attributes()) : Pose.Identity, layer);
    }

    private Pose ReadPose(Dictionary<string, string> frame)
    {
        int[] turn = Numbers("_r", "4"), shift = Numbers("_t", "0 0 0");

        // Two bits each say where the first two rows have their 1, and three more give the rows' signs.
        if (turn is not [int bits] || shift is not [int x, int y, int z] || (bits & 3) == 3 || (bits & 12) == 12
            || (bits & 3) == ((bits >> 2) & 3))
            throw file.Fault("a transform in the scene is damaged.");
        return new Pose(Row(bits & 3, 16), Row((bits >> 2) & 3, 32), Row(3 - (bits & 3) - ((bits >> 2) & 3), 64), new Int3(x, y, z));

        Int3 Row(int axis, int signBit) => Int3.Along(axis, (bits & signBit) == 0 ? 1 : -1);

        int[] Numbers(string key, string missing) =>
            [.. frame.GetValueOrDefault(key, missing).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out int value) && Math.Abs((long)value) <= Limits.SpaceSide
                ? value
                : throw file.Fault($"a transform in the scene has {TextScanner.Quote(word, 40)} for a number of cells."))];
    }

    private void Visit(int id, Pose parent, int depth)
    {
        if (depth > Limits.Nesting || ++visits > MostVisits)
            throw file.Fault("the scene contains itself, or has more than a million parts.");
        if (!nodes.TryGetValue(id, out Node? node) || node.Model < 0 || node.Model >= models.Count)
            throw file.Fault("the scene uses a part that the file does not have.");
        if (node.Hidden || hiddenLayers.Contains(node.Layer))
            return;
        if (node.Model is int model)
            instances.Add((model, parent));
        foreach (int child in node.Children)
            Visit(child, parent.Of(node.Pose), depth + 1);
    }

    private CellList Assemble()
    {
        MemoryLimit.Require(instances.Sum(instance => models[instance.Model].Voxels.Count / 4.0) * BytesPerCell, file.Path);
        (Int3 min, Int3 max) = (new Int3(int.MaxValue), new Int3(int.MinValue));
        foreach ((int model, Pose pose) in instances)
        {
            Int3 box = models[model].Size, first = pose.Place(default, box), last = pose.Place(Int3.Max(box - new Int3(1), default), box);
            (min, max) = (Int3.Min(min, Int3.Min(first, last)), Int3.Max(max, Int3.Max(first, last)));
        }

        var list = new CellList(file.Path) { Box = new CellBox(default, max - min + new Int3(1)) };
        foreach ((int model, Pose pose) in instances)
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            (Int3 box, ArraySegment<byte> voxels) = models[model];
            for (int at = 0; at < voxels.Count; at += 4)
            {
                var voxel = new Int3(voxels[at], voxels[at + 1], voxels[at + 2]);
                if (!new CellBox(default, box).Contains(voxel))
                    throw file.Fault($"the cell at {voxel} lies outside its model, whose size is {box}.");
                if (voxels[at + 3] != 0)
                    list.Cells.Add((pose.Place(voxel, box) - min, palette[voxels[at + 3]]));
            }
        }

        return list;
    }

    private static bool IsHidden(Dictionary<string, string> attributes) => attributes.GetValueOrDefault("_hidden") == "1";

    private Dictionary<string, string> Attributes()
    {
        var attributes = new Dictionary<string, string>();
        for (int count = Int(); count > 0; count--)
            attributes[Encoding.UTF8.GetString(Take(Int()))] = Encoding.UTF8.GetString(Take(Int()));
        return attributes;
    }

    private int Int() => BitConverter.ToInt32(Take(4));

    private ArraySegment<byte> Take(long length)
    {
        if (length < 0 || length > chunk.Count)
            throw file.Fault("the file is cut short or damaged: a chunk runs past its end.");
        (ArraySegment<byte> taken, chunk) = (chunk[..(int)length], chunk[(int)length..]);
        return taken;
    }

    private sealed record Node(bool Hidden, int[] Children, Pose Pose, int Layer = int.MinValue, int? Model = null);

    /// <summary>The rows of a quarter turn or a mirroring, then a shift.</summary>
    private readonly record struct Pose(Int3 X, Int3 Y, Int3 Z, Int3 Shift)
    {
        public static Pose Identity => new(new Int3(1, 0, 0), new Int3(0, 1, 0), new Int3(0, 0, 1), default);

        public Pose Of(Pose child) => new(child.Mix(X), child.Mix(Y), child.Mix(Z), Turn(child.Shift) + Shift);

        /// <summary>Where a model's cell lies with y up. Cells turn about the model's pivot by their centres, hence the doubling.</summary>
        public Int3 Place(Int3 voxel, Int3 size)
        {
            Int3 doubled = Turn((voxel - new Int3(size.X / 2, size.Y / 2, size.Z / 2)) * 2 + new Int3(1)) + Shift * 2;
            return new Int3(doubled.X >> 1, doubled.Z >> 1, -doubled.Y >> 1);
        }

        private Int3 Turn(Int3 v) =>
            new(X.X * v.X + X.Y * v.Y + X.Z * v.Z, Y.X * v.X + Y.Y * v.Y + Y.Z * v.Z, Z.X * v.X + Z.Y * v.Y + Z.Z * v.Z);

        private Int3 Mix(Int3 weights) => X * weights.X + Y * weights.Y + Z * weights.Z;
    }
}
