using System.Data.Common;
using ClickHouse.Driver;
using ClickHouse.Driver.ADO;
using DpUnfairnessSql.Requests;
using Microsoft.Data.SqlClient;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>A server table's URL. Any part of a malformed one may be a password, so no message quotes any of it.</summary>
internal sealed class RemoteUrl
{
    private const int ConnectSeconds = 15;

    private readonly Uri _uri;
    private readonly Dictionary<string, string> _settings = [];
    private readonly string? _user;
    private readonly string? _password;
    private readonly string _database;

    private RemoteUrl(Uri uri)
    {
        _uri = uri;
        foreach (string[] pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=', 2)))
        {
            if (pair.Length != 2 || !_settings.TryAdd(pair[0], Unescape(pair[1])))
            {
                throw Malformed("each setting after '?' must be name=value, once");
            }
        }

        string[] login = uri.UserInfo.Split(':', 2);
        _user = login[0].Length > 0 ? Unescape(login[0]) : null;
        _password = login.Length == 2 ? Unescape(login[1]) : null;
        _database = Unescape(uri.AbsolutePath.TrimStart('/'));
        Table = Take("table") is { Length: > 0 } table ? Names.Require(table, "remote") : throw Malformed("it names no table");
        if (Take("password_env") is string variable)
        {
            _password = Environment.GetEnvironmentVariable(variable) ?? throw Malformed("the variable that password_env names is not set");
        }

        (CreateConnection, string ownSetting) = uri.Scheme switch
        {
            "postgresql" or "postgres" => (PostgreSql(), "sslmode"),
            "clickhouse" => (ClickHouse(), "secure"),
            "sqlserver" => (SqlServer(), "trust_server_certificate"),
            _ => throw Malformed("the scheme must be postgresql, clickhouse or sqlserver"),
        };
        if (_settings.Count > 0)
        {
            throw Malformed($"it has a setting other than table, password_env and {ownSetting}");
        }
    }

    public string Table { get; }

    public Func<DbConnection> CreateConnection { get; }

    public static RemoteUrl Parse(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || uri.Host.Length == 0 || uri.Fragment.Length > 0 || uri.Port == 0 || uri.AbsolutePath.Contains('@'))
        {
            throw Malformed("it is not a URL with a host (percent-encode / ? # and @ in a password)");
        }

        try
        {
            return new(uri);
        }
        catch (Exception error) when (error is ArgumentException or UriFormatException)
        {
            throw Malformed("the driver does not accept one of its parts");
        }
    }

    private static string Unescape(string text) =>
        Uri.UnescapeDataString(text) is string plain && !plain.Contains('\0') ? plain : throw Malformed("it holds a NUL character");

    private static UnfairnessException Malformed(string cause) =>
        UnfairnessException.InArgument("remote", $"cannot read the URL: {cause}. Write one like postgresql://user@host:5432/db?table=people");

    private string? Take(string setting) => _settings.Remove(setting, out string? value) ? value : null;

    private bool TakeFlag(string setting) => bool.TryParse(Take(setting) ?? "false", out bool flag) ? flag : throw Malformed($"{setting} must be true or false");

    private int PortOr(int usual) => _uri.Port > 0 ? _uri.Port : usual;

    // Npgsql itself reads PGPASSWORD and .pgpass.
    private Func<DbConnection> PostgreSql()
    {
        string? mode = Take("sslmode")?.Replace("-", "");
        string settings = new NpgsqlConnectionStringBuilder
        {
            Host = _uri.IdnHost,
            Port = PortOr(5432),
            Database = _database.Length > 0 ? _database : null,
            Username = _user,
            Password = _password,
            SslMode = mode is null ? SslMode.Prefer
                : mode.All(char.IsAsciiLetter) && Enum.TryParse(mode, ignoreCase: true, out SslMode parsed) ? parsed
                : throw Malformed("sslmode must be disable, allow, prefer, require, verify-ca or verify-full"),
            GssEncryptionMode = GssEncryptionMode.Disable,
            Timeout = ConnectSeconds,
            Pooling = false,
        }.ToString();
        return () => new NpgsqlConnection(settings);
    }

    private Func<DbConnection> ClickHouse()
    {
        bool secure = TakeFlag("secure");
        var settings = new ClickHouseClientSettings
        {
            Protocol = secure ? "https" : "http",
            Host = _uri.Host,
            Port = (ushort)PortOr(secure ? 8443 : 8123),
            Database = _database.Length > 0 ? _database : "default",
            Username = _user ?? "default",
            Password = _password ?? Environment.GetEnvironmentVariable("CLICKHOUSE_PASSWORD") ?? "",
            Timeout = TimeSpan.FromDays(1),

            // Older servers refuse the settings that the driver sends for JSON columns.
            JsonReadMode = JsonReadMode.None,
            JsonWriteMode = JsonWriteMode.None,
        };
        return () => new ClickHouseConnection(settings);
    }

    private Func<DbConnection> SqlServer()
    {
        string settings = new SqlConnectionStringBuilder
        {
            DataSource = $"tcp:{_uri.IdnHost},{PortOr(1433)}",
            InitialCatalog = _database,
            IntegratedSecurity = _user is null,
            UserID = _user ?? "",
            Password = _password ?? Environment.GetEnvironmentVariable("SQLCMDPASSWORD") ?? "",
            TrustServerCertificate = TakeFlag("trust_server_certificate"),
            ConnectTimeout = ConnectSeconds,
            Pooling = false,
        }.ToString();
        return () => new SqlConnection(settings);
    }
}
