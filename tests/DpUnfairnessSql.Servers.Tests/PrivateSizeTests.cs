using ClickHouse.Driver.ADO;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>The servers' counts, against plain SQL that DuckDB runs on the same rows.</summary>
public sealed class PrivateSizeTests(PrivateSizeTests.Loans loans) : IClassFixture<PrivateSizeTests.Loans>
{
    private const long Units = 720_720;
    private const string IsOlder = "age >= 30 AND region IS DISTINCT FROM 'south'";
    private const string SurveyUnits = "floor(720720 * least(w, 2.5) / 2.5)::BIGINT";

    private static readonly MeasureOptions Older = new()
    {
        Filter = new Dictionary<string, ValueMatch>
        {
            ["age"] = ValueMatch.Range("30", null),
            ["region"] = ValueMatch.Not("south"),
        },
    };

    public static TheoryData<string> Servers => ["postgresql", "clickhouse", "clickhouse-current"];

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_filter_counts_the_rows_that_pass(string server) => Assert.Equal(
        Plain($"SELECT g, o, count(*) FROM loans WHERE {IsOlder} GROUP BY ALL"),
        Cells(LoanTable.On(server), Older));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_filter_keeps_the_weights_of_the_rows_that_pass(string server) => Assert.Equal(
        Plain($"SELECT g, o, sum(n) FROM loans WHERE {IsOlder} GROUP BY ALL"),
        Cells(LoanTable.On(server), Older with { Weight = "n" }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Amounts_give_the_mean_of_the_rows_that_pass(string server)
    {
        (MeasureOptions Options, string Weight)[] cases =
        [
            (Older, "1"),
            (Older with { Weight = "n" }, "n"),
            (Older with { Weight = "w", MaxWeight = 2.5 }, "least(w, 2.5)"),
            (Older with { Person = "loan", Per = ["region"] }, "1"),
        ];
        foreach ((MeasureOptions options, string weight) in cases)
        {
            var plan = (options with { MaxValue = 50 }).PlanFor(["g ~ age"]) with { NeedsLabels = true };
            var cells = Count(LoanTable.On(server), plan)[0].Cells;
            double favored = cells.Where(cell => cell.Outcome == Recoding.FavorableKey).Sum(cell => cell.Count);
            string mean = $"SELECT weighted_avg(least(age, 50), {weight}) FROM loans WHERE {IsOlder}";
            Assert.Equal(loans.Connection.Number(mean), 50 * favored / cells.Sum(cell => cell.Count), 0.001);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Refused_rows_take_no_place_under_the_cell_limit(string server)
    {
        var plan = Where("loan", "10500").PlanFor(["loan ~ o"]) with { MaxCells = 1 };
        var tallies = Count(LoanTable.On(server), plan);
        Assert.Equal(1, Assert.Single(tallies[0].Cells).Count);
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_filter_that_nobody_passes_gives_no_cells(string server)
    {
        MeasureOptions nobody = Where("region", "nowhere");
        Assert.Empty(Cells(LoanTable.On(server), nobody));
        Assert.Empty(Cells(LoanTable.On(server), nobody with { Person = "customer" }));
        Assert.Empty(Cells(LoanTable.On(server), nobody with { Weight = "w", MaxWeight = 2.5 }));
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Each_segment_has_the_cells_of_its_rows(string server) => Assert.Equal(
        Plain("SELECT g, o, region, job, count(*) FROM loans GROUP BY ALL"),
        Cells(LoanTable.On(server), new() { Per = ["region", "job"] }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Declared_segments_are_numbered_in_order(string server)
    {
        var labels = new Dictionary<string, IReadOnlyList<string>> { ["region"] = ["south", "absent", "north"] };
        var plan = new MeasureOptions { Per = ["region"], Labels = labels }.PlanFor(["g ~ o"]);
        var tallies = Count(LoanTable.On(server), plan);
        var sizes = tallies[0].Cells.GroupBy(cell => cell.Segment, cell => cell.Count);
        const string Place = "CASE region WHEN 'south' THEN 0 WHEN 'north' THEN 2 ELSE 3 END";
        Assert.Equal(
            Plain($"SELECT {Place}, count(*) FROM loans GROUP BY ALL"),
            Lines(sizes.Select(size => new object[] { size.Key, size.Sum() })));
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Unique_ids_count_as_rows_do(string server) => Assert.Equal(
        Plain($"SELECT g, o, {Units} * count(*) FROM loans GROUP BY ALL"),
        Cells(LoanTable.On(server), new() { Person = "loan" }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_person_is_spread_over_their_rows_that_pass(string server) => Assert.Equal(
        Plain($"SELECT g, o, region, sum(units) FROM ({Shares("g, o, region", IsOlder)}) GROUP BY ALL"),
        Cells(LoanTable.On(server), Older with { Person = "customer", Per = ["region"] }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Repeating_a_persons_rows_changes_nothing(string server) => Assert.Equal(
        Plain($"SELECT g, o, sum(units) FROM ({Shares("g, o")}) GROUP BY ALL"),
        Cells(LoanTable.On(server, "loans_again"), new() { Person = "customer" }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_person_with_ten_thousand_rows_counts_once(string server)
    {
        var options = Where("loan", ValueMatch.Range(null, "10000")) with { Person = "customer", Per = ["region"] };
        var cells = Count(LoanTable.On(server), options.PlanFor(["g ~ o | job"]))[0].Cells;
        Assert.InRange(cells.Sum(cell => cell.Count), Units - cells.Count, Units);
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Each_row_without_an_id_is_a_person(string server) => Assert.Equal(
        Plain($"SELECT g, o, {Units} * count(*) FROM loans WHERE customer IS NULL GROUP BY ALL"),
        Cells(
            LoanTable.On(server), Where("loan", ValueMatch.Range("10000", "10100")) with { Person = "customer" }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Rows_are_one_person_if_all_parts_of_the_id_agree_and_one_is_known(string server) => Assert.Equal(
        Plain($"""
            WITH owned AS (SELECT *, (customer, age, if(customer IS NULL AND age IS NULL, rowid, 0)) AS id FROM loans),
            sized AS (SELECT *, count(*) OVER (PARTITION BY id) AS own_rows FROM owned),
            shares AS (SELECT g, o, {Units} * count(*) // own_rows AS units FROM sized GROUP BY id, own_rows, g, o)
            SELECT g, o, sum(units) FROM shares GROUP BY ALL
            """),
        Cells(LoanTable.On(server), new() { PersonColumns = ["customer", "age"] }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void All_tallies_round_a_person_alike(string server)
    {
        var plan = new MeasureOptions { Person = "customer", Per = ["region"] }.PlanFor(["g ~ o", "age ~ o | job"]);
        var tallies = Count(LoanTable.On(server), plan);
        string total = Plain($"SELECT sum(units) FROM ({Shares("g, o, age, job, region")})")[0];
        Assert.Equal([total, total], tallies.Select(tally => $"{tally.Cells.Sum(cell => cell.Count)}"));
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Survey_weights_are_capped_and_counted_in_units(string server) => Assert.Equal(
        Plain($"SELECT g, o, sum({SurveyUnits}) FROM loans WHERE {IsOlder} GROUP BY ALL"),
        Cells(LoanTable.On(server), Older with { Weight = "w", MaxWeight = 2.5 }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_filter_on_the_weight_drops_its_nulls_before_they_are_weighed(string server) => Assert.Equal(
        Plain($"SELECT g, o, {Units} * count(*) FROM loans WHERE customer >= 1 GROUP BY ALL"),
        Cells(
            LoanTable.On(server),
            Where("customer", ValueMatch.Range("1", null)) with { Weight = "customer", MaxWeight = 1 }));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Survey_weights_are_summed_in_units(string server) => Assert.Equal(
        Plain($"SELECT sum({SurveyUnits}) FROM loans")[0], $"{SumOfSurveyWeights(server, "w")}");

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_null_survey_weight_is_a_bad_one(string server) =>
        Assert.Equal(-1, SumOfSurveyWeights(server, "age"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void An_analyst_gets_what_DuckDb_gives(string server)
    {
        static List<object[]> Results(TableSource source)
        {
            using var session = Publish(source, person: "customer");
            const string Call = "FROM group_rates('t', 'g', 'o', NULL, 1e200, favorable := 1";
            return
            [
                .. session.Connection.Rows($"{Call}, per := 'region', filter := {{age: [30, 40]}}) ORDER BY ALL"),
                .. session.Connection.Rows($"{Call}, labels := {{g: ['f', 'm']}}, filter := {{age: 99}}) ORDER BY ALL"),
            ];
        }

        var expected = Results(TableSource.DuckDb(loans.Connection, "loans"));
        Assert.NotEmpty(expected);
        Assert.Equal(expected, Results(LoanTable.On(server)));
    }

    [SkippableFact]
    public void A_profile_cannot_hide_a_lost_shard_from_the_count_of_people()
    {
        using var connection = Connection<ClickHouseConnection>(Url("clickhouse"));
        connection.CustomSettings["skip_unavailable_shards"] = 1;
        var plan = new MeasureOptions { Person = "n" }.PlanFor(["Sex ~ score"]);
        Assert.Throws<SourceUnavailableException>(
            () => Count(ServerTable.On(connection, "half_missing"), plan));
    }

    private static MeasureOptions Where(string column, ValueMatch match) =>
        new() { Filter = new Dictionary<string, ValueMatch> { [column] = match } };

    private static string Shares(string cell, string filter = "true") => $"""
        WITH kept AS (SELECT *, coalesce(customer, -1 - loan) AS person FROM loans WHERE {filter})
        SELECT {cell}, {Units} * count(*) // any_value(all_rows) AS units
        FROM kept JOIN (SELECT person, count(*) AS all_rows FROM kept GROUP BY person) USING (person)
        GROUP BY person, {cell}
        """;

    private static IReadOnlyList<CellList> Count(TableSource source, CountPlan plan) =>
        source.Count(plan, source.Describe(default), default);

    private static long SumOfSurveyWeights(string server, string column)
    {
        TableSource source = LoanTable.On(server);
        var schema = source.Describe(default);
        return source.SumWeights(schema[column], new(column) { MaxWeight = 2.5 }, default);
    }

    private static string[] Cells(TableSource source, MeasureOptions options)
    {
        var tally = Count(source, options.PlanFor(["g ~ o"]) with { NeedsLabels = true })[0];
        return Lines(tally.Spellings.Zip(tally.Cells, object[] (labels, cell) => [.. labels, cell.Count]));
    }

    private static string[] Lines(IEnumerable<object[]> rows) =>
        [.. rows.Select(row => string.Join('|', row.Select(value => value ?? "NULL"))).Order(StringComparer.Ordinal)];

    private string[] Plain(string sql) => Lines(loans.Connection.Rows(sql));

    public sealed class Loans : IDisposable
    {
        public DuckDBConnection Connection { get; } = Db.Open(LoanTable.DuckDbRows);

        public void Dispose() => Connection.Dispose();
    }
}
