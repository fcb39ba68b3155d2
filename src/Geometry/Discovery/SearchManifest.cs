using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CaLang.Text;
using static System.FormattableString;

namespace CaLang.Geometry.Discovery;

/// <summary>The <c>search.json</c> of a folder: which search it holds. docs/search.md has the format.</summary>
/// <param name="Trials">How many the whole search has.</param>
/// <param name="Params">The varied params.</param>
/// <param name="Command">The words that begin the command of every trial.</param>
/// <param name="Options">Everything but files that decides the results, by the name of its option.</param>
/// <param name="Files">The SHA-256 of every file that is read, by its name without the folder.</param>
internal sealed record SearchManifest(
    int Trials, string[] Params, string[] Command, OrderedDictionary<string, string> Options, OrderedDictionary<string, string> Files)
{
    private const string Format = "calang search";
    private const int Version = 1;

    public static SearchManifest Of(SearchOptions search, IEnumerable<string> sourceFiles)
    {
        static string Word(RuleFile file, string path) => file.Steps == 1 ? path : Invariant($"{path}:{file.Steps}");
        List<string> command = ["calang", "run", .. search.Rules.Select(file => Word(file, ShellWords.PathWord(file.Path)))];
        var options = new OrderedDictionary<string, string>
        {
            ["rules"] = string.Join(' ', search.Rules.Select(file => Word(file, Path.GetFileName(file.Path)))),
            ["--vary"] = string.Join(' ', search.Vary.Select(each => $"{each.Param}={each.Values}")),
            ["--seeds"] = search.AllSeeds.ToString(),
        };
        if (search.ModelPath is { } model)
        {
            command.Add(ShellWords.PathWord(model));
            options["model"] = Path.GetFileName(model);
        }

        foreach ((string option, string value) in RunOptionsOf(search))
        {
            command.AddRange(value == "" ? [option] : [option, value]);

            // An input may move, since its content is compared.
            (string key, string kept) = (option, value.Split('=', 2)) switch
            {
                ("--set", [var name, var setting]) => ($"--set {name}", setting),
                ("--input", [var name, var path]) => ($"--input {name}", Path.GetFileName(path)),
                _ => (option, value == "" ? "given" : value),
            };
            options[key] = options.TryGetValue(key, out string? earlier) ? $"{earlier} {kept}" : kept;
        }

        return new SearchManifest(
            search.CountTrials(), [.. search.Vary.Select(each => each.Param)], [.. command], options, DigestsOf(search, sourceFiles));
    }

    public static SearchManifest Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path, int.MaxValue));
            JsonElement root = document.RootElement;
            if (root.GetProperty("format").GetString() != Format)
                throw new JsonException();
            if (root.GetProperty("version").GetInt32() is not Version and var version)
                throw InputException.InFile(path, null, Invariant($"it has format version {version}, and this CaLang reads {Version}."));
            return new SearchManifest(root.GetProperty("trials").GetInt32(), List("params"), List("command"), Map("options"), Map("files"));

            static string Text(JsonElement value) => value.GetString() ?? throw new JsonException();
            string[] List(string name) => [.. root.GetProperty(name).EnumerateArray().Select(Text)];
            OrderedDictionary<string, string> Map(string name) =>
                new(root.GetProperty(name).EnumerateObject().Select(entry => KeyValuePair.Create(entry.Name, Text(entry.Value))));
        }
        catch (Exception fault) when (IsWrongShape(fault))
        {
            throw InputException.InFile(path, null, "the file is damaged, or is not that of a CaLang search.", fault);
        }
    }

    /// <summary>What reading JSON throws when it is not as expected.</summary>
    public static bool IsWrongShape(Exception fault) =>
        fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException;

    public static JsonArray ArrayOf(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    public void Write(TextWriter writer)
    {
        static JsonObject Map(OrderedDictionary<string, string> map) =>
            new(map.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));
        var root = new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["trials"] = Trials,
            ["params"] = ArrayOf(Params),
            ["command"] = ArrayOf(Command),
            ["options"] = Map(Options),
            ["files"] = Map(Files),
        };
        writer.WriteLine(root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }));
    }

    /// <summary>How the search that is now asked for differs from this one, in a user's words.</summary>
    public List<string> DifferencesFrom(SearchManifest now)
    {
        static IEnumerable<(string Name, string? Was, string? Now)> Changed(
            OrderedDictionary<string, string> before, OrderedDictionary<string, string> after) => before.Keys.Union(after.Keys)
            .Select(name => (name, Was: before.GetValueOrDefault(name), Now: after.GetValueOrDefault(name)))
            .Where(entry => entry.Was != entry.Now);
        static string Shown(string? value) => string.IsNullOrEmpty(value) ? "not given" : $"'{value}'";
        return
        [
            .. Changed(Options, now.Options).Select(each => $"{each.Name} was {Shown(each.Was)} and is now {Shown(each.Now)}"),
            .. Changed(Files, now.Files).Select(each =>
                $"{each.Name} {(each.Was is null ? "was not read before" : each.Now is null ? "is no longer read" : "has changed")}"),
        ];
    }

    private static IEnumerable<(string Option, string Value)> RunOptionsOf(SearchOptions search)
    {
        static IEnumerable<(string, string)> Pairs(string option, IReadOnlyDictionary<string, string> pairs) =>
            pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (option, $"{pair.Key}={pair.Value}"));
        List<(string, string)> options = [.. Pairs("--set", search.Compile.Settings), .. Pairs("--input", search.Compile.Inputs)];
        if (search.Compile.Frame == MoveFrame.Tangent)
            options.Add(("--frame", "tangent"));
        if (search.Compile.Skin is { } skin)
            options.Add(("--skin", Invariant($"{skin}")));
        if (search.Run.OnlySelected)
            options.Add(("--only-selected", ""));
        return [.. options, .. ShellWords.Of(search.Load), .. search.Selections.Select(each => ("--select", each.ToString()))];
    }

    private static OrderedDictionary<string, string> DigestsOf(SearchOptions search, IEnumerable<string> sourceFiles) => new(sourceFiles
        .DistinctBy(Path.GetFullPath)
        .GroupBy(path => Path.GetFileName(path), path => DigestOf(path, search.Rules.FirstOrDefault(file => file.Path == path)?.Text))
        .Select(sameName => KeyValuePair.Create(sameName.Key, string.Join(' ', sameName))));

    private static string DigestOf(string path, string? text)
    {
        using Stream content = text is null ? TextFile.Open(path) : new MemoryStream(Encoding.UTF8.GetBytes(text));
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }
}
