using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public sealed class PostgreSqlLoginTests : IDisposable
{
    private const string IsEncrypted = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
    private const string NeverOpened = "postgresql://user@127.0.0.1:1/db?table=t";

    private readonly Dictionary<string, string> _variablesBefore = [];
    private readonly string _strangersRoot = Path.GetTempFileName();

    private static string Root =>
        Needs.Setting("DPFAIR_TEST_POSTGRESQL_ROOT", "the root certificate that .ci/servers makes");

    private static string Server => $"{PostgreSql}?table=t";

    public void Dispose()
    {
        File.Delete(_strangersRoot);
        foreach (var (name, value) in _variablesBefore)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }

    [Theory]
    [InlineData("PGSSLMODE", "verify-full")]
    [InlineData("PGSSLMODE", "require")]
    [InlineData("PGREQUIRESSL", "1")]
    [InlineData("PGSSLROOTCERT", "system")]
    public async Task No_login_goes_to_a_server_that_declines_tls(string variable, string value)
    {
        Set(variable, value);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var source = ServerTable.FromUrl($"postgresql://user:hunter2@{listener.LocalEndpoint}/db?table=t");
        var describing = Task.Run(() => source.Describe(default));

        using var client = await listener.AcceptTcpClientAsync();
        var stream = client.GetStream();
        await stream.ReadExactlyAsync(new byte[8]);
        stream.WriteByte((byte)'N');
        Assert.Equal(0, await stream.ReadAsync(new byte[1]));
        await Assert.ThrowsAnyAsync<UnfairnessException>(() => describing);
    }

    [SkippableFact]
    public void The_variables_give_a_verified_connection()
    {
        Set("PGSSLMODE", "verify-full");
        Set("PGSSLROOTCERT", Root);
        Assert.Equal(true, Ask(Server, IsEncrypted));
    }

    [SkippableTheory]
    [InlineData("sslmode=verify-full", true)]
    [InlineData("sslmode=verify-ca&ssl_min_protocol_version=TLSv1.3", true)]
    [InlineData("sslmode=require&channel_binding=require&require_auth=scram-sha-256", true)]
    [InlineData("sslmode=disable", false)]
    public void The_url_wins_over_the_variable(string settings, bool encrypted)
    {
        Set("PGSSLMODE", encrypted ? "disable" : "require");
        Assert.Equal(encrypted, Ask($"{Server}&sslrootcert={Root}&{settings}", IsEncrypted));
    }

    [SkippableTheory]
    [InlineData("require")]
    [InlineData("verify-ca")]
    [InlineData("verify-full")]
    public void A_certificate_from_another_authority_is_refused(string mode)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        using var root = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        File.WriteAllText(_strangersRoot, root.ExportCertificatePem());
        Assert.Contains("TLS handshake", Refusal($"{Server}&sslmode={mode}&sslrootcert={_strangersRoot}"));
    }

    [SkippableFact]
    public void The_systems_roots_replace_the_variables()
    {
        Set("PGSSLROOTCERT", Root);
        Assert.Contains("TLS handshake", Refusal($"{Server}&sslrootcert=system"));
    }

    [SkippableFact]
    public void Only_verify_full_checks_the_hosts_name()
    {
        string url = $"{Server.Replace("127.0.0.1", "localhost")}&sslrootcert={Root}";
        Assert.Equal(true, Ask($"{url}&sslmode=verify-ca", IsEncrypted));
        Assert.Contains("TLS handshake", Refusal($"{url}&sslmode=verify-full"));
    }

    [SkippableTheory]
    [InlineData("PGREQUIREAUTH", "md5")]
    [InlineData("PGREQUIREAUTH", "!scram-sha-256")]
    [InlineData("PGCHANNELBINDING", "require")]
    public void A_login_weaker_than_asked_for_fails(string variable, string value)
    {
        string url = $"{Server}&sslmode=disable";
        Set(variable, value);
        Assert.Throws<NpgsqlException>(() => Ask(url, "SELECT 1"));
    }

    [Theory]
    [InlineData("PGSSLMODE", "verify")]
    [InlineData("PGSSLCRL", "revoked.crl")]
    [InlineData("PGSSLCRLDIR", "revoked")]
    [InlineData("PGSSLCERTMODE", "require")]
    [InlineData("PGSSLSNI", "0")]
    [InlineData("PGSERVICE", "hr")]
    [InlineData("PGHOSTADDR", "127.0.0.1")]
    [InlineData("PGREQUIREPEER", "postgres")]
    [InlineData("PGREQUIREAUTH", "oauth")]
    [InlineData("PGCONNECT_TIMEOUT", "soon")]
    public void A_variable_that_cannot_be_honoured_is_named(string variable, string value)
    {
        Set(variable, value);
        Assert.Contains(variable, Assert.Throws<UnfairnessException>(() => RemoteUrl.Parse(NeverOpened)).Message);
    }

    [Theory]
    [InlineData("sslmode=require&sslrootcert=absent.crt", "does not exist")]
    [InlineData("sslmode=require&sslrootcert=system", "must be verify-full")]
    [InlineData("sslcrl=revoked.crl", "cannot be honoured")]
    [InlineData("sslmod=require", "a setting other than")]
    public void A_parameter_that_cannot_be_honoured_is_an_error(string settings, string cause)
    {
        var error = Assert.Throws<UnfairnessException>(() => RemoteUrl.Parse($"{NeverOpened}&{settings}"));
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void The_variables_fill_in_what_the_url_leaves_out()
    {
        Set("PGHOST", "127.0.0.1");
        Set("PGPORT", "1234");
        Set("PGDATABASE", "hr");
        Set("PGUSER", "auditor");
        using var connection = Connection<NpgsqlConnection>("postgresql:///?table=t&connect_timeout=3");
        var settings = new NpgsqlConnectionStringBuilder(connection.ConnectionString);
        Assert.Equal(
            ("127.0.0.1", 1234, "hr", "auditor", 3),
            (settings.Host, settings.Port, settings.Database, settings.Username, settings.Timeout));
    }

    [SkippableTheory]
    [InlineData("application_name=yearly%20audit", "application_name", "yearly audit")]
    [InlineData("options=-c%20work_mem%3D9MB&keepalives_idle=30", "work_mem", "9MB")]
    public void A_parameter_reaches_the_server(string settings, string name, string value) =>
        Assert.Equal(value, Ask($"{Server}&{settings}", $"SHOW {name}"));

    [SkippableFact]
    public void A_role_granted_only_the_published_columns_is_served()
    {
        using var session = Publish(UrlOfRole("GRANT SELECT (p, o) ON partly_granted TO narrow"));
        Assert.Equal(100, session.Connection.TvdUnfairness("t", "p ~ o", 1).RowCount);
    }

    [SkippableFact]
    public void A_role_granted_nothing_is_told_so() =>
        Assert.Contains("does not let this user read", Refusal(UrlOfRole(grant: "")));

    private static string UrlOfRole(string grant)
    {
        RunInPostgreSql($"""
            DROP TABLE IF EXISTS partly_granted;
            DROP ROLE IF EXISTS narrow;
            CREATE ROLE narrow LOGIN PASSWORD 'narrow';
            CREATE TABLE partly_granted AS SELECT i AS salary, i % 2 AS p, i % 3 AS o FROM generate_series(1, 100) i;
            {grant}
            """);
        return $"{PostgreSql}?table=partly_granted&user=narrow&password=narrow";
    }

    private static object Ask(string url, string sql)
    {
        using var connection = Connection<NpgsqlConnection>(url);
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    private static string Refusal(string url) => Assert.ThrowsAny<UnfairnessException>(() => Publish(url)).Message;

    private void Set(string variable, string value)
    {
        _variablesBefore.TryAdd(variable, Environment.GetEnvironmentVariable(variable));
        Environment.SetEnvironmentVariable(variable, value);
    }
}
