using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc.Protocol;

namespace CaLang.Cli.LanguageServer;

/// <summary>Every type that is a whole message's parameters or result. The native tool cannot serialise by reflection.</summary>
[JsonSerializable(typeof(InitializeParams))]
[JsonSerializable(typeof(FolderParams))]
[JsonSerializable(typeof(DocumentParams))]
[JsonSerializable(typeof(ChangeParams))]
[JsonSerializable(typeof(PositionParams))]
[JsonSerializable(typeof(ReferenceParams))]
[JsonSerializable(typeof(RenameParams))]
[JsonSerializable(typeof(ColourParams))]
[JsonSerializable(typeof(CodeActionParams))]
[JsonSerializable(typeof(JsonElement?))]
[JsonSerializable(typeof(JsonObject))]
[JsonSerializable(typeof(CommonErrorData))]
[JsonSerializable(typeof(object))]
[JsonSerializable(typeof(bool))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(CompletionItem[]))]
[JsonSerializable(typeof(SignatureHelp))]
[JsonSerializable(typeof(Location[]))]
[JsonSerializable(typeof(WorkspaceEdit))]
[JsonSerializable(typeof(ColourInformation[]))]
[JsonSerializable(typeof(ColourPresentation[]))]
[JsonSerializable(typeof(TextEdit[]))]
[JsonSerializable(typeof(Problem[]))]
[JsonSerializable(typeof(CodeAction[]))]
[JsonSerializable(typeof(DocumentSymbol[]))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ProtocolJson : JsonSerializerContext;
