namespace DpUnfairnessSql.Tests;

public class ReweighingTests
{
    private const double Exact = double.PositiveInfinity;

    [Fact]
    public async Task A_weight_is_the_expected_count_over_the_observed_one()
    {
        using var db = Db.Open(Counts("('f', 'no', 30), ('f', 'yes', 10), ('m', 'no', 20), ('m', 'yes', 40)"));

        var rows = await db.ReweighingAsync("t", "p ~ o", Exact);

        Assert.Equal([20.0 / 30, 20.0 / 10, 30.0 / 20, 30.0 / 40], rows.Select(row => row.Weight));
        Assert.Equal([30, 10, 20, 40], rows.Select(row => row.People));
        Assert.Equal("""{"p":"f","o":"no"}""", rows[0].Labels);
    }

    [Fact]
    public void The_rows_joined_to_their_weights_are_fair_and_keep_their_size()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT ['a, "b"', 'NULL', NULL, ''][1 + i % 4] AS p, i // 4 % 2 AS q,
                   DATE '2025-01-01' + i::INT // 8 % 2 AS a,
                   hash(i) % 10 < 2 + i % 4 + i // 4 % 2 + i // 8 % 2 AS o
            FROM range(8000) AS rows(i)
            """);
        db.Run("""
            CREATE TABLE weighed AS
            SELECT t.*, w.weight
            FROM t LEFT JOIN reweighing('t', ['p', 'q'], 'o', 'a', 'inf') AS w
            ON (w.labels ->> 'p') IS NOT DISTINCT FROM t.p AND (w.labels ->> 'q') = t.q::TEXT
                AND w.outcome = t.o::TEXT AND w.admissible = t.a::TEXT
            """);
        double WidestGap(string weight) => db.Number($"""
            WITH rates AS (SELECT a, p, q, sum({weight} * o::INT) / sum({weight}) AS rate FROM weighed GROUP BY ALL)
            SELECT max(gap) FROM (SELECT max(rate) - min(rate) AS gap FROM rates GROUP BY a)
            """);

        Assert.InRange(WidestGap("1"), 0.3, 1);
        Assert.Equal(0, WidestGap("weight"), tolerance: 1e-9);
        Assert.Equal(8000, db.Number("SELECT count(weight) FROM weighed"));
        Assert.Equal(8000, db.Number("SELECT sum(weight) FROM weighed"), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("('f', 'no', 30), ('m', 'no', 20), ('m', 'yes', 40)", "f")]
    [InlineData("('f', 'no', 30), ('f', 'yes', 1), ('m', 'no', 20), ('m', 'yes', 40)", "f")]
    [InlineData("('f', 'no', 30), ('m', 'no', 20), ('m', 'yes', 1)", "f m")]
    [InlineData("('f', 'no', 1), ('m', 'no', 20), ('m', 'yes', 40)", "m m")]
    public void Empty_and_hidden_cells_leave_weights_unknown(string counts, string unknown)
    {
        using var db = Db.Open(Counts(counts));

        var rows = db.Rows("SELECT protected FROM reweighing('t', 'p', 'o', NULL, 'inf') WHERE weight IS NULL");

        Assert.Equal(unknown, string.Join(' ', rows.Select(row => row[0])));
    }

    [Fact]
    public void An_analyst_gets_the_owners_weights_for_one_charge()
    {
        using var parties = new Parties(Loans.Table);

        var rows = parties.Analyst.Reweighing("t", "sex ~ approved | job", 1e16);

        Assert.Equal("reweighing", Assert.Single(parties.Owner.PrivacyLedger()).Function);
        Assert.Equal(8, rows.Count(row => row.Weight > 0));
        Assert.Equal(parties.Owner.Reweighing("t", "sex ~ approved | job", 1e16), rows);
    }

    private static string Counts(string cells) =>
        $"CREATE TABLE t AS SELECT p, o, unnest(range(n)) AS copy FROM (VALUES {cells}) AS cells(p, o, n)";
}
