using System.Data;
using DpUnfairnessSql.InMemory;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class InMemoryTests
{
    private const double Exact = double.PositiveInfinity;
    private const string Hiring = "Sex ~ Hired";

    private static readonly Applicant[] Applicants =
        [.. Enumerable.Range(0, 600).Select(i => new Applicant(i % 2 == 0 ? "F" : "M", i % 6 is 0 or 1 or 3, i / 300))];

    private readonly UnfairnessOptions _budgeted = new() { Ledger = BudgetLedger.InMemory(10) };

    private interface IHasSex
    {
        string Sex { get; }
    }

    private interface IApplicant : IHasSex
    {
        bool Hired { get; }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Every_method_answers_as_on_a_connection()
    {
        using DuckDBConnection db = Db.Open("""
            CREATE TABLE t AS
                SELECT if(i % 2 = 0, 'F', 'M') AS Sex, i % 6 IN (0, 1, 3) AS Hired, i // 300 AS Site
                FROM range(600) rows(i)
            """);
        var rows = InMemoryUnfairness.Of(Applicants);
        var rates = new MeasureOptions { Favorable = true };
        var per = new MeasureOptions { Per = ["Site"] };

        Assert.Equal(db.TvdUnfairness("t", Hiring, Exact), rows.TvdUnfairness(Hiring, Exact));
        Assert.Equal(db.RepairUnfairness("t", Hiring, Exact), rows.RepairUnfairness(Hiring, Exact));
        Assert.Equal(db.TopKContribution("t", Hiring, Exact), rows.TopKContribution(Hiring, Exact));
        Assert.Equal(db.MiUnfairness("t", Hiring, Exact), rows.MiUnfairness(Hiring, Exact));
        Assert.Equal(db.TotalUnfairness("t", [Hiring], Exact), rows.TotalUnfairness([Hiring], Exact));
        Assert.Equal(db.UnfairnessAudit("t", [Hiring], Exact), rows.UnfairnessAudit([Hiring], Exact));
        Assert.Equal(db.FairnessGate("t", Hiring, Exact, 0.01), rows.FairnessGate(Hiring, Exact, 0.01));
        Assert.Equal(db.AssertFair("t", Hiring, Exact, 1), rows.AssertFair(Hiring, Exact, 1));
        Assert.Equal(db.UnfairnessCells("t", Hiring, Exact), rows.UnfairnessCells(Hiring, Exact));
        Assert.Equal(db.Reweighing("t", Hiring, Exact), rows.Reweighing(Hiring, Exact));
        Assert.Equal(db.GroupRates("t", Hiring, Exact, rates), rows.GroupRates(Hiring, Exact, rates));
        Assert.Equal(
            db.TotalUnfairnessPerSegment("t", [Hiring], Exact, per),
            rows.TotalUnfairnessPerSegment([Hiring], Exact, per));
        Assert.Equal(
            db.FairnessGatePerSegment("t", Hiring, Exact, 0.01, per),
            rows.FairnessGatePerSegment(Hiring, Exact, 0.01, per));
        Assert.Throws<GateException>(() => rows.AssertFair(Hiring, Exact, 0.01));
        Assert.Throws<GateException>(() => rows.AssertFairPerSegment(Hiring, Exact, 0.01, per));
    }

    [Fact]
    public void Values_arrive_unchanged()
    {
        DateTime time = new DateTime(1960, 2, 29, 23, 59, 59).AddTicks(9_999_999);
        AssertLoads("a\0b'é😀", "a\0b'é😀");
        AssertLoads("", "");
        AssertLoads('x', "x");
        AssertLoads(DayOfWeek.Monday, "Monday");
        AssertLoads((DayOfWeek?)DayOfWeek.Friday, "Friday");
        AssertLoads((int?)null, null);
        AssertLoads((string)null, null);
        AssertLoads(true, "true");
        AssertLoads(long.MinValue, "-9223372036854775808");
        AssertLoads(ulong.MaxValue, "18446744073709551615");
        AssertLoads(0.1f, "0.1");
        AssertLoads(0.1 + 0.2, "0.30000000000000004");
        AssertLoads(decimal.MinValue, "-79228162514264337593543950335.000000000");
        AssertLoads(1.000000001000m, "1.000000001");
        AssertLoads(new Guid("f0112233-4455-6677-8899-aabbccddeeff"), "f0112233-4455-6677-8899-aabbccddeeff");
        AssertLoads(DateOnly.MinValue, "0001-01-01");
        AssertLoads(time, "1960-02-29 23:59:59.9999999");
        AssertLoads(new DateTimeOffset(time, TimeSpan.FromHours(-2)), "1960-03-01 01:59:59.9999999");
    }

    [Theory]
    [InlineData(1960)]
    [InlineData(2025)]
    public void Times_decimals_and_enums_can_be_binned_and_filtered(int year)
    {
        DateTime february = new(year, 2, 1);
        var items = Enumerable.Range(0, 8)
            .Select(i => new { At = february.AddTicks(-(i % 2)), Pay = i % 2 * 1.5m, Day = (DayOfWeek)(i / 6) });
        var options = new MeasureOptions
        {
            Bins = new Dictionary<string, Bins> { ["At"] = Bins.OfPeriod(DatePeriod.Month) },
            Favorable = 1.5,
            Filter = new Dictionary<string, ValueMatch> { ["Day"] = "Sunday" },
        };
        Assert.Equal(0.5, InMemoryUnfairness.Of(items).TvdUnfairness("At ~ Pay", Exact, options).Value, 12);
    }

    [Fact]
    public void Fields_and_inherited_members_are_columns()
    {
        MeasureResult expected = InMemoryUnfairness.Of(Applicants).TvdUnfairness(Hiring, Exact);
        var tuples = InMemoryUnfairness.Of(Applicants.Select(one => (one.Sex, one.Hired)));
        Assert.Equal(expected.Value, tuples.TvdUnfairness("Item1 ~ Item2", Exact).Value);
        Assert.Equal(expected, InMemoryUnfairness.Of<IApplicant>(Applicants).TvdUnfairness(Hiring, Exact));
    }

    [Fact]
    public void A_data_table_gives_its_nulls_and_enums_but_not_its_deleted_rows()
    {
        using var table = new DataTable();
        table.Columns.Add("V", typeof(DayOfWeek));
        table.Rows.Add(DayOfWeek.Monday);
        table.Rows.Add(DayOfWeek.Friday);
        table.Rows.Add(DBNull.Value);
        table.AcceptChanges();
        table.Rows[1].Delete();
        table.Columns.Add("W", typeof(int));
        Assert.Equal("Monday,NULL", Loaded(RowSet.Of(table), "string_agg(coalesce(V, 'NULL'), ',')"));
        Assert.Equal(0, InMemoryUnfairness.Of(table).TvdUnfairness("V ~ W", Exact).Value);
    }

    [Fact]
    public void Nothing_can_spill_to_disk() =>
        Assert.Equal("", Loaded(RowSet.Of([new { V = 1, W = 1 }]), "current_setting('temp_directory')"));

    [Fact]
    public void A_call_reads_each_row_once_and_is_charged()
    {
        int reads = 0;
        var counted = Applicants.Select(one => new { one.Sex, one.Hired, Unsupported = new[] { reads++ } });
        InMemoryUnfairness.Of(counted, _budgeted).UnfairnessAudit([Hiring], 3);
        Assert.Equal(Applicants.Length, reads);
        Assert.Equal(7, _budgeted.Ledger!.Status().EpsilonRemaining);
    }

    [Fact]
    public void Bad_rows_are_refused_before_any_charge()
    {
        AssertRefused([Applicants[0], null], "the item at index 1 is null");
        AssertRefused([new { Sex = "F", Hire = true }], "'Hired'");
        AssertRefused([new { Sex = "F", Hired = TimeSpan.Zero }], "column 'Hired' has the type TimeSpan");
        AssertRefused([new { Sex = "F", Hired = 1m / 3 }], "more than 9 places");
        AssertRefused([new { Sex = "F", Hired = DateTime.MinValue }], "outside the years 1678 to 2261");
        AssertRefused([new { Sex = "\ud800", Hired = true }], "not valid Unicode");
    }

    [Fact]
    public async Task Cancelling_stops_the_loading_and_charges_nothing()
    {
        using var cancellation = new CancellationTokenSource();
        int reads = 0;
        Applicant Read(Applicant applicant)
        {
            reads++;
            cancellation.Cancel();
            return applicant;
        }

        Task measuring = InMemoryUnfairness.Of(Applicants.Select(Read), _budgeted)
            .RunAsync(rows => rows.TvdUnfairness(Hiring, 1), cancellation.Token);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => measuring);
        Assert.Equal(1, reads);
        Assert.Empty(_budgeted.Ledger!.Charges());
    }

    private static void AssertLoads<T>(T value, string expected) =>
        Assert.Equal(expected, Loaded(RowSet.Of([new { V = value, W = 1 }]), "CAST(V AS VARCHAR)"));

    private static string Loaded(RowSet rows, string expression)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        new RowLoader(rows, new MeasureOptions().PlanFor(["V ~ W"])).Load(connection, CancellationToken.None);
        using var command = new DuckDBCommand($"SELECT {expression} FROM \"rows\"", connection);
        return command.ExecuteScalar() as string;
    }

    private void AssertRefused<T>(T[] items, string cause)
    {
        var rows = InMemoryUnfairness.Of(items, _budgeted);
        Assert.Contains(cause, Assert.Throws<UnfairnessException>(() => rows.TvdUnfairness(Hiring, 1)).Message);
        Assert.Empty(_budgeted.Ledger!.Charges());
    }

    private sealed record Applicant(string Sex, bool Hired, int Site) : IApplicant;
}
