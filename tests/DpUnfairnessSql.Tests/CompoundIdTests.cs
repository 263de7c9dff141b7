using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>An id of several columns.</summary>
public sealed class CompoundIdTests : IDisposable
{
    private const string ByParts = "person := ['region', 'customer']";
    private const string ByWhole = "person := 'whole'";

    // Some rows lack one part, and some both.
    private const string Table = $"""
        {Loans.Table}
        UPDATE t SET customer = NULL WHERE loan < 100;
        CREATE VIEW joined AS
        SELECT *, nullif(concat(region, '/', customer), '/') AS whole FROM t;
        """;

    private static readonly MeasureOptions Parts = new() { PersonColumns = ["region", "customer"] };

    private readonly Parties _parties =
        new(Table, source => new("t", source) { PersonColumns = ["region", "customer"] });

    private readonly DuckDBConnection _db = Db.Open(Table);

    public void Dispose()
    {
        _parties.Dispose();
        _db.Dispose();
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Loans.Functions), MemberType = typeof(Loans))]
    public void The_parts_count_as_one_id_for_the_owner_and_the_analyst(string function)
    {
        var expected = _db.Exact(function, "joined", ByWhole);
        Loans.AssertSame(expected, _db.Exact(function, "t", ByParts));
        Loans.AssertSame(expected, _parties.Analyst.Noiseless(function), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("per := 'region'")]
    [InlineData("per := 'region', labels := {region: ['east']}")]
    public void An_owner_may_segment_by_one_part_and_its_labels_join_nobody(string segments) => Loans.AssertSame(
        _db.Exact("tvd", "joined", $"{ByWhole}, {segments}"),
        _db.Exact("tvd", "t", $"{ByParts}, {segments}"));

    [Fact]
    public void An_owner_may_take_one_part_as_admissible() => Assert.Equal(
        _parties.Owner.TvdUnfairness("joined", "sex ~ approved | region", 1e16, new() { Person = "whole" }).Value,
        _parties.Owner.TvdUnfairness("t", "sex ~ approved | region", 1e16, Parts).Value,
        tolerance: 1e-9);

    [Theory]
    [InlineData("person := 'customer'", "only the curator")]
    [InlineData("person := ['region', 'customer', 'loan']", "only the curator")]
    [InlineData("per := 'region'", "published column")]
    [InlineData("filter := {customer: 1}", "published column")]
    public void An_analyst_can_neither_change_nor_read_a_part(string arguments, string cause)
    {
        Assert.Contains(cause, _parties.Analyst.Error($"FROM {Loans.Call("tvd", "t", "1", arguments)}"));
        Assert.Empty(_parties.Owner.PrivacyLedger());
    }

    [Fact]
    public void A_curator_cannot_publish_a_part()
    {
        static PublishedTable Publish(TableSource source) =>
            new("t", source) { PersonColumns = ["region", "customer"], Columns = ["sex", "customer"] };

        var error = Assert.Throws<UnfairnessException>(() => new Parties(Table, Publish));
        Assert.Contains("'customer' counts people", error.Message);
    }

    [Fact]
    public void The_two_options_cannot_go_together()
    {
        var error = Assert.Throws<UnfairnessException>(
            () => _parties.Owner.TvdUnfairness("t", "sex ~ approved", 1, Parts with { Person = "loan" }));
        Assert.Contains("not both", error.Message);
    }
}
