using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Tests;

public class LabelTests
{
    // With the label as its own outcome, the mutual information is the entropy of the labels.
    private const string Entropy = "SELECT -sum(share * ln(share)) FROM (SELECT count(*) / (SELECT count(*) FROM t) AS share FROM t GROUP BY x)";

    [Theory]
    [InlineData("VARCHAR", "NULL, '', 'NULL', 'a', 'A', 'a'", 5)]
    [InlineData("VARCHAR COLLATE NOCASE", "'a', 'A', 'b', 'B', 'b', NULL", 3)]
    [InlineData("VARCHAR COLLATE NOACCENT.NOCASE", "'é', 'E', 'b'", 2)]
    [InlineData("DOUBLE", "'0.0', '-0.0', 'nan', '-nan', 'inf', NULL", 4)]
    [InlineData("INTERVAL", "'1 month', '30 days', '1 day'", 2)]
    [InlineData("HUGEINT", "170141183460469231731687303715884105727, 170141183460469231731687303715884105726, 1, 1", 3)]
    [InlineData("BLOB", @"'\xFF', '\xFE', '\xFF'", 2)]
    [InlineData("VARCHAR[]", "['a', 'b'], ['a, b'], [NULL], [], NULL, ['a', 'b']", 5)]
    [InlineData("STRUCT(v DOUBLE)", "{v: '0.0'}, {v: '-0.0'}, {v: NULL}, NULL", 3)]
    [InlineData("MAP(INT, INT)", "MAP {1: 2}, MAP {1: 2}, MAP {1: 3}", 2)]
    [InlineData("UNION(i INT, s VARCHAR)", "1, '1'::VARCHAR, 1", 2)]
    [InlineData("ENUM('x', 'y')", "'x', 'y', 'x'", 2)]
    [InlineData("TIMESTAMPTZ", "'2020-01-01 01:00:00+01', '2020-01-01 00:00:00+00', 'infinity'", 2)]
    public void Two_values_are_one_label_exactly_when_group_by_says_so(string type, string values, int labels)
    {
        using var db = Db.Open($"CREATE TABLE t(x {type}); CREATE VIEW v AS SELECT x, x AS y, rowid AS person, 1 AS same FROM t");
        foreach (string value in System.Text.RegularExpressions.Regex.Split(values, @", (?![^\[]*\])"))
        {
            db.Run($"INSERT INTO t VALUES ({value})");
        }

        Assert.Equal(labels, db.Rows("SELECT 1 FROM t GROUP BY x").Count);
        double entropy = db.Number(Entropy);
        Expected.Close(entropy, db.Value("mi_unfairness('v', 'x', 'y', NULL, 'inf')"));

        // Here each spelling lies in a cell of its own, so only the totals can merge them.
        Expected.Close(entropy, db.Value("mi_unfairness('v', 'x', 'person', NULL, 'inf')"));
        Expected.Close(2 * entropy, db.Value("total_unfairness('v', ['person ~ x | same', 'y ~ person'], 'inf', measure := 'mi')"));
        Assert.Equal(0, db.Value("mi_unfairness('v', 'y', 'person', 'x', 'inf')"));
    }

    [Fact]
    public void The_default_collation_applies_as_it_does_in_group_by()
    {
        using var db = Db.Open("SET default_collation = 'nocase'; CREATE TABLE t AS FROM (VALUES ('a', 1), ('A', 2), ('b', 3)) v(x, person)");
        Expected.Close(db.Number(Entropy), db.Value("mi_unfairness('t', 'x', 'person', NULL, 'inf')"));
    }

    [Fact]
    public void A_list_of_columns_never_merges_two_tuples()
    {
        using var db = Db.Open("CREATE TABLE t AS FROM (VALUES ('a,', 'b', 1), ('a', ',b', 2), (NULL, 'x', 3), ('x', NULL, 4), ('', 'x', 5), ('NULL', 'x', 6)) v(p, q, person), range(2)");
        Expected.Close(Math.Log(6), db.Value("mi_unfairness('t', ['p', 'q'], 'person', NULL, 'inf')"));
        Assert.Equal(6, db.UnfairnessCells("t", "p, q ~ person", double.PositiveInfinity).DistinctBy(cell => cell.Protected).Count());
    }

    [Theory]
    [InlineData("DOUBLE", "0.1", "0.3, 0.39, 0.7, 0.29999, -0.1, -0.0", "[-0.1, 0) [0, 0.1) [0.2, 0.3) [0.3, 0.4) [0.7, 0.8)")]
    [InlineData("FLOAT", "0.1", "0.7, 0.3", "[0.3, 0.4) [0.7, 0.8)")]
    [InlineData("DECIMAL(9, 2)", "0.01", "0.29, 0.07", "[0.07, 0.08) [0.29, 0.3)")]
    [InlineData("INTEGER", "10", "-1, 0, 9, 10, NULL", " [-10, 0) [0, 10) [10, 20)")]
    [InlineData("DOUBLE", "[3, 7.5]", "2.9, 3, 7.4, 7.5, 'inf', 'nan', NULL", " < 3 >= 7.5 NaN [3, 7.5)")]
    [InlineData("FLOAT", "[0.7]", "0.7", ">= 0.7")]
    public void A_bin_includes_its_lower_edge(string type, string bins, string values, string labels)
    {
        using var db = Db.Open($"CREATE TABLE t AS SELECT x, 1 AS o FROM unnest([{string.Join(", ", values.Split(", ").Select(value => $"({value})::{type}"))}]) v(x), range(2)");
        var released = db.Rows($"SELECT protected FROM unfairness_cells('t', 'x', 'o', NULL, 'inf', bins := {{'X': {bins}}})");
        Assert.Equal(labels, string.Join(' ', released.Select(row => $"{row[0]}").Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void Any_name_stays_a_name()
    {
        using var db = Db.Open(Db.People + "CREATE TABLE canary(x INT)");
        var random = new Random(1);
        string[] known = ["income>50K", "hours-per-week", "order", "a\"b", "it's", "k0", "people", "weight", "epsilon", "*", "a.b", "chunk"];
        foreach (string name in known.Concat(Enumerable.Range(0, 60).Select(_ => random.Text().Replace("\0", "") + "z")))
        {
            string table = $"t {name}";
            db.Run($"CREATE OR REPLACE TABLE {Names.Quote(table)} AS SELECT (sex = 'f')::INT AS {Names.Quote(name)}, hired, 1 AS {Names.Quote(name + "w")} FROM people");
            var options = new MeasureOptions { Bins = new Dictionary<string, Bins> { [name] = Bins.AtEdges(1) }, Weight = name + "w" };
            Expected.Close(0.02, db.TotalUnfairness(Names.Quote(table), [new Criterion([name], ["hired"])], double.PositiveInfinity, options).Value, name);
            Expected.Close(0.02, db.Value($"tvd_unfairness({ValueSql.Literal(Names.Quote(table))}, {ValueSql.Literal(name)}, 'hired', NULL, 'inf')"), name);
        }

        Assert.Empty(db.Rows("FROM canary"));
    }

    [Fact]
    public void No_text_in_any_argument_becomes_another_statement()
    {
        using var db = Db.Open(Db.People + "CREATE TABLE canary(x INT); SET enable_external_access = false");
        var (random, planned) = (new Random(2), 0);
        for (int trial = 0; trial < 1200; trial++)
        {
            string[] texts = ["people", "sex, age ~ hired", "age", "[30, 40]", "job", "pooled"];
            texts[trial % texts.Length] = random.Next(2) == 0 ? random.Text() : random.Mutate(texts[trial % texts.Length]);
            string[] sql = [.. texts.Select(text => ValueSql.Literal(text).Replace("\0", "' || chr(0) || '"))];
            var error = Record.Exception(() =>
            {
                string plan = (string)db.One(
                    $"SELECT dpfair_plan({{function: 'total_unfairness', source: {sql[0]}, criteria: [{sql[1]}], epsilon: 1, bins: map([{sql[2]}], [{sql[3]}]), weight: {sql[4]}, method: {sql[5]}}})");
                Assert.Equal(1, db.Number($"SELECT json_array_length(json_serialize_sql({ValueSql.Literal(plan)}), 'statements')"));
                planned++;
                db.Run(plan);
            });
            Assert.True(error is null || (error is DuckDB.NET.Data.DuckDBException && IsClear(error.Message)), $"{string.Join(" ¦ ", texts)}: {error}");
        }

        Assert.InRange(planned, 300, 1000);
        Assert.Empty(db.Rows("FROM canary"));
    }

    private static bool IsClear(string message) =>
        System.Text.RegularExpressions.Regex.IsMatch(message, "^(Invalid Input Error: (source|criteria|protected|outcome|admissible|bins|weight|method): |Catalog Error|Binder Error: Catalog|Permission Error)");
}
