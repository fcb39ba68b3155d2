using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc;

namespace CaLang.Cli.LanguageServer;

/// <summary>One conversation with an editor. Messages are handled one at a time, and a fault fails only its own.</summary>
internal sealed class Server : IDisposable
{
    private const int InvalidRequest = -32600, InternalError = -32603, NotInitialized = -32002, RequestFailed = -32803;

    // Keys that come faster than this are checked together.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Lock turn = new();
    private readonly TaskCompletionSource exited = new();
    private readonly Workspace workspace = new();
    private readonly Features features;
    private readonly TextWriter log;
    private readonly JsonRpc rpc;
    private readonly Timer checking;
    private Phase phase;

    public Server(Stream input, Stream output, TextWriter log)
    {
        rpc = new JsonRpc(new HeaderDelimitedMessageHandler(output, input, MakeFormatter()));
        (this.log, features, checking) = (log, new Features(workspace), new Timer(_ => PublishAll()));
        ListenToLifetime();
        ListenToChanges();
        Answer<PositionParams>("textDocument/hover", features.Hover);
        Answer<PositionParams>("textDocument/completion", features.Complete);
        Answer<PositionParams>("textDocument/signatureHelp", features.SignatureHelp);
        Answer<PositionParams>("textDocument/definition", features.Definition);
        Answer<ReferenceParams>("textDocument/references", features.References);
        Answer<PositionParams>("textDocument/prepareRename", features.PrepareRename);
        Answer<RenameParams>("textDocument/rename", features.Rename);
        Answer<DocumentParams>("textDocument/documentSymbol", features.Symbols);
        Answer<CodeActionParams>("textDocument/codeAction", features.Fixes);
        Answer<DocumentParams>("textDocument/documentColor", features.Colours);
        Answer<ColourParams>("textDocument/colorPresentation", features.PresentColour);
        Answer<DocumentParams>("textDocument/formatting", features.Format);
    }

    private enum Phase { Starting, Running, ShutDown }

    /// <summary>Serves until the editor says to exit or goes away. True if it asked for a shutdown first.</summary>
    public bool Run(CancellationToken cancellation)
    {
        rpc.StartListening();
        Task.WaitAny([exited.Task, rpc.Completion], cancellation);
        if (rpc.Completion.Exception?.GetBaseException() is { } fault)
            throw new InputException($"The editor sent something that is not the Language Server Protocol: {fault.Message}");
        lock (turn)
            return phase == Phase.ShutDown;
    }

    public void Dispose()
    {
        checking.Dispose();
        rpc.Dispose();
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It is given generated metadata.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "It is given generated metadata.")]
    private static SystemTextJsonFormatter MakeFormatter() => new()
    {
        JsonSerializerOptions =
        {
            TypeInfoResolver = ProtocolJson.Default,
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectRequiredConstructorParameters = true,
        },
    };

    private void ListenToLifetime()
    {
        Add("initialize", (InitializeParams given) => InTurn(Phase.Starting, () =>
        {
            IEnumerable<string> folders = given.WorkspaceFolders?.Select(folder => folder.Uri) ?? (given.RootUri is { } root ? [root] : []);
            workspace.Folders.UnionWith(folders.Select(Workspace.PathOf));
            phase = Phase.Running;
            return new JsonObject
            {
                ["capabilities"] = Features.Capabilities,
                ["serverInfo"] = new JsonObject { ["name"] = "calang", ["version"] = Product.Version },
            };
        }));
        Add("shutdown", (JsonElement? _ = null) => InTurn(Phase.Running, () =>
        {
            phase = Phase.ShutDown;
            return null;
        }));
        Add("exit", (JsonElement? _ = null) => exited.TrySetResult());
    }

    private void ListenToChanges()
    {
        Hear<DocumentParams>("textDocument/didOpen", given => workspace.Open(given.TextDocument.Uri, given.TextDocument.Text ?? ""));
        Hear<ChangeParams>("textDocument/didChange", given =>
            Array.ForEach(given.ContentChanges, change => workspace.Change(given.TextDocument.Uri, change)));
        Hear<DocumentParams>("textDocument/didClose", given =>
        {
            workspace.Close(given.TextDocument.Uri);
            Publish(given.TextDocument.Uri, []);
        });
        Hear<JsonElement>("textDocument/didSave", _ => workspace.Forget());
        Hear<JsonElement>("workspace/didChangeWatchedFiles", _ => workspace.Forget());
        Hear<FolderParams>("workspace/didChangeWorkspaceFolders", given =>
        {
            workspace.Folders.ExceptWith(given.Event.Removed.Select(folder => Workspace.PathOf(folder.Uri)));
            workspace.Folders.UnionWith(given.Event.Added.Select(folder => Workspace.PathOf(folder.Uri)));
        });
    }

    private void Add(string method, Delegate handler) =>
        rpc.AddLocalRpcMethod(
            handler.Method, handler.Target, new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true });

    private void Answer<T>(string method, Func<T, object?> answer) => Add(method, (T given) => InTurn(Phase.Running, () => answer(given)));

    private void Hear<T>(string method, Action<T> change) => Answer<T>(method, given =>
    {
        change(given);
        return checking.Change(Pause, Timeout.InfiniteTimeSpan);
    });

    private object? InTurn(Phase needed, Func<object?> handle)
    {
        lock (turn)
        {
            if (phase != needed)
            {
                throw phase == Phase.Starting
                    ? new LocalRpcException("The server is not initialised yet.") { ErrorCode = NotInitialized }
                    : new LocalRpcException("It is too late for this request.") { ErrorCode = InvalidRequest };
            }

            try
            {
                return handle();
            }
            catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
            {
                throw new LocalRpcException(fault.Message) { ErrorCode = RequestFailed };
            }
            catch (Exception fault)
            {
                log.WriteLine(fault);
                throw new LocalRpcException($"This is a bug in CaLang. {fault.Message}") { ErrorCode = InternalError };
            }
        }
    }

    private void PublishAll()
    {
        lock (turn)
        {
            foreach (string uri in phase == Phase.Running ? workspace.OpenUris : [])
            {
                try
                {
                    Publish(uri, features.Diagnostics(uri));
                }
                catch (Exception fault)
                {
                    // Out of a timer it would end the process.
                    log.WriteLine(fault);
                }
            }
        }
    }

    private void Publish(string uri, Problem[] diagnostics) => _ = rpc.NotifyWithParameterObjectAsync(
        "textDocument/publishDiagnostics",
        new Dictionary<string, object?> { ["uri"] = uri, ["diagnostics"] = diagnostics },
        new Dictionary<string, Type> { ["uri"] = typeof(string), ["diagnostics"] = typeof(Problem[]) });
}
