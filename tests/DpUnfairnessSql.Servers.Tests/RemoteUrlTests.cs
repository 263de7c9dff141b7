using Microsoft.Data.SqlClient;
using Npgsql;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>These build connection objects and never open one.</summary>
public class RemoteUrlTests
{
    [Fact]
    public void Each_part_stays_a_value_in_the_connection_string()
    {
        const string Rest = "://a%3Bb:p%40ss%3BHost%3Dx@127.0.0.1:1234/my%20db?table=s.%22T%22";
        using var postgres = RemoteUrl.Parse($"postgresql{Rest}&sslmode=verify-full").CreateConnection();
        var pg = new NpgsqlConnectionStringBuilder(postgres.ConnectionString);
        Assert.Equal(("127.0.0.1", 1234, "a;b", "p@ss;Host=x", "my db", SslMode.VerifyFull), (pg.Host, pg.Port, pg.Username, pg.Password, pg.Database, pg.SslMode));

        using var sqlServer = RemoteUrl.Parse($"sqlserver{Rest}").CreateConnection();
        var sql = new SqlConnectionStringBuilder(sqlServer.ConnectionString);
        Assert.Equal(("tcp:127.0.0.1,1234", "a;b", "p@ss;Host=x", "my db", false), (sql.DataSource, sql.UserID, sql.Password, sql.InitialCatalog, sql.TrustServerCertificate));
        Assert.Equal("s.\"T\"", RemoteUrl.Parse($"clickhouse{Rest}").Table);
    }

    [Theory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    [InlineData("sqlserver")]
    public void Any_text_is_a_source_or_a_clear_error_that_keeps_the_password_to_itself(string scheme)
    {
        var random = new Random(1);
        var errors = Enumerable.Range(0, 1500).Select(_ => random.Mutate($"{scheme}://user:hunter2@127.0.0.1:1/db?table=people"))
            .Select(url => Record.Exception(() => ServerTable.FromUrl(url))).ToArray();
        Assert.All(errors.OfType<Exception>(), error =>
        {
            Assert.StartsWith("remote: ", Assert.IsType<UnfairnessException>(error).Message);
            Assert.DoesNotContain("hunter", error.ToString());
        });
        Assert.InRange(errors.Count(error => error is null), 100, 1400);
    }
}
