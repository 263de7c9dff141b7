using System.Data.Common;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>Npgsql's settings from libpq's parameters. Npgsql itself reads PGPASSWORD and .pgpass.</summary>
internal static class PostgreSqlLogin
{
    private const int UsualPort = 5432;
    private const int LongestConnectSeconds = 1024;

    private static readonly Dictionary<string, string> AuthenticationMethods = new()
    {
        ["password"] = "Password",
        ["md5"] = "MD5",
        ["gss"] = "GSS",
        ["sspi"] = "SSPI",
        ["scram-sha-256"] = "ScramSHA256",
        ["none"] = "None",
    };

    public static Func<DbConnection> Connector(
        LibpqParameters parameters, Uri uri, string database, string? user, string? password)
    {
        RefuseWhatTheDriverLacks(parameters);
        string? port = uri.Port > 0 ? $"{uri.Port}" : null;
        int connectSeconds = parameters.Number("connect_timeout") ?? RemoteUrl.ConnectSeconds;
        string[]? methods = parameters.Text("require_auth")?.Split(',');
        string fallbackName = parameters.Text("fallback_application_name") ?? "dpfair";
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = parameters.Text("host", uri.IdnHost) ?? throw LibpqParameters.Invalid("host", "is not given"),
            Port = parameters.Number("port", port) ?? UsualPort,
            Database = parameters.Text("dbname", database),
            Username = parameters.Text("user", user),
            Password = parameters.Text("password") ?? password,
            Passfile = parameters.Text("passfile"),
            RequireAuth = methods is null ? null : string.Join(',', methods.Select(AuthenticationMethod)),
            ChannelBinding = parameters.Choice<ChannelBinding>("channel_binding", "disable, prefer or require")
                ?? ChannelBinding.Prefer,
            GssEncryptionMode = parameters.Choice<GssEncryptionMode>("gssencmode", "disable, prefer or require")
                ?? GssEncryptionMode.Disable,
            KerberosServiceName = parameters.Text("krbsrvname") ?? "postgres",
            ApplicationName = parameters.Text("application_name") ?? fallbackName,
            Options = parameters.Text("options"),
            Timeout = Math.Clamp(connectSeconds, 0, LongestConnectSeconds),
            Pooling = false,
        };
        SetKeepAlive(parameters, settings);
        var tls = new PostgreSqlTls(parameters, settings);

        string text = settings.ToString();
        return () => new NpgsqlConnection(text) { SslClientAuthenticationOptionsCallback = tls.Adjust };
    }

    private static void RefuseWhatTheDriverLacks(LibpqParameters parameters)
    {
        // A service file may ask for TLS, and hostaddr says which machine gets the password.
        parameters.Refuse("service");
        parameters.Refuse("hostaddr");
        parameters.Refuse("requirepeer");
        parameters.Refuse("gssdelegation", unless: "0");
        parameters.Refuse("target_session_attrs", unless: "any");
        parameters.Refuse("client_encoding", unless: "UTF8");
    }

    private static string AuthenticationMethod(string text)
    {
        string negation = text.StartsWith('!') ? "!" : "";
        if (!AuthenticationMethods.TryGetValue(text[negation.Length..], out string? method))
        {
            string known = string.Join(", ", AuthenticationMethods.Keys);
            throw LibpqParameters.Invalid("require_auth", $"must list some of {known}");
        }

        return negation + method;
    }

    private static void SetKeepAlive(LibpqParameters parameters, NpgsqlConnectionStringBuilder settings)
    {
        int idleSeconds = parameters.Number("keepalives_idle") ?? 0;
        int intervalSeconds = parameters.Number("keepalives_interval") ?? 0;
        settings.TcpKeepAlive = parameters.Number("keepalives") != 0;
        if (settings.TcpKeepAlive && idleSeconds > 0)
        {
            settings.TcpKeepAliveTime = idleSeconds;
            settings.TcpKeepAliveInterval = intervalSeconds;
        }
    }
}
