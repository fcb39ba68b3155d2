using System.Numerics;
using System.Text.Json;
using CaLang.Geometry;
using CaLang.Runtime;

namespace CaLang.Cli.Viewer;

/// <summary>What a request is answered with.</summary>
internal sealed record Reply(string ContentType, byte[] Body)
{
    public int Code { get; init; } = 200;

    public (string Name, string Value)[] Headers { get; init; } = [];

    public static Reply Refusal(int code, string why) =>
        new("text/plain; charset=utf-8", System.Text.Encoding.UTF8.GetBytes(why)) { Code = code };
}

/// <summary>The page's files, which are inside the tool, and the questions that the page may ask.</summary>
internal sealed class WebSite(Workbench bench, WorkContext context)
{
    private const string Bytes = "application/octet-stream";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly Dictionary<string, (string Resource, string ContentType)> Files = new()
    {
        ["/"] = ("viewer/index.html", "text/html; charset=utf-8"),
        ["/page.js"] = ("viewer/page.js", "text/javascript; charset=utf-8"),
        ["/page.css"] = ("viewer/page.css", "text/css; charset=utf-8"),
        ["/icon.svg"] = ("viewer/icon.svg", "image/svg+xml"),
    };

    // Tells a page that was left open that this is not the viewer it knew.
    private readonly Guid session = Guid.NewGuid();

    /// <summary>False if the tool was built without Node.js.</summary>
    public static bool HasPage => Files.Values.All(file => typeof(WebSite).Assembly.GetManifestResourceInfo(file.Resource) is not null);

    public static Reply? Get(string path)
    {
        if (!Files.TryGetValue(path, out (string Resource, string ContentType) file))
            return null;
        using Stream stream = typeof(WebSite).Assembly.GetManifestResourceStream(file.Resource)!;
        var reply = new Reply(file.ContentType, new byte[stream.Length]);
        stream.ReadExactly(reply.Body);
        return reply;
    }

    /// <exception cref="JsonException">The body is not what the path takes.</exception>
    /// <exception cref="InputException">What it asks cannot be done.</exception>
    /// <exception cref="OperationCanceledException">It asks about a run that has been replaced.</exception>
    public Reply? Post(string path, Stream body)
    {
        T Read<T>() =>
            (T?)JsonSerializer.Deserialize(body, typeof(T), MessageJson.Default) ?? throw new JsonException("The request is empty.");

        return path switch
        {
            "/status" => Json(Describe(bench.Await(Read<StatusRequest>().Seen, Patience))),
            "/edit" => Json(Describe(Apply(Read<Edit>()))),
            "/run" => Json(ResultOf(Read<RunRequest>().Run).Describe()),
            "/faces" => ListFaces(Read<FacesRequest>()),
            "/cell" => FindCell(Read<CellRequest>()),
            "/command" => Json(new Export(bench.Project, bench.Status.Settings, Read<ExportChoices>()).Command),
            "/export" => Download(new Export(bench.Project, bench.Status.Settings, Read<ExportChoices>()).Make()),
            _ => null,
        };
    }

    private static Reply Json<T>(T value) =>
        new("application/json", JsonSerializer.SerializeToUtf8Bytes(value, typeof(T), MessageJson.Default));

    private static Reply Download((string Name, byte[] Bytes) file) =>
        new(Bytes, file.Bytes) { Headers = [("File-Name", Uri.EscapeDataString(file.Name))] };

    private Status Apply(Edit edit)
    {
        bench.Apply(edit);
        return bench.Status;
    }

    private StatusReply Describe(Status status) => new(
        session,
        status.Version,
        Rules: bench.Project.Given.Rules.Select(file => Path.GetFileName(file.Path)),
        Model: Path.GetFileName(bench.Project.Given.ModelPath),
        Formats: JobOptions.OutputExtensions,
        status.Busy,
        Run: status.Result?.Id,
        status.Errors,
        status.Warnings,
        status.Controls,
        Set: status.Settings.Params.Select(each => new SetParam(each.Key, each.Value.Value)),
        Seed: FormattableString.Invariant($"{status.Settings.Seed}"),
        Resolution: status.Settings.Resolution ?? status.Result?.Recording.Resolution ?? Limits.UsualResolution,
        status.Settings.OnlySelected,
        status.Settings.Dabs);

    private Result ResultOf(int run) =>
        bench.Status.Result is { } result && result.Id == run ? result : throw new OperationCanceledException();

    private Reply ListFaces(FacesRequest request)
    {
        (byte[] faces, long cells) = ResultOf(request.Run).Recording.FacesAt(request.Step, request.Cut, request.State, context);
        return new Reply(Bytes, faces) { Headers = [("Cells", FormattableString.Invariant($"{cells}"))] };
    }

    // It takes the newest run, so that a brush stroke outlives the rerun that the last one began.
    private Reply? FindCell(CellRequest request) => bench.Status.Result?.Recording is not { } run ? null : Json(request switch
    {
        { Origin: { Length: 3 } from, Direction: { Length: 3 } ray } =>
            run.CellAlong(request.Step, request.Cut, new Vector3(from), new Vector3(ray)),
        { Cell: { } cell } => run.CellAt(request.Step, cell),
        _ => null,
    });
}
