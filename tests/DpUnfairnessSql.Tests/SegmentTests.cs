using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class SegmentTests : IDisposable
{
    private const string Roles = "'t', 'sex', 'approved', NULL";

    // 400 people write 'east', 400 'West' and 300 'WEST'. One writes 'EAST', and comes first.
    private const string Spellings = """
        CREATE TABLE t (sex INTEGER, approved INTEGER, region VARCHAR COLLATE NOCASE);
        INSERT INTO t
        SELECT i % 2, i % 3, CASE WHEN i = 0 THEN 'EAST' WHEN i <= 400 THEN 'east' WHEN i <= 800 THEN 'West'
            ELSE 'WEST' END
        FROM range(1101) AS rows(i);
        """;

    private static readonly MeasureOptions PerRegion = new() { Per = ["region"] };

    private readonly DuckDBConnection _db = Db.Open(Loans.Table);

    public void Dispose() => _db.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Loans.Functions), MemberType = typeof(Loans))]
    public void A_segment_equals_the_plain_function_on_its_rows(string function)
    {
        foreach (string region in (string[])["'north'", "NULL"])
        {
            _db.Run($"CREATE OR REPLACE VIEW part AS FROM t WHERE region IS NOT DISTINCT FROM {region}");
            Loans.AssertSame(
                _db.Exact(function, "part"),
                _db.Exact(function, "t", "per := 'region'", $"segment IS NOT DISTINCT FROM {region}"));
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("per := 'region'", "region")]
    [InlineData("per := 'applied', bins := {applied: 'month'}", "strftime(applied, '%Y-%m-01')")]
    [InlineData("per := ['job', 'region']", "job || ', ' || coalesce(region, 'NULL')")]
    [InlineData("per := 'region', labels := {region: ['east', NULL]}", "if(region <> 'east', '(other)', region)")]
    public void Segments_have_the_names_and_sizes_of_a_group_by(string arguments, string label)
    {
        using var parties = new Parties(Loans.Table);
        var expected = _db.Rows($"SELECT {label}, count(*) FROM t GROUP BY ALL ORDER BY ALL");
        string call = $"tvd_unfairness({Roles}, {Parties.Noiseless}, {arguments})";
        string sizes = $"SELECT segment, row_count FROM {call} ORDER BY ALL";
        Assert.All(parties.Both, party => Assert.Equal(expected, party.Rows(sizes)));
    }

    [Fact]
    public void A_declared_segment_is_shown_though_empty_and_costs_no_delta()
    {
        const string Declared = "per := 'region', labels := {region: ['south', 'east']}";
        Assert.Single(_db.Rows($"FROM mi_unfairness({Roles}, 1, {Declared}) WHERE segment = 'south'"));
        Assert.Equal(0, _db.PrivacyBudget().DeltaSpent);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Loans.Functions), MemberType = typeof(Loans))]
    public void All_segments_cost_epsilon_and_delta_once(string function)
    {
        _db.Run($"FROM {Loans.Call(function, "t", "1000", "per := 'region', delta := 1e-8")}");
        var charge = Assert.Single(_db.PrivacyLedger());
        Assert.Equal((1000, 1e-8), (charge.Epsilon, charge.Delta));
    }

    [Fact]
    public void The_segment_is_the_first_column() =>
        Assert.Equal("segment", _db.Rows($"DESCRIBE FROM tvd_unfairness({Roles}, 1, per := 'region')")[0][0]);

    [Fact]
    public void Segments_of_one_person_are_not_shown() =>
        Assert.Empty(_db.Rows($"FROM tvd_unfairness({Roles}, 100, per := 'loan', delta := 1e-12)"));

    [Fact]
    public void A_rare_spelling_is_not_shown_and_common_ones_are_one_segment()
    {
        using var parties = new Parties(Spellings);
        Assert.All(parties.Both, party =>
        {
            var rows = party.TotalUnfairnessPerSegment("t", ["sex ~ approved"], 1000, PerRegion);
            Assert.Equal([("West", 700L), ("east", 400L)], rows.Select(row => (row.Segment, row.RowCount)));
        });
    }

    [Fact]
    public void The_exact_segments_follow_the_collation()
    {
        using var db = Db.Open(Spellings);
        var rows = db.TotalUnfairnessPerSegment("t", ["sex ~ approved"], double.PositiveInfinity, PerRegion);
        Assert.Equal([("West", 700L), ("east", 401L)], rows.Select(row => (row.Segment, row.RowCount)));
    }

    [Fact]
    public async Task An_assertion_returns_every_segment_when_all_pass()
    {
        var rows = await _db.AssertFairPerSegmentAsync("t", "sex ~ approved", 1000, 0.5, PerRegion);
        Assert.Equal([null, "east", "north", "west"], rows.Select(row => row.Segment));
    }

    [Fact]
    public void An_assertion_names_the_one_segment_that_fails()
    {
        _db.Run("UPDATE t SET approved = sex = 'm' WHERE region = 'west'");
        var error = Assert.Throws<GateException>(
            () => _db.AssertFairPerSegment("t", "sex ~ approved", 1000, 0.3, PerRegion));
        Assert.Contains("in segment 'west' (1 of 4 did not pass)", error.Message);
        var gates = _db.FairnessGatePerSegment("t", "sex ~ approved", 1000, 0.3, PerRegion);
        Assert.Equal(gates.Select(gate => gate.Verdict), error.Results.Select(gate => gate.Verdict));
    }

    [Fact]
    public void An_assertion_does_not_pass_when_no_segment_is_shown()
    {
        using var parties = new Parties(Loans.Table);
        string call = $"FROM assert_fair({Roles}, 1, 0.99, per := 'loan', delta := 1e-12)";
        Assert.All(parties.Both, party => Assert.Contains("verdict inconclusive", party.Error(call)));
    }

    [Fact]
    public void Typed_lists_name_their_segments()
    {
        const double Exact = double.PositiveInfinity;
        string[] regions = [null, "east", "north", "west"];
        var audit = _db.UnfairnessAudit("t", ["sex ~ approved"], Exact, PerRegion);
        var cells = _db.UnfairnessCells("t", "sex ~ approved", Exact, PerRegion);
        var rates = _db.GroupRates("t", "sex ~ approved", Exact, PerRegion with { Favorable = true });
        Assert.Equal(regions, audit.Select(row => row.Segment).Distinct());
        Assert.Equal(regions, cells.Select(row => row.Segment).Distinct());
        Assert.Equal(regions, rates.Select(row => row.Segment).Distinct());
    }

    [Fact]
    public void A_method_of_one_row_refuses_segments_free_of_charge()
    {
        Func<object>[] methods =
        [
            () => _db.TvdUnfairness("t", "sex ~ approved", 1, PerRegion),
            () => _db.RepairUnfairness("t", "sex ~ approved", 1, PerRegion),
            () => _db.TopKContribution("t", "sex ~ approved", 1, PerRegion),
            () => _db.MiUnfairness("t", "sex ~ approved", 1, PerRegion),
            () => _db.TotalUnfairness("t", ["sex ~ approved"], 1, PerRegion),
            () => _db.FairnessGate("t", "sex ~ approved", 1, 0.5, PerRegion),
            () => _db.AssertFair("t", "sex ~ approved", 1, 0.5, PerRegion),
        ];
        Assert.All(methods, method => Assert.StartsWith("per: ", Assert.Throws<UnfairnessException>(method).Message));
        Assert.Empty(_db.PrivacyLedger());
    }
}
