using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CaLang.Geometry.Jobs;
using CaLang.Runtime;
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
        // A trial has a seed of its own, and no engine changes a result.
        JobOptions job = search.Job with { Run = new RunOptions { OnlySelected = search.Run.OnlySelected } };
        var options = new OrderedDictionary<string, string>
        {
            ["rules"] = string.Join(' ', job.Rules.Select(file => RunCommandLine.WordOf(file with { Path = Path.GetFileName(file.Path) }))),
            ["--vary"] = string.Join(' ', search.Vary.Select(each => $"{each.Param}={each.Values}")),
            ["--seeds"] = search.AllSeeds.ToString(),
        };
        if (search.ModelPath is { } model)
            options["model"] = Path.GetFileName(model);
        foreach ((string option, string? value) in RunCommandLine.OptionsOf(job))
        {
            // An input may move, since its content is compared.
            (string key, string kept) = (option, value?.Split('=', 2)) switch
            {
                ("--set", [var name, var setting]) => ($"--set {name}", setting),
                ("--input", [var name, var path]) => ($"--input {name}", Path.GetFileName(path)),
                _ => (option, value ?? "given"),
            };
            options[key] = options.TryGetValue(key, out string? earlier) ? $"{earlier} {kept}" : kept;
        }

        return new SearchManifest(
            search.CountTrials(), [.. search.Vary.Select(each => each.Param)], [.. RunCommandLine.WordsOf(job)], options,
            DigestsOf(search, sourceFiles));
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
