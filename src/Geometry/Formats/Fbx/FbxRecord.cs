namespace CaLang.Geometry.Formats.Fbx;

/// <summary>
/// An entry in the tree of an FBX file, binary or text. Its values are decoded when wanted, since most of a file never is.
/// Damage is a <see cref="FormatException"/> whose message ends a sentence.
/// </summary>
internal abstract class FbxRecord(string name)
{
    protected const int Deepest = 64;

    public string Name { get; } = name;

    public List<FbxRecord> Children { get; } = [];

    /// <summary>Each is a long, a double, a string or an array of bytes.</summary>
    public IReadOnlyList<object> Values => field ??= ReadValues();

    public FbxRecord? this[string name] => Children.Find(child => child.Name == name);

    public IEnumerable<FbxRecord> All(string name) => Children.Where(child => child.Name == name);

    public string Text(int index = 0) => Values.ElementAtOrDefault(index) as string ?? "";

    public double? Number(int index = 0) => Values.ElementAtOrDefault(index) switch
    {
        long whole => whole,
        double number => number,
        _ => null,
    };

    /// <summary>Its array, or in version 6 all its values.</summary>
    public abstract double[] Numbers();

    public int[] Indices() => Array.ConvertAll(
        Numbers(), number => (int)number == number ? (int)number : throw new FormatException($"{Name} must hold whole numbers"));

    protected static FormatException TooDeep() => new($"its entries are nested more than {Deepest} deep");

    protected abstract List<object> ReadValues();
}
