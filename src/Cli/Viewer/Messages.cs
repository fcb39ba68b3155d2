using System.Text.Json;
using System.Text.Json.Serialization;
using CaLang.Editing;
using CaLang.Geometry.Inspecting;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Viewer;

// What the page asks, and what it is told.

internal sealed record StatusRequest(int Seen);

internal sealed record RunRequest(int Run);

internal sealed record FacesRequest(int Run, int Step, Recording.Section? Cut = null, string? State = null);

/// <summary>Names a cell, or a ray to find one with.</summary>
internal sealed record CellRequest(
    int Step, Recording.Section? Cut = null, Int3? Cell = null, float[]? Origin = null, float[]? Direction = null);

internal sealed record SetParam(string Name, string Value);

internal sealed record StatusReply(
    Guid Session, int Version, IEnumerable<string> Rules, string? Model, IEnumerable<string> Formats, WorkProgress? Busy, int? Run,
    IEnumerable<string> Errors, IEnumerable<string> Warnings, IEnumerable<ParamControl> Controls, IEnumerable<SetParam> Set,
    string Seed, int Resolution, bool OnlySelected, IEnumerable<Dab> Dabs);

internal sealed record RunReply(
    int Id, int Voxelised, double Seconds, CellBox Bounds, CellBox Space, double CellSize, IEnumerable<Recording.State> States,
    IEnumerable<Recording.Rule> Rules, IEnumerable<int> StepRules, IEnumerable<long> StepChanges, IEnumerable<int> RoundEnds);

/// <summary>Every whole message. The native tool cannot serialise by reflection.</summary>
[JsonSerializable(typeof(StatusRequest))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(FacesRequest))]
[JsonSerializable(typeof(CellRequest))]
[JsonSerializable(typeof(Edit))]
[JsonSerializable(typeof(ExportChoices))]
[JsonSerializable(typeof(StatusReply))]
[JsonSerializable(typeof(RunReply))]
[JsonSerializable(typeof(CellFacts))]
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web, GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
internal sealed partial class MessageJson : JsonSerializerContext;
