using System.Net;
using System.Net.NetworkInformation;

namespace CaLang.Cli.Tests.Viewer;

/// <summary>Whom the viewer answers, and with what.</summary>
public sealed class ServerTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string rules;

    public ServerTests() => rules = folder.Write("fill.ca", "param chance = 1 grid 4, 4, 4 Rule: off # -> on [chance];");

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void It_listens_on_the_loopback_address_alone_and_says_if_its_port_is_taken()
    {
        using var view = new Viewing(rules);
        int port = view.Client.BaseAddress!.Port;
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == port).Address);
        Outcome second = Tool.Run(Tool.StartInfo(folder.Root, "view", rules, "--port", $"{port}"));
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("Choose another --port", second.Error);
    }

    [SkippableTheory]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "127.0.0.1.other.example:PORT")]
    [InlineData("Host", "127.0.0.1:1")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public void Other_hosts_and_origins_are_refused(string header, string value)
    {
        using var view = new Viewing(rules);
        var json = new StringContent("""{"seed":"7"}""", null, "application/json");
        var edit = new HttpRequestMessage(HttpMethod.Post, "edit") { Content = json };
        foreach (HttpRequestMessage request in new[] { new(HttpMethod.Get, "/"), edit })
        {
            request.Headers.Add(header, value.Replace("PORT", $"{view.Client.BaseAddress!.Port}"));
            request.Headers.ConnectionClose = true;
            Assert.InRange((int)view.Send(request).StatusCode, 400, 404);
        }

        Assert.Equal("0", view.Ask("status", new { seen = -1 }).GetProperty("seed").GetString());
    }

    [SkippableFact]
    public void It_serves_its_own_files_and_no_others()
    {
        using var view = new Viewing(rules);
        HttpResponseMessage Get(string path) => view.Send(new HttpRequestMessage(HttpMethod.Get, new Uri(
            view.Client.BaseAddress + path, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true })));

        Assert.All(["", "page.js", "page.css", "icon.svg"], path => Assert.StartsWith(
            "default-src 'self';", Get(path).EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single()));
        Assert.All(["fill.ca", "../fill.ca", "%2e%2e/fill.ca", rules.Replace('\\', '/'), "examples/moss.ca", "export"], path =>
            Assert.InRange((int)Get(path).StatusCode, 400, 404));
    }

    [SkippableFact]
    public void A_bad_request_is_explained_and_changes_nothing()
    {
        using var view = new Viewing(rules);
        (string Path, object Request, int Code, string Message)[] requests =
        [
            ("edit", "{", 400, "JSON"),
            ("edit", "null", 400, "empty"),
            ("edit", new { seed = "many" }, 400, "not 'many'"),
            ("edit", new { resolution = "5000" }, 400, "from 1 to 4096"),
            ("edit", new { param = "chanse", value = "1" }, 400, "No param is called 'chanse'"),
            ("edit", new { dabs = new[] { new { x = 0, y = 0, z = 0, radius = 0 } } }, 400, "radius above 0"),
            ("faces", new { run = view.RunId }, 400, "step"),
            ("faces", new { run = view.RunId, step = 1, state = "wet" }, 400, "no state called 'wet'"),
            ("faces", new { run = view.RunId, step = 1, cut = new { axis = 3, at = 0, keepsHigh = true } }, 400, "axis"),
            ("faces", new { run = -1, step = 1 }, 410, "newer run"),
            ("export", new { format = "/../fill.csv" }, 400, "no format"),
            ("export", new { format = ".glb", triangles = "--json" }, 400, "--triangles"),
        ];
        Assert.All(requests, bad =>
        {
            HttpResponseMessage response = view.Post(bad.Path, bad.Request);
            Assert.Contains(bad.Message, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
            Assert.Equal(bad.Code, (int)response.StatusCode);
        });

        // A form on another site can post plain text without asking first.
        var form = new HttpRequestMessage(HttpMethod.Post, "edit") { Content = new StringContent("""{"seed":"7"}""") };
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, view.Send(form).StatusCode);
        Assert.Equal(view.Status.ToString(), view.Ask("status", new { seen = -1 }).ToString());
    }

    [SkippableTheory]
    [InlineData("CA0208", "--set", "chanse=1")]
    [InlineData("missing.obj: there is no such file", "missing.obj")]
    [InlineData("missing.ca: there is no such file", "missing.ca")]
    public void A_mistake_on_the_command_line_stops_it_at_once(string message, params string[] arguments)
    {
        Viewing.RequirePage();
        Outcome outcome = Tool.Run(["view", rules, .. arguments]);
        Assert.Contains(message, outcome.Error);
        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Out));
    }
}
