using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>No session here is in UTC, and neither is ClickHouse's column.</summary>
public class TimeZoneTests
{
    private const string Sydney = "Australia/Sydney";

    [SkippableTheory]
    [InlineData("2024-03-31 23:30:00", "UTC", "2024-03-31")]
    [InlineData("2024-03-31 13:00:00", Sydney, "2024-04-01")]
    [InlineData("2024-06-30 13:59:59", Sydney, "2024-06-30")]
    [InlineData("2024-01-01 07:59:59", "America/Los_Angeles", "2023-12-31")]
    [InlineData("2024-01-01 18:15:00", "Asia/Kathmandu", "2024-01-02")]
    [InlineData("2024-06-30 22:30:00", "CET", "2024-07-01")]
    [InlineData("1970-01-01 00:00:00", "America/Los_Angeles", "1969-12-31")]
    [InlineData("2106-02-07 06:00:00", "America/Los_Angeles", "2106-02-06")]
    public void An_instant_falls_on_its_day_in_the_zone(string utc, string zone, string day)
    {
        foreach (string server in RecodingTests.Servers)
        {
            using var session = WithInstant(server, utc);
            Assert.Equal((server, day), (server, Label(session, zone, DatePeriod.Day)));
            Assert.Equal((server, $"{day[..8]}01"), (server, Label(session, zone, DatePeriod.Month)));
        }
    }

    [SkippableTheory]
    [InlineData("postgresql", "2024-03-31 23:30:00+00")]
    [InlineData("clickhouse", "2024-03-31 23:30:00")]
    [InlineData("clickhouse-current", "2024-03-31 23:30:00")]
    public void An_instants_label_is_in_utc(string server, string label)
    {
        using var session = WithInstant(server, "2024-03-31 23:30:00");
        Assert.Equal(label, Label(session, Sydney));
    }

    [SkippableTheory]
    [InlineData("UTC", "2024-03-31 23:30:00", true)]
    [InlineData(Sydney, "2024-03-31 23:30:00", false)]
    [InlineData(Sydney, "2024-04-01 10:30:00", true)]
    [InlineData(Sydney, "2024-04-01 01:30:00+02", true)]
    public void A_time_without_an_offset_is_read_in_the_zone(string zone, string text, bool matches)
    {
        foreach (string server in RecodingTests.Servers)
        {
            using var session = WithInstant(server, "2024-03-31 23:30:00");
            Assert.Equal((server, matches), (server, Matches(session, zone, text)));
        }
    }

    [SkippableTheory]
    [InlineData("timestamp", "2024-04-01 10:30:00", Sydney, "2024-04-01 10:30:00")]
    [InlineData("timestamp", "2024-04-01 10:30:00", Sydney, "2024-03-31 23:30:00Z")]
    [InlineData("timestamp", "2024-04-01 10:30:00", "UTC", "2024-04-01 12:30:00+02")]
    [InlineData("date", "2024-04-01", Sydney, "2024-03-31 13:00:00+00")]
    [InlineData("date", "2024-04-01", "UTC", "2024-04-01 00:00:00+02")]
    [InlineData("date", "2024-04-01", "America/Los_Angeles", "2024-04-01")]
    public void A_column_without_a_zone_holds_the_zones_clock_times(string type, string value, string zone, string text)
    {
        using var session = OnPostgreSql($"{type} '{value}'");
        Assert.True(Matches(session, zone, text));
        Assert.Equal(value, Label(session, zone));
        Assert.Equal("2024-04-01", Label(session, zone, DatePeriod.Day));
    }

    [SkippableFact]
    public void An_offset_is_not_dropped_to_fit_a_date()
    {
        using var session = OnPostgreSql("date '2024-04-01'");
        const string Call = "FROM tvd_unfairness('t', 'o', 'p', NULL, 1, favorable := '2024-04-01 01:00:00+02')";
        Assert.Contains("cannot be compared", session.Connection.Error(Call));
    }

    [SkippableTheory]
    [InlineData("294276-12-31 23:59:59+00", "9999-12-31", "294276-12-31 23:59:59+00")]
    [InlineData("0044-03-15 12:00:00.5+00 BC", "0001-01-01", "0044-03-15 12:00:00.5+00 BC")]
    [InlineData("infinity", "9999-12-31", "infinity")]
    public void No_far_instant_makes_PostgreSql_raise(string value, string day, string label)
    {
        using var session = OnPostgreSql($"timestamptz '{value}'");
        Assert.Equal(day, Label(session, Sydney, DatePeriod.Day));
        Assert.Equal(label, Label(session, Sydney));
    }

    [SkippableTheory]
    [InlineData("1950-01-01 07:59:59.999", "1949-12-31")]
    [InlineData("2250-01-01 08:00:00", "2250-01-01")]
    public void ClickHouse_bins_a_fine_instant_outside_the_years_of_DateTime(string utc, string day)
    {
        using var session = OnClickHouse("clickhouse-current", $"toNullable(toDateTime64('{utc}', 3, 'UTC'))");
        Assert.Equal(day, Label(session, "America/Los_Angeles", DatePeriod.Day));
    }

    private static string Label(GuardedSession session, string zone, DatePeriod? period = null)
    {
        var bins = period is null ? null : new Dictionary<string, Bins> { ["p"] = Bins.OfPeriod(period.Value) };
        var cells = session.Connection.UnfairnessCells("t", "p ~ o", 1e200, new() { Bins = bins, TimeZone = zone });
        return Assert.Single(cells).Protected;
    }

    private static bool Matches(GuardedSession session, string zone, string text)
    {
        var options = new MeasureOptions { Favorable = text, TimeZone = zone };
        return Assert.Single(session.Connection.GroupRates("t", "o ~ p", 1e200, options)).Rate == 1;
    }

    private static GuardedSession WithInstant(string server, string utc)
    {
        long seconds = DateTimeOffset.Parse($"{utc}Z", null).ToUnixTimeSeconds();
        return server == "postgresql"
            ? OnPostgreSql($"timestamptz '{utc}+00'")
            : OnClickHouse(server, $"toDateTime({seconds}, 'Asia/Tokyo')");
    }

    private static GuardedSession OnPostgreSql(string value)
    {
        RunInPostgreSql($"""
            DROP TABLE IF EXISTS moments;
            CREATE TABLE moments AS SELECT {value} AS p, 1 AS o FROM generate_series(1, 200)
            """);
        var connection = Connection<NpgsqlConnection>($"{PostgreSql}?table=moments");
        connection.ConnectionString += ";Options=-c TimeZone=Asia/Tokyo -c DateStyle=German";
        return Publish(ServerTable.On(connection, "moments"));
    }

    private static GuardedSession OnClickHouse(string server, string value)
    {
        string url = Url(server, "moments");
        RunInClickHouse(
            url,
            "DROP TABLE IF EXISTS moments",
            $"CREATE VIEW moments AS SELECT {value} AS p, 1 AS o FROM numbers(200)");
        return Publish(url);
    }
}
