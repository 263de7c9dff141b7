using System.Net;
using System.Net.Sockets;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>Stands on loopback between the product and a test server, to count bytes and to break the line.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private long _bytesFromServer;

    public Relay(string url)
    {
        _listener.Start();
        int serverPort = new Uri(url).Port;
        Url = url.Replace($":{serverPort}/", $":{((IPEndPoint)_listener.LocalEndpoint).Port}/");
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync(), serverPort);
            }
        });
    }

    public string Url { get; }

    public long BytesFromServer => Interlocked.Read(ref _bytesFromServer);

    /// <summary>Each connection is cut after this many bytes from the server.</summary>
    public long CutAfter { get; set; } = long.MaxValue;

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync(TcpClient client, int serverPort)
    {
        using (client)
        {
            using var server = new TcpClient();
            await server.ConnectAsync(IPAddress.Loopback, serverPort);
            await Task.WhenAny(client.GetStream().CopyToAsync(server.GetStream()), AnswerAsync(server.GetStream(), client.GetStream()));
        }
    }

    private async Task AnswerAsync(NetworkStream server, NetworkStream client)
    {
        byte[] buffer = new byte[64];
        for (long sent = 0; sent < CutAfter && await server.ReadAsync(buffer) is > 0 and int count; sent += count)
        {
            Interlocked.Add(ref _bytesFromServer, count);
            await client.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
