using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using CaLang.Cli.Viewer;

namespace CaLang.Cli.Tests.Viewer;

/// <summary><c>calang view</c> running in this process, and a client that asks what its page would.</summary>
internal sealed class Viewing : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource stop = new();
    private readonly Task<int> command;

    public Viewing(params string[] arguments)
    {
        RequirePage();
        var output = new FirstLine();
        var terminal = new Terminal(output, output, IsInteractive: false, stop.Token);
        command = Task.Factory.StartNew(() => App.Run(["view", .. arguments], terminal), TaskCreationOptions.LongRunning);
        string? greeting = output.Written.Task.WaitAsync(Patience).Result;
        Assert.StartsWith("The viewer is at", greeting);
        var address = new Uri(Regex.Match(greeting!, @"http\S+").Value);
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        Status = Await(_ => true);
    }

    public HttpClient Client { get; }

    /// <summary>As it was when the latest run ended.</summary>
    public JsonElement Status { get; private set; }

    public int RunId => Status.GetProperty("run").GetInt32();

    public JsonElement Run => Ask("run", new { run = RunId });

    public string Errors => string.Join('\n', Status.GetProperty("errors").EnumerateArray());

    public static void RequirePage() => OutsideTool.Require(WebSite.HasPage, "Node.js, for the viewer's page,");

    public HttpResponseMessage Post(string path, object request) => Send(new HttpRequestMessage(HttpMethod.Post, path)
    {
        Content = new StringContent(request as string ?? JsonSerializer.Serialize(request), null, "application/json"),
    });

    public HttpResponseMessage Send(HttpRequestMessage request) => Client.Send(request);

    public JsonElement Ask(string path, object request) =>
        Post(path, request).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>().Result;

    public byte[] Export(string format) => Post("export", new { format }).EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync().Result;

    public long CountCells(int step = int.MaxValue) =>
        JsonSerializer.Deserialize<long>(Post("faces", new { run = RunId, step }).Headers.GetValues("Cells").Single());

    /// <summary>Changes a setting or a file, and waits for the run that follows.</summary>
    public void After(Action change)
    {
        int before = Status.GetProperty("version").GetInt32();
        change();
        Status = Await(version => version > before);
    }

    public void Edit(object edit) => After(() => Ask("edit", edit));

    public void Dispose()
    {
        Client.Dispose();
        stop.Cancel();
        Assert.Equal(130, command.WaitAsync(Patience).Result);
        stop.Dispose();
    }

    private JsonElement Await(Func<int, bool> isNewEnough)
    {
        DateTime deadline = DateTime.UtcNow + Patience;
        for (int seen = -1; DateTime.UtcNow < deadline;)
        {
            JsonElement status = Ask("status", new { seen });
            seen = status.GetProperty("version").GetInt32();
            if (isNewEnough(seen) && status.GetProperty("busy").ValueKind == JsonValueKind.Null)
                return status;
        }

        throw new TimeoutException("No run ended.");
    }

    private sealed class FirstLine : StringWriter
    {
        public TaskCompletionSource<string?> Written { get; } = new();

        public override void WriteLine(string? value) => Written.TrySetResult(value);
    }
}
