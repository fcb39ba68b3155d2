namespace CaLang.Ir;

/// <summary>How a channel's values are stored. The engines have code for each packing, and none for each channel.</summary>
internal enum Packing
{
    /// <summary>True or false.</summary>
    Bit,

    /// <summary>Three parts of ten bits. Only a cell that ends up on is written.</summary>
    Colour,

    /// <summary>One number for each state, in as few bits as <see cref="StateWidths"/> allows.</summary>
    State,

    /// <summary>One number in 16 bits, as the row's <see cref="Channel.Format"/> says. Any number of rows may use it.</summary>
    Number,

    /// <summary>Written as a quaternion (x, y, z, w) of any length, and read as the normal that it gives.</summary>
    Frame,

    /// <summary>One of the model's materials, read as whether it is the one named.</summary>
    Material,
}

/// <summary>
/// Something that every cell holds: a row of the table below. A new <see cref="Packing.Number"/> needs only its row, and
/// built-ins to read and set it. No volume or shader has room for it until a program names it.
/// </summary>
internal sealed class Channel
{
    public const int DistanceSteps = 256;
    public const int FarthestDistance = 127;

    private static readonly List<Channel> Rows = [];

    // The table. A write lists its channels in this order.
    public static readonly Channel On = new("on", Packing.Bit, ValueRange.Truth);

    public static readonly Channel Colour = new("colour", Packing.Colour, new(0, 1, false)) { Parts = "rgb", Blank = 1 };

    public static readonly Channel State = new("state", Packing.State, ValueRange.Anything);

    public static readonly Channel Distance =
        new("distance", Packing.Number, ValueRange.Anything) { Format = DistanceFormat, Blank = FarthestDistance };

    public static readonly Channel Roughness = Finish("roughness", new(0, 1, 16384), blank: 0.85f);
    public static readonly Channel Metallic = Finish("metallic", new(0, 1, 16384), blank: 0);
    public static readonly Channel Glow = Finish("glow", new(0, 63, 512), blank: 0);

    /// <summary>A height in cells.</summary>
    public static readonly Channel Bump = Finish("bump", new(-15, 15, 2048), blank: 0);

    /// <summary>
    /// Its size is how much light passes all of a cell's coats. It is negative once plain paint has hidden the source's colour, which
    /// leaves the source's relief showing.
    /// </summary>
    public static readonly Channel Bare = Finish("bare", new(-1, 1, 16384), blank: 1);

    public static readonly Channel Frame = new("frame", Packing.Frame, new(-1, 1, false)) { ReadAs = "normal", Parts = "xyz" };

    public static readonly Channel Material = new("material", Packing.Material, ValueRange.Truth) { IsWritten = false };

    /// <summary>Below the skin, where writes are dropped. It belongs to a run, and no rule reads it.</summary>
    public static readonly Channel Locked = new("locked", Packing.Bit, ValueRange.Truth) { IsWritten = false };

    /// <summary>In the selection, outside which writes are dropped. It belongs to a run, and no rule reads it.</summary>
    public static readonly Channel Allowed = new("allowed", Packing.Bit, ValueRange.Truth) { IsWritten = false };

    private Channel(string name, Packing packing, ValueRange range)
    {
        (Name, ReadAs, Packing, Range, Row) = (name, name, packing, range, Rows.Count);
        Rows.Add(this);
    }

    public static IReadOnlyList<Channel> All => Rows;

    /// <summary>What an on cell is made of, beside its colour. An off cell's are blank.</summary>
    public static IReadOnlyList<Channel> Finishes { get; } = [Roughness, Metallic, Glow, Bump, Bare];

    /// <summary>Made of constants, so that code which packs many distances can fold it in.</summary>
    public static FixedPoint DistanceFormat => new(-FarthestDistance, FarthestDistance, DistanceSteps);

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Row { get; }

    /// <summary>One word in lower case, as the IR and the manifest give it.</summary>
    public string Name { get; }

    /// <summary>The name of what a load gives.</summary>
    public string ReadAs { get; private init; }

    public Packing Packing { get; }

    /// <summary>A letter for each part that a load can give; empty if the channel is one number.</summary>
    public string Parts { get; private init; } = "";

    /// <summary>Bounds on what a load gives.</summary>
    public ValueRange Range { get; }

    /// <summary>Only for <see cref="Packing.Number"/>.</summary>
    public FixedPoint Format { get; private init; }

    /// <summary>What each part holds until it is written, and beyond space.</summary>
    public float Blank { get; private init; }

    /// <summary>Whether rules can change it.</summary>
    public bool IsWritten { get; private init; } = true;

    /// <summary>The bits that one field of it takes for each cell. A state may need fewer.</summary>
    public int Bits => Packing switch { Packing.Bit or Packing.Material => 1, Packing.Number => 16, _ => 32 };

    public bool IsTruth => Bits == 1;

    /// <summary>Whether it is one of the <see cref="Finishes"/>.</summary>
    public bool IsFinish { get; private init; }

    public override string ToString() => Name;

    private static Channel Finish(string name, FixedPoint format, float blank) =>
        new(name, Packing.Number, new(format.Low, format.High, false)) { Format = format, Blank = blank, IsFinish = true };
}
