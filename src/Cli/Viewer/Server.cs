using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace CaLang.Cli.Viewer;

/// <summary>Serves a <see cref="WebSite"/> on 127.0.0.1, to its own page and to no other.</summary>
internal sealed class Server : IDisposable
{
    private const int LargestRequest = 4 << 20;
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly HttpListener listener = new() { IgnoreWriteExceptions = true };
    private readonly WebSite site;

    /// <param name="site">What to serve.</param>
    /// <param name="port">Null for any that is free.</param>
    /// <exception cref="InputException">The port cannot be had.</exception>
    public Server(WebSite site, int? port)
    {
        this.site = site;
        Address = new UriBuilder("http", "127.0.0.1", port ?? FreePort()).Uri;
        listener.Prefixes.Add(Address.ToString());
        try
        {
            listener.Start();
        }
        catch (HttpListenerException fault)
        {
            throw new InputException($"Nothing can be served at {Address}: {fault.Message.TrimEnd('.')}. Choose another --port.");
        }

        OnOwnThread(Accept);
    }

    public Uri Address { get; }

    public void Dispose() => listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    // Requests wait, for news or for a run, and must not hold up the pool that the engines use.
    private static void OnOwnThread(ThreadStart work) => new Thread(work) { IsBackground = true }.Start();

    private static bool IsHangUp(Exception fault) => fault is HttpListenerException or IOException or InvalidOperationException;

    private void Accept()
    {
        while (listener.IsListening)
        {
            try
            {
                HttpListenerContext exchange = listener.GetContext();
                OnOwnThread(() => Serve(exchange));
            }
            catch (Exception fault) when (IsHangUp(fault))
            {
                // If it was the listener that closed, the loop ends.
            }
        }
    }

    private void Serve(HttpListenerContext exchange)
    {
        Reply reply = Answer(exchange.Request);
        HttpListenerResponse response = exchange.Response;
        try
        {
            (response.StatusCode, response.ContentType, response.ContentLength64) = (reply.Code, reply.ContentType, reply.Body.Length);
            response.AddHeader("Content-Security-Policy", Policy);
            response.AddHeader("Cross-Origin-Resource-Policy", "same-origin");
            response.AddHeader("X-Content-Type-Options", "nosniff");
            response.AddHeader("Cache-Control", "no-store");
            Array.ForEach(reply.Headers, header => response.AddHeader(header.Name, header.Value));
            response.OutputStream.Write(reply.Body);
            response.Close();
        }
        catch (Exception fault) when (IsHangUp(fault))
        {
            response.Abort();
        }
    }

    private Reply Answer(HttpListenerRequest request)
    {
        // Another site can point a name of its own at this address, or send requests from its own pages.
        if (request.Headers["Host"] != Address.Authority
            || (request.Headers["Origin"] is { } origin && origin != Address.GetLeftPart(UriPartial.Authority))
            || request.Headers["Sec-Fetch-Site"] is not (null or "none" or "same-origin"))
        {
            return Reply.Refusal(403, $"The viewer answers only its own page. Type {Address} into the address bar.");
        }

        try
        {
            string path = request.RawUrl!.Split('?')[0];
            return request switch
            {
                { HttpMethod: "GET" } => WebSite.Get(path),
                { HttpMethod: not "POST" } => Reply.Refusal(405, "The viewer takes GET and POST."),
                _ when request.ContentType?.Split(';')[0] != "application/json" => Reply.Refusal(415, "The viewer takes JSON."),
                { ContentLength64: < 0 or > LargestRequest } => Reply.Refusal(413, "A request must give its length, of at most 4 MB."),
                _ => site.Post(path, request.InputStream),
            } ?? Reply.Refusal(404, "The viewer has no such page.");
        }
        catch (Exception fault)
        {
            return fault switch
            {
                OperationCanceledException => Reply.Refusal(410, "A newer run has taken this one's place."),
                JsonException => Reply.Refusal(400, fault.Message),
                _ => Reply.Refusal(fault is InputException ? 400 : 500, Faults.Explain(fault).Message),
            };
        }
    }
}
