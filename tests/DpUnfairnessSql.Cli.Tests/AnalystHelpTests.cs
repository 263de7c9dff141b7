using DuckDB.NET.Data;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>What a guarded session tells an analyst who does not yet know how to ask.</summary>
public sealed class AnalystHelpTests : IDisposable
{
    private const string Name = "Bob's \"staff\"";

    private readonly DuckDBConnection _owner = new("Data Source=:memory:");
    private readonly BudgetLedger _ledger = BudgetLedger.InMemory(1, 0);
    private readonly GuardedSession _session;

    public AnalystHelpTests()
    {
        _owner.Open();
        Scalar(_owner, "CREATE TABLE t AS SELECT 'secret' AS sex, 30 AS age, 5 AS score, DATE '2025-01-02' AS day");
        PublishedTable table = new(Name, TableSource.DuckDb(_owner, "t"))
        {
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["SEX"] = ["f", null] },
            Bins = new Dictionary<string, Bins>
            {
                ["age"] = Bins.OfWidth(10),
                ["score"] = Bins.AtEdges(3, 7),
                ["day"] = Bins.OfPeriod(DatePeriod.Month),
            },
        };
        _session = new([table], new() { Ledger = _ledger });
    }

    public void Dispose()
    {
        _session.Dispose();
        _owner.Dispose();
    }

    [Fact]
    public async Task Only_what_the_curator_declared_is_listed_and_for_nothing()
    {
        IReadOnlyList<PublishedLabel> labels = _session.Connection.PublishedLabels();

        (string, string, string)[] expected =
        [
            ("sex", "label", "f"), ("sex", "label", null), ("age", "width", "10"),
            ("score", "bin", "< 3"), ("score", "bin", "[3, 7)"), ("score", "bin", ">= 7"), ("day", "period", "month"),
        ];
        Assert.Equal(expected, labels.Select(row => (row.ColumnName, row.Kind, row.Label)));
        Assert.All(labels, row => Assert.Equal(Name, row.TableName));
        Assert.Equal(labels, await _session.Connection.PublishedLabelsAsync());
        Assert.Empty(_ledger.Charges());
    }

    [Fact]
    public void A_session_with_nothing_declared_lists_nothing() =>
        Assert.Empty(Json("query", "--guarded", "--budget", "1", "FROM published_labels()"));

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("FROM adult")]
    [InlineData("SELECT count(*) FROM ADULT")]
    [InlineData("SELECT sex FROM adult LIMIT 0")]
    [InlineData("DESCRIBE adult")]
    public void A_published_name_says_how_to_ask(string sql) => Run("query", "--guarded", "--budget", "1", sql)
        .Refused(2, "FROM tvd_unfairness('adult', ", "published_labels()");

    [Fact]
    public void It_does_so_in_a_programs_session_whatever_the_name()
    {
        var error = Assert.Throws<DuckDBException>(
            () => Scalar(_session.Connection, $"FROM {SqlText.Identifier(Name)}"));
        Assert.Contains($"the rows of '{Name}' are private", error.Message);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("CREATE TABLE adult AS SELECT 7 AS n; FROM adult", 7)]
    [InlineData("SELECT count(*) AS n FROM information_schema.columns WHERE column_name = 'sex'", 0)]
    public void The_analysts_own_sql_is_not_hindered(string sql, int n) =>
        Assert.Equal(n, Json("query", "--guarded", "--budget", "1", sql)[0].Number("n"));

    private static object Scalar(DuckDBConnection connection, string sql)
    {
        using var command = new DuckDBCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
