using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>A node, mesh, material or other thing in an FBX file, with its settings and all that is connected to it.</summary>
/// <param name="record">Its entry.</param>
/// <param name="template">Holds the settings that objects of its kind have unless they say otherwise.</param>
internal sealed class FbxObject(FbxRecord record, FbxObject? template = null)
{
    // Version 7 has one word more before a setting's values.
    private readonly int firstValue = record["Properties70"] is null ? 3 : 4;

    public FbxRecord Record { get; } = record;

    /// <summary>Model, Geometry, Material and so on.</summary>
    public string Kind => Record.Name;

    /// <summary>Mesh, LimbNode, Skin and so on.</summary>
    public string Subkind => Record.Values.OfType<string>().ElementAtOrDefault(1) ?? "";

    public string Name => FullName(Record.Values.OfType<string>().FirstOrDefault() ?? "").Split("::", 2)[^1];

    /// <summary>What is connected to it, in order, each with the setting that it drives, if any.</summary>
    public List<(FbxObject Source, string Setting)> Inputs { get; } = [];

    /// <summary>Its own settings, by their names.</summary>
    public IReadOnlyDictionary<string, FbxRecord> Settings => field ??=
        ((Record["Properties70"] ?? Record["Properties60"])?.Children ?? []).DistinctBy(each => each.Text())
            .ToDictionary(each => each.Text());

    /// <summary>As a text file writes it: Kind::name. A binary file writes the name, two control characters and the kind.</summary>
    public static string FullName(string written) => written.Split("\0\u0001") is [string name, string kind] ? $"{kind}::{name}" : written;

    public IEnumerable<FbxObject> InputsOf(string kind, string? subkind = null) =>
        Inputs.Select(input => input.Source).Where(source => source.Kind == kind && (subkind is null || source.Subkind == subkind));

    public string Text(string setting) => Settings.GetValueOrDefault(setting)?.Text(firstValue) ?? template?.Text(setting) ?? "";

    public double? Number(string setting) =>
        Settings.TryGetValue(setting, out FbxRecord? own) ? own.Number(firstValue) : template?.Number(setting);

    public (double X, double Y, double Z)? Vector(string setting) =>
        !Settings.TryGetValue(setting, out FbxRecord? own) ? template?.Vector(setting)
        : own.Values.Count - firstValue <= 4
            && (own.Number(firstValue), own.Number(firstValue + 1), own.Number(firstValue + 2)) is ({ } x, { } y, { } z) ? (x, y, z)
        : throw new FormatException($"{TextScanner.Quote(setting)} of {TextScanner.Quote(Name)} must be three numbers");

    /// <summary>Whether a setting holds a colour or a vector, and not one number.</summary>
    public bool IsVector(string setting) =>
        Settings.TryGetValue(setting, out FbxRecord? own) ? own.Values.Count > firstValue + 1 : template?.IsVector(setting) ?? false;
}
