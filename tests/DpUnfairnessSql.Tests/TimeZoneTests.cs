namespace DpUnfairnessSql.Tests;

/// <summary>Each table has 100 people at 21:30 UTC on 31 January, which is 08:30 on 1 February in Sydney.</summary>
public sealed class TimeZoneTests : IDisposable
{
    private const string Sydney = ", time_zone := 'Australia/Sydney'";

    private readonly TempFolder _folder = new();
    private readonly DuckDB.NET.Data.DuckDBConnection _db = Db.Open("""
        SET TimeZone = 'America/Los_Angeles';
        CREATE TABLE t AS
        SELECT i % 2 AS sex, i % 3 AS hired,
               TIMESTAMPTZ '2025-01-31 21:30:00+00' AS instant,
               TIMESTAMP '2025-01-31 21:30:00' AS clock,
               DATE '2025-02-01' AS day,
               TIMESTAMP_NS '2025-01-31 21:30:00' AS nanos
        FROM range(100) AS rows(i);
        """);

    public void Dispose()
    {
        _db.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("instant", "{'from': '2025-01-31 21:00'}", "", 100)]
    [InlineData("instant", "{'from': '2025-01-31 22:00'}", "", 0)]
    [InlineData("instant", "'2025-01-31 21:30:00'", "", 100)]
    [InlineData("instant", "'2025/1/31 21:30'", "", 100)]
    [InlineData("instant", "{'from': '2025-02-01'}", "", 0)]
    [InlineData("instant", "{'from': '2025-02-01'}", Sydney, 100)]
    [InlineData("instant", "{'from': '2025-02-01T00:00:00+11:00'}", "", 100)]
    [InlineData("clock", "{'from': '2025-02-01T00:00:00+11:00'}", "", 100)]
    [InlineData("clock", "{'from': '2025-02-01T00:00:00+11:00'}", Sydney, 0)]
    [InlineData("clock", "'2025-01-31T10:30:00Z'", Sydney, 100)]
    [InlineData("clock", "'2025-02-01 08:30:00 Australia/Sydney'", "", 100)]
    [InlineData("clock", "{'from': '2025-02-01 08:00+11', 'below': '2025-01-31 22:00Z'}", "", 100)]
    [InlineData("day", "'2025-02-01T00:00:00+11:00'", "", 100)]
    [InlineData("day", "'2025-01-31T13:00:00Z'", Sydney, 100)]
    [InlineData("nanos", "{'from': '2025-02-01T08:30:00.000000001+11:00'}", "", 0)]
    [InlineData("nanos", "{'from': '2025-02-01T08:30:00.000000000+11:00'}", "", 100)]
    public void A_match_ignores_the_connections_zone_and_keeps_its_offset(
        string column, string match, string zone, int people) =>
        Assert.Equal(
            people, _db.Number($"SELECT row_count FROM {Call("t", $"filter := {{{column}: {match}}}{zone}")}"));

    [Theory]
    [InlineData("instant", "", "2025-01-01")]
    [InlineData("instant", Sydney, "2025-02-01")]
    [InlineData("clock", Sydney, "2025-01-01")]
    public void Bins_follow_the_calls_zone(string column, string zone, string month) =>
        Assert.Equal(month, Segment("t", $"per := '{column}', bins := {{{column}: 'month'}}{zone}"));

    [Fact]
    public void An_instants_label_is_in_utc() =>
        Assert.Equal("2025-01-31 21:30:00+00", Segment("t", "per := 'instant'"));

    [Theory]
    [InlineData("2025-02-01T08:30:00+11:00", "", "2025-01-01")]
    [InlineData("2025-02-01T08:30:00+11:00", Sydney, "2025-02-01")]
    [InlineData("2025-01-31T21:30:00Z", Sydney, "2025-02-01")]
    [InlineData("2025-01-31 21:30:00", Sydney, "2025-01-01")]
    public void A_files_time_keeps_its_offset(string time, string zone, string month)
    {
        string path = _folder.Write("t.csv", $"sex,hired,applied\nf,1,{time}\nm,0,{time}\n");

        Assert.Equal(month, Segment(path, $"per := 'applied', bins := {{applied: 'month'}}{zone}"));
    }

    [Theory]
    [InlineData("Mars/Olympus")]
    [InlineData("localtime")]
    [InlineData("UTC-08")]
    [InlineData("../../etc/localtime")]
    [InlineData("")]
    public void An_unknown_zone_is_refused_before_any_charge(string zone)
    {
        Assert.Contains("time_zone: there is no time zone", _db.Error($"FROM {Call("t", $"time_zone := '{zone}'")}"));
        Assert.Empty(_db.PrivacyLedger());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("make_timestamp_ns(-9223372036854775806)")]
    [InlineData("[make_timestamp_ns(-9223372036854775806)]")]
    [InlineData("{'at': make_timestamp_ns(-9223372036854775806)}")]
    [InlineData("make_timestamp_ns(9223372036854775806)")]
    [InlineData("TIMESTAMPTZ '294247-01-10 04:00:54.775806+00'")]
    [InlineData("TIMESTAMPTZ 'infinity'")]
    public void A_time_at_the_end_of_its_range_raises_nothing_for_an_analyst(string time)
    {
        using var parties = new Parties($"""
            SET TimeZone = 'Pacific/Kiritimati';
            CREATE TABLE t AS
            SELECT i % 2 AS sex, i % 3 AS hired, CASE WHEN i = 0 THEN {time} END AS seen FROM range(100) AS rows(i)
            """);
        string call = $"tvd_unfairness('t', 'sex', 'hired', NULL, {Parties.Noiseless}, per := 'seen')";

        Assert.Equal(99, parties.Analyst.Number($"SELECT row_count FROM {call}"));
    }

    private static string Call(string source, string arguments) =>
        $"tvd_unfairness('{source}', 'sex', 'hired', NULL, 'inf', {arguments})";

    private object Segment(string source, string arguments) =>
        _db.One($"SELECT segment FROM {Call(source, arguments)}");
}
