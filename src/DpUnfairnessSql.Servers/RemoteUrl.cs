using System.Data.Common;
using ClickHouse.Driver;
using ClickHouse.Driver.ADO;
using Microsoft.Data.SqlClient;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// A server table's URL. Any part of a malformed one may be a password, so no message quotes it.
/// </summary>
internal sealed class RemoteUrl
{
    public const int ConnectSeconds = 15;

    private readonly Uri _uri;
    private readonly Dictionary<string, string> _settings;
    private readonly string? _user;
    private readonly string? _password;
    private readonly string _database;

    private RemoteUrl(Uri uri)
    {
        _uri = uri;
        _settings = ReadSettings(uri.Query);

        string[] login = uri.UserInfo.Split(':', 2);
        _user = login[0].Length > 0 ? Unescape(login[0]) : null;
        _password = login.Length == 2 ? Unescape(login[1]) : null;
        _database = Unescape(uri.AbsolutePath.TrimStart('/'));
        Table = Take("table") is { Length: > 0 } table ? table : throw Malformed("it names no table");
        if (Take("password_env") is string variable)
        {
            _password = Environment.GetEnvironmentVariable(variable)
                ?? throw Malformed("the variable that password_env names is not set");
        }

        (CreateConnection, string ownSetting) = uri.Scheme switch
        {
            "postgresql" or "postgres" => (PostgreSql(), "libpq's usual parameters, such as sslmode"),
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
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || !HasWholeAuthority(uri))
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

    // A password with a bare / or # ends the authority early, and its rest lands in the path or fragment.
    private static bool HasWholeAuthority(Uri uri)
    {
        bool mayNameHostElsewhere = uri.Scheme is "postgresql" or "postgres";
        bool namesServer = (uri.Host.Length > 0 || mayNameHostElsewhere) && uri.Port != 0;
        bool spillsOver = uri.Fragment.Length > 0 || uri.AbsolutePath.Contains('@');
        return namesServer && !spillsOver;
    }

    private static Dictionary<string, string> ReadSettings(string query)
    {
        Dictionary<string, string> settings = [];
        foreach (string setting in query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = setting.Split('=', 2);
            bool added = pair.Length == 2 && settings.TryAdd(pair[0], Unescape(pair[1]));
            if (!added)
            {
                throw Malformed("each setting after '?' must be name=value, once");
            }
        }

        return settings;
    }

    private static string Unescape(string text)
    {
        string plain = Uri.UnescapeDataString(text);
        return plain.Contains('\0') ? throw Malformed("it holds a NUL character") : plain;
    }

    private static UnfairnessException Malformed(string cause)
    {
        const string Example = "postgresql://user@host:5432/db?table=people";
        string message = $"cannot read the URL: {cause}. Write one like {Example}";
        return UnfairnessException.InArgument("remote", message);
    }

    /// <summary>Reads a setting and removes it, so that those left at the end are the unknown ones.</summary>
    private string? Take(string setting) => _settings.Remove(setting, out string? value) ? value : null;

    private bool TakeFlag(string setting) =>
        bool.TryParse(Take(setting) ?? "false", out bool flag)
            ? flag
            : throw Malformed($"{setting} must be true or false");

    private int PortOr(int usual) => _uri.Port > 0 ? _uri.Port : usual;

    private Func<DbConnection> PostgreSql() =>
        PostgreSqlLogin.Connector(new LibpqParameters(Take), _uri, _database, _user, _password);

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
