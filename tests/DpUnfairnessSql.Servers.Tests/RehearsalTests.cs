using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public class RehearsalTests
{
    [SkippableTheory]
    [InlineData("with_json")]
    [InlineData("with_json[]")]
    public void A_type_that_cannot_be_grouped_is_found_without_rows(string type)
    {
        RunInPostgreSql($"""
            DROP TABLE IF EXISTS ungroupable;
            DROP TYPE IF EXISTS with_json;
            CREATE TYPE with_json AS (id int, details json);
            CREATE TABLE ungroupable (p {type}, o int)
            """);
        var source = ServerTable.FromUrl($"{PostgreSql}?table=ungroupable");
        var error = Assert.Throws<SourceUnavailableException>(() => Rehearse(source));
        Assert.Contains("cannot group by the type", error.Message);
    }

    [SkippableFact]
    public void PostgreSql_reads_no_row()
    {
        var source = ViewThatRaisesOnAnyRow();
        Assert.Null(Record.Exception(() => Rehearse(source)));
    }

    [SkippableFact]
    public void A_failed_sum_of_weights_quotes_no_row()
    {
        var source = ViewThatRaisesOnAnyRow();
        var schema = source.Describe(default);
        var error = Assert.Throws<SourceUnavailableException>(
            () => source.SumWeights(schema["p"], People.OnePerRow, default));
        Assert.EndsWith("could not sum the weights of 'raising' (code 22P02)", error.Message);
    }

    [Fact]
    public void DuckDb_reads_no_row()
    {
        using var db = Db.Open(Db.People + "CREATE VIEW t AS SELECT name::INT AS p, hired AS o FROM people");
        Assert.Null(Record.Exception(() => Rehearse(TableSource.DuckDb(db, "t"))));
    }

    [Fact]
    public void A_column_dropped_from_duckdb_is_found()
    {
        using var db = Db.Open("CREATE TABLE t (p INT, o INT)");
        var source = TableSource.DuckDb(db, "t");
        Rehearse(source);

        db.Run("ALTER TABLE t DROP COLUMN o");
        var error = Assert.Throws<SourceUnavailableException>(() => Rehearse(source));
        Assert.Contains("is gone", error.Message);
    }

    private static TableSource ViewThatRaisesOnAnyRow()
    {
        RunInPostgreSql("""
            CREATE OR REPLACE VIEW raising AS SELECT ('secret' || i)::int AS p, i AS o FROM generate_series(1, 9) i
            """);
        return ServerTable.FromUrl($"{PostgreSql}?table=raising");
    }

    private static void Rehearse(TableSource source)
    {
        var plan = new MeasureOptions().PlanFor([new(["p"], ["o"])]);
        source.Rehearse(plan, source.Describe(default), default);
    }
}
