using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class FilterTests : IDisposable
{
    private const string Tvd = "tvd_unfairness('t', 'sex', 'approved', NULL";

    private readonly DuckDBConnection _db = Db.Open(Loans.Table);

    public void Dispose() => _db.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Loans.Functions), MemberType = typeof(Loans))]
    public void A_filter_equals_the_plain_function_on_the_same_rows(string function)
    {
        _db.Run("CREATE VIEW kept AS FROM t WHERE score >= 20 AND region IN ('east', 'west')");
        Loans.AssertSame(
            _db.Exact(function, "kept"),
            _db.Exact(function, "t", "filter := {score: {'from': 20}, region: ['east', 'west']}"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("{score: {'not': NULL}}", "score IS NOT NULL")]
    [InlineData("{score: NULL}", "score IS NULL")]
    [InlineData("{region: ['east', NULL]}", "region = 'east' OR region IS NULL")]
    [InlineData("{region: {'not': 'east'}}", "region IS DISTINCT FROM 'east'")]
    [InlineData("{applied: {below: DATE '2025-02-01'}}", "applied < DATE '2025-02-01'")]
    [InlineData("{SEX: 'f', job: 1}", "sex = 'f' AND job = 1")]
    public void Owner_and_analyst_count_the_rows_that_match(string filter, string where)
    {
        using var parties = new Parties(Loans.Table);
        string counted = $"SELECT row_count FROM {Tvd}, {Parties.Noiseless}, filter := {filter})";
        double expected = _db.Number($"SELECT count(*) FROM t WHERE {where}");
        Assert.All(parties.Both, party => Assert.Equal(expected, party.Number(counted)));
    }

    [Fact]
    public void A_filter_sees_the_values_before_they_are_binned()
    {
        const string Call = "mi_unfairness('$', 'score', 'approved', NULL, 'inf', bins := {score: 50}";
        _db.Run("CREATE VIEW kept AS FROM t WHERE score >= 33");
        double filtered = _db.Value(Call.Replace("$", "t") + ", filter := {score: {'from': 33}})");
        Assert.Equal(_db.Value(Call.Replace("$", "kept") + ")"), filtered, tolerance: 1e-12);
    }

    [Fact]
    public void A_filter_reads_a_csv_file_as_it_reads_the_table()
    {
        const string Filter = "filter := {score: {'from': 20}, job: 1, applied: {below: DATE '2025-03-01'}}";
        using var folder = new TempFolder();
        _db.Run($"COPY t TO '{folder["t.csv"]}'");
        Loans.AssertSame(_db.Exact("tvd", "t", Filter), _db.Exact("tvd", folder["t.csv"], Filter));
    }

    [Theory]
    [InlineData("{score: 77}", "score=77")]
    [InlineData("{score: {'from': 77}}", "score>=77")]
    [InlineData("{region: 'east'}, per := 'applied'", "region='east'")]
    [InlineData("{score: 77}, person := 'customer'", "score=77")]
    public void The_filter_is_inside_the_one_scan_of_a_parquet_file(string filter, string pushed)
    {
        using var folder = new TempFolder();
        _db.Run($"COPY t TO '{folder["t.parquet"]}'");
        string call = Loans.Call("tvd", folder["t.parquet"], "1", $"filter := {filter}");
        object plan = _db.Rows($"EXPLAIN (FORMAT json) FROM {call}")[0][1];
        object scanFilters = _db.One($"""
            SELECT value ->> 'Filters'
            FROM json_tree({Db.QuoteText($"{plan}")})
            WHERE key = 'extra_info' AND (value ->> 'Function') ILIKE '%parquet%'
            """);
        Assert.Contains(pushed, $"{scanFilters}");
    }

    [Theory]
    [InlineData("tvd", "filter := {job: [0, 1]}, per := 'region'")]
    [InlineData("tvd", "filter := {job: [0, 1]}, person := 'customer'")]
    [InlineData("audit", "per := 'region', person := 'customer'")]
    [InlineData("audit", "filter := {job: [0, 1]}, per := 'region'")]
    public void The_source_is_read_once(string function, string arguments)
    {
        _db.Run("CREATE SEQUENCE reads; CREATE VIEW counted AS FROM t WHERE nextval('reads') + loan > 0");
        _db.Exact(function, "counted", arguments);
        Assert.Equal(601, _db.Number("SELECT nextval('reads')"));
    }

    [Theory]
    [InlineData("t", "filter := {score: -1}")]
    [InlineData("nobody", "private_size := true")]
    [InlineData("nobody", "person := 'customer'")]
    [InlineData("nobody", "weight := 'w', max_weight := 5")]
    public void An_empty_result_gets_noise_and_is_charged(string source, string arguments)
    {
        _db.Run("CREATE VIEW nobody AS FROM t LIMIT 0");
        string size = $"SELECT row_count FROM {Loans.Call("tvd", source, "0.125", arguments)}";

        // Half of the sizes are cut off at zero, so all 32 agree once in 2^32.
        double[] sizes = [.. Enumerable.Range(0, 32).Select(_ => _db.Number(size))];
        Assert.True(sizes.Distinct().Count() > 1);
        Assert.Equal(4, _db.Spent());
    }

    [Theory]
    [InlineData("1")]
    [InlineData("'inf'")]
    public void An_empty_result_does_not_pass_a_gate(string epsilon)
    {
        string gate = $"fairness_gate('t', 'sex', 'approved', NULL, {epsilon}, 0.02, filter := {{score: -1}}";
        Assert.Equal(false, _db.One($"SELECT passed FROM {gate}, confidence := 0.999999)"));
    }

    [Fact]
    public void Columns_may_be_called_filter_and_per()
    {
        _db.Run("CREATE VIEW renamed AS SELECT * RENAME (score AS filter, region AS per, customer AS person) FROM t");
        Loans.AssertSame(
            _db.Exact("tvd", "t", "filter := {score: {below: 50}}, per := 'region', person := 'customer'"),
            _db.Exact("tvd", "renamed", "filter := {'filter': {below: 50}}, per := 'per', person := 'person'"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("x'); DROP TABLE t; --")]
    [InlineData("\" OR true OR \"")]
    [InlineData("$1 ? {a} \\")]
    [InlineData("kept")]
    public void Hostile_names_and_values_stay_text(string text)
    {
        using var parties = new Parties($"""
            CREATE TABLE t AS
            SELECT i % 2 AS p, i % 3 AS o, i // 2 AS {Db.QuoteName(text + "id")},
                   if(i < 40, {Db.QuoteText(text)}, 'plain') AS {Db.QuoteName(text)}
            FROM range(100) AS rows(i)
            """, source => new("t", source) { Person = text + "id" });
        var options = new MeasureOptions
        {
            Filter = new Dictionary<string, ValueMatch> { [text] = text },
            Per = [text],
            Person = text + "id",
        };
        Assert.All(parties.Both, party =>
        {
            var row = Assert.Single(party.TotalUnfairnessPerSegment("t", ["p ~ o"], 1e16, options));
            Assert.Equal((text, 20), (row.Segment, row.RowCount));
        });
    }
}
