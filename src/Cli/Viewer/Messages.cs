using System.Text.Json;
using System.Text.Json.Serialization;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Viewer;

// What the page asks, and what it is told.

internal sealed record StatusRequest(int Seen);

internal sealed record RunRequest(int Run);

internal sealed record Cut(int Axis, int At, bool KeepsHigh);

internal sealed record FacesRequest(int Run, int Step, Cut? Cut = null, string? State = null);

/// <summary>Names a cell, or a ray to find one with.</summary>
internal sealed record CellRequest(int Step, Cut? Cut = null, Int3? Cell = null, double[]? Origin = null, double[]? Direction = null);

internal sealed record SetParam(string Name, string Value);

internal sealed record StatusReply(
    Guid Session, int Version, IEnumerable<string> Rules, string? Model, IEnumerable<string> Formats, WorkProgress? Busy, int? Run,
    IEnumerable<string> Errors, IEnumerable<string> Warnings, IEnumerable<ParamControl> Controls, IEnumerable<SetParam> Set,
    string Seed, int Resolution, bool OnlySelected, IEnumerable<Dab> Dabs);

internal sealed record StateType(string Name, IEnumerable<string>? Members);

internal sealed record RuleText(string File, int Line, string Text);

internal sealed record RunReply(
    int Id, int Voxelised, double Seconds, CellBox Bounds, CellBox Space, double CellSize, IEnumerable<StateType> States,
    IEnumerable<RuleText> Rules, IEnumerable<int> StepRules, IEnumerable<long> StepChanges, IEnumerable<int> RoundEnds);

internal sealed record ModelPoint(double X, double Y, double Z);

internal sealed record StateValue(string Name, float Value);

/// <summary><c>Position</c> is what rules see, and <c>Point</c> is the cell's centre in the model's units.</summary>
internal sealed record CellReply(
    Int3 Cell, Int3 Position, ModelPoint Point, bool IsOn, float[] Colour, StateValue[] States, float? Sdf, string? Material,
    float[] Tangent, float[] Normal, float[] Bitangent);

/// <summary>Every whole message. The native tool cannot serialise by reflection.</summary>
[JsonSerializable(typeof(StatusRequest))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(FacesRequest))]
[JsonSerializable(typeof(CellRequest))]
[JsonSerializable(typeof(Edit))]
[JsonSerializable(typeof(ExportChoices))]
[JsonSerializable(typeof(StatusReply))]
[JsonSerializable(typeof(RunReply))]
[JsonSerializable(typeof(CellReply))]
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web, GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
internal sealed partial class MessageJson : JsonSerializerContext;
