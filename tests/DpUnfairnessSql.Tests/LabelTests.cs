using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Tests;

public class LabelTests
{
    // With the label as its own outcome, the mutual information is the entropy of the labels.
    private const string Entropy = """
        WITH shares AS (SELECT count(*) / (SELECT count(*) FROM t) AS share FROM t GROUP BY x)
        SELECT -sum(share * ln(share)) FROM shares
        """;

    private const string SixTuplesThatLookAlike = """
        CREATE TABLE t AS
        FROM (VALUES ('a,', 'b', 1), ('a', ',b', 2),
                     (NULL, 'x', 3), ('x', NULL, 4),
                     ('', 'x', 5), ('NULL', 'x', 6)) v(p, q, person),
             range(2)
        """;

    private const string Largest = "170141183460469231731687303715884105727";
    private const string NextLargest = "170141183460469231731687303715884105726";
    private const string CommaOutsideBrackets = @", (?![^\[]*\])";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("VARCHAR", "NULL, '', 'NULL', 'a', 'A', 'a'", 5)]
    [InlineData("VARCHAR COLLATE NOCASE", "'a', 'A', 'b', 'B', 'b', NULL", 3)]
    [InlineData("VARCHAR COLLATE NOACCENT.NOCASE", "'é', 'E', 'b'", 2)]
    [InlineData("DOUBLE", "'0.0', '-0.0', 'nan', '-nan', 'inf', NULL", 4)]
    [InlineData("INTERVAL", "'1 month', '30 days', '1 day'", 2)]
    [InlineData("INTERVAL[]", "['1 month'], ['30 days'], ['31 days'], ['720 hours'], ['1 day']", 3)]
    [InlineData("VARCHAR COLLATE de", "'\u00e9', 'e\u0301', 'e', 'a longer label', 'a longer label'", 3)]
    [InlineData("VARIANT", "1, 1.0, '1', 1", 3)]
    [InlineData("BIT", "'01', '1', '001', '1'", 3)]
    [InlineData("BIGINT", "0, NULL, -1, 4294967296, 0", 4)]
    [InlineData("INTEGER", "0, 2147483646, 0", 2)]
    [InlineData("INTEGER", "0, 2147483647, 0", 2)]
    [InlineData("UBIGINT", "18446744073709551615, 18446744073709551614, NULL", 3)]
    [InlineData("BOOLEAN", "true, false, NULL, false", 3)]
    [InlineData("HUGEINT", $"{Largest}, {NextLargest}, 1, 1", 3)]
    [InlineData("BLOB", @"'\xFF', '\xFE', '\xFF'", 2)]
    [InlineData("VARCHAR[]", "['a', 'b'], ['a, b'], [NULL], [], NULL, ['a', 'b']", 5)]
    [InlineData("STRUCT(v DOUBLE)", "{v: '0.0'}, {v: '-0.0'}, {v: NULL}, NULL", 3)]
    [InlineData("MAP(INT, INT)", "MAP {1: 2}, MAP {1: 2}, MAP {1: 3}", 2)]
    [InlineData("UNION(i INT, s VARCHAR)", "1, '1'::VARCHAR, 1", 2)]
    [InlineData("ENUM('x', 'y')", "'x', 'y', 'x'", 2)]
    [InlineData("TIMESTAMPTZ", "'2020-01-01 01:00:00+01', '2020-01-01 00:00:00+00', 'infinity'", 2)]
    public void Two_values_are_one_label_exactly_when_group_by_says_so(
        string type, string values, int labels)
    {
        using var db = Db.Open($"""
            CREATE TABLE t(x {type});
            CREATE VIEW v AS SELECT x, x AS y, rowid AS person, 1 AS same FROM t
            """);
        foreach (string value in Regex.Split(values, CommaOutsideBrackets))
        {
            db.Run($"INSERT INTO t VALUES ({value})");
        }

        Assert.Equal(labels, db.Rows("SELECT 1 FROM t GROUP BY x").Count);
        double entropy = db.Number(Entropy);
        Expected.Close(entropy, db.Value("mi_unfairness('v', 'x', 'y', NULL, 'inf')"));

        // Here each spelling lies in a cell of its own, so only the totals can merge them.
        Expected.Close(entropy, db.Value("mi_unfairness('v', 'x', 'person', NULL, 'inf')"));
        const string Criteria = "['person ~ x | same', 'y ~ person']";
        Expected.Close(2 * entropy, db.Value($"total_unfairness('v', {Criteria}, 'inf', measure := 'mi')"));
        Assert.Equal(0, db.Value("mi_unfairness('v', 'y', 'person', 'x', 'inf')"));
    }

    [Fact]
    public void The_default_collation_applies_as_it_does_in_group_by()
    {
        using var db = Db.Open("""
            SET default_collation = 'nocase';
            CREATE TABLE t AS FROM (VALUES ('a', 1), ('A', 2), ('b', 3)) v(x, person)
            """);
        double information = db.Value("mi_unfairness('t', 'x', 'person', NULL, 'inf')");
        Expected.Close(db.Number(Entropy), information);
    }

    [Fact]
    public void A_list_of_columns_never_merges_two_tuples()
    {
        using var db = Db.Open(SixTuplesThatLookAlike);
        double information = db.Value("mi_unfairness('t', ['p', 'q'], 'person', NULL, 'inf')");
        Expected.Close(Math.Log(6), information);
    }

    [Fact]
    public void Two_tuples_are_never_shown_under_one_label()
    {
        using var db = Db.Open(SixTuplesThatLookAlike);
        var cells = db.UnfairnessCells("t", "p, q ~ person", double.PositiveInfinity);
        Assert.Equal(6, cells.DistinctBy(cell => cell.Protected).Count());
    }

    [Theory]
    [InlineData(
        "DOUBLE",
        "0.1",
        "0.3, 0.39, 0.7, 0.29999, -0.1, -0.0",
        "[-0.1, 0) [0, 0.1) [0.2, 0.3) [0.3, 0.4) [0.7, 0.8)")]
    [InlineData("FLOAT", "0.1", "0.7, 0.3", "[0.3, 0.4) [0.7, 0.8)")]
    [InlineData("DECIMAL(9, 2)", "0.01", "0.29, 0.07", "[0.07, 0.08) [0.29, 0.3)")]
    [InlineData("INTEGER", "10", "-1, 0, 9, 10, NULL", " [-10, 0) [0, 10) [10, 20)")]
    [InlineData("DOUBLE", "[3, 7.5]", "2.9, 3, 7.4, 7.5, 'inf', 'nan', NULL", " < 3 >= 7.5 NaN [3, 7.5)")]
    [InlineData("FLOAT", "[0.7]", "0.7", ">= 0.7")]
    public void A_bin_includes_its_lower_edge(string type, string bins, string values, string labels)
    {
        var typedValues = values.Split(", ").Select(value => $"({value})::{type}");
        using var db = Db.Open($"""
            CREATE TABLE t AS
            SELECT x, 1 AS o FROM unnest([{string.Join(", ", typedValues)}]) v(x), range(2)
            """);
        var released = db.Rows($$"""
            SELECT protected FROM unfairness_cells('t', 'x', 'o', NULL, 'inf', bins := {'X': {{bins}}})
            """);

        var shown = released.Select(row => $"{row[0]}").Order(StringComparer.Ordinal);
        Assert.Equal(labels, string.Join(' ', shown));
    }
}
