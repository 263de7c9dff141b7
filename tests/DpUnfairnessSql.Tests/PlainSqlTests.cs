using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class PlainSqlTests : IDisposable
{
    private readonly DuckDBConnection _connection = new("Data Source=:memory:");

    public PlainSqlTests()
    {
        _connection.Open();
        _connection.RegisterUnfairnessFunctions();
        Scalar("CREATE TABLE t AS SELECT i % 2 AS p, i % 3 AS o FROM range(6000) r(i)");
    }

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void A_refused_call_throws_the_typed_exception() =>
        Assert.Throws<UnfairnessException>(() => Scalar("FROM tvd_unfairness('t', 'p', 'o', NULL, -1)"));

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_token_stops_an_endless_query()
    {
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        const string Endless = "SELECT sum(i % 7) FROM range(1000000000000000) r(i)";
        Assert.Throws<OperationCanceledException>(() => Scalar(Endless, soon.Token));
    }

    [Theory]
    [InlineData("it's")]
    [InlineData("a.b")]
    [InlineData("say \"hi\"; --")]
    public void Any_name_reaches_its_own_table(string name)
    {
        Scalar($"CREATE TABLE {SqlText.Identifier(name)} AS SELECT {SqlText.Literal(name)}");
        string table = SqlText.Table(SqlText.SourceOf(name));
        Assert.Equal(name, Scalar($"FROM {table}"));
    }

    [Fact]
    public void The_public_default_delta_is_what_the_cells_charge()
    {
        _connection.UnfairnessCells("t", "p ~ o", epsilon: 1);
        Assert.Equal(ArgumentDefaults.Delta, _connection.PrivacyBudget().DeltaSpent);
    }

    [Fact]
    public void The_public_default_confidence_is_what_an_interval_has()
    {
        Scalar("CREATE TABLE unfair AS SELECT i % 2 AS p, i % 4 = 0 AS o FROM range(60000) r(i)");

        // Away from zero, the width of a repair's interval does not depend on the noise.
        var options = new MeasureOptions { Confidence = ArgumentDefaults.Confidence };
        var stated = _connection.RepairUnfairness("unfair", "p ~ o", epsilon: 1, options);
        var unstated = _connection.RepairUnfairness("unfair", "p ~ o", epsilon: 1);
        Assert.Equal(stated.CiHigh - stated.CiLow, unstated.CiHigh - unstated.CiLow, tolerance: 1e-9);
    }

    private object Scalar(string sql, CancellationToken cancellation = default)
    {
        using var command = new DuckDBCommand(sql, _connection);
        return _connection.RunCancellable(command.ExecuteScalar, cancellation);
    }
}
