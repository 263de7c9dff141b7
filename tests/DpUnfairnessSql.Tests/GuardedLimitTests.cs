namespace DpUnfairnessSql.Tests;

/// <summary>What a curator's terms keep from an analyst, and what they do not cost.</summary>
public class GuardedLimitTests
{
    private const string Table = Db.People + """
        CREATE VIEW t AS SELECT *, TIMESTAMPTZ '2025-01-31 21:30:00+00' + to_days(age) AS applied FROM people
        """;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("age: {'from': 20, 'below': 40}", true)]
    [InlineData("age: {'not': {'from': 30, 'below': 40}}", true)]
    [InlineData("age: {'from': 40, 'below': 50}", false)]
    [InlineData("age: {'from': 20, 'below': 50}", false)]
    [InlineData("age: {'from': 30}", false)]
    [InlineData("age: {'from': '20', 'below': '30.0000000000000001'}", false)]
    [InlineData("age: {'not': NULL}", false)]
    [InlineData("applied: {'from': '2025-02-01', 'below': '2025-04-01'}", true)]
    [InlineData("applied: {'from': '2025-02-01', 'below': '2025-05-01'}", false)]
    [InlineData("applied: {'below': '2025-03-01'}", false)]
    public void A_filter_cannot_split_the_bins_that_labels_have_joined(string filter, bool isAllowed)
    {
        using var parties = new Parties(Table, Binned);

        var error = Record.Exception(() => parties.Analyst.Run($"FROM {Tvd($"filter := {{{filter}}}")}"));

        Assert.Equal(isAllowed, error is null);
        Assert.Equal(isAllowed ? 1 : 0, parties.Owner.PrivacyLedger().Count);
    }

    [Fact]
    public void An_analyst_cannot_move_the_curators_bins_to_another_zone()
    {
        using var parties = new Parties(Table, Binned);

        Assert.Contains(
            "time_zone: the curator", parties.Analyst.Error($"FROM {Tvd("per := 'applied', time_zone := 'UTC'")}"));
        double february =
            parties.Analyst.Number($"SELECT row_count FROM {Tvd("per := 'applied'")} WHERE segment = '2025-02-01'");

        Assert.Equal(parties.Owner.Number("SELECT count(*) FROM t WHERE age < 28"), february);
    }

    [Theory]
    [InlineData(false, 65)]
    [InlineData(true, 94)]
    public void A_filter_raises_min_people_only_if_the_tables_size_is_private(bool isPrivate, long minPeople)
    {
        using var parties = new Parties(Table, source => new("t", source) { PrivateSize = isPrivate });
        const string Call = "group_rates('t', 'sex', 'hired', NULL, 1, favorable := true, filter := {job: 1})";

        Assert.Equal(minPeople, parties.Analyst.Number($"SELECT max(min_people) FROM {Call}"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_overrun_is_kept_for_the_curator_alone(bool isBatch)
    {
        using var folder = new TempFolder();
        var ledger = BudgetLedger.OpenOrCreate(folder["ledger"], 1);
        var batch = ledger.BeginBatch();
        var budget = isBatch ? batch.Ledger.Budget : ledger.Budget;
        var charge = new Budget.Charge("f", "t", "a ~ b", ExactDecimal.Of(0.1), ExactDecimal.Zero);

        budget.Spend(charge);
        budget.Note(budget.Spend(charge), new(OverrunSeconds: 1.5));
        batch.Commit();

        using var db = Db.Open(options: new() { Ledger = ledger });
        Assert.Equal([null, 1.5], ledger.Charges().Select(entry => entry.OverrunSeconds));
        Assert.All(db.PrivacyLedger(), entry => Assert.Null(entry.OverrunSeconds));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_call_that_overruns_its_slot_is_recorded()
    {
        // The solver runs until its timeout of a second, and the slot is some milliseconds.
        var options = Db.Capped(10);
        using var owner =
            Db.Open("CREATE TABLE t AS SELECT hash(i) % 60 AS a, hash(i, 1) % 60 AS b FROM range(2000) rows(i)");
        using var session = new GuardedSession([new("t", TableSource.DuckDb(owner, "t"))], options);

        session.Connection.Error(
            "FROM repair_unfairness('t', 'a', 'b', NULL, 1, method := 'maxsat_distinct', timeout := 1)");

        Assert.NotNull(Assert.Single(options.Ledger.Charges()).OverrunSeconds);
    }

    [Theory]
    [InlineData("t", "filter := {name: 'secret-0'}")]
    [InlineData("t", "filter := {name: 'secret-18'}")]
    [InlineData("hired_one", "private_size := true")]
    [InlineData("refused_one", "private_size := true")]
    public void An_owners_error_does_not_tell_one_persons_outcome(string source, string argument)
    {
        using var db = Db.Open(Table + """
            ; CREATE VIEW hired_one AS FROM t WHERE name = 'secret-0';
            CREATE VIEW refused_one AS FROM t WHERE name = 'secret-18'
            """);

        db.Run($"FROM tvd_unfairness('{source}', 'sex', 'hired', NULL, 1, favorable := true, {argument})");

        Assert.Equal(1, db.Spent());
    }

    [Fact]
    public void An_owners_misspelling_is_found_in_the_whole_source()
    {
        using var db = Db.Open(Table);

        string error =
            db.Error("FROM group_rates('t', 'job', 'sex', NULL, 1, favorable := 'x', filter := {name: 'nobody'})");

        Assert.Contains("favorable: no row's 'sex' matches 'x'", error);
        Assert.Equal(0, db.Spent());
    }

    [Fact]
    public void A_row_that_the_filter_drops_cannot_upset_that_test()
    {
        using var folder = new TempFolder();
        string path = folder.Write("t.csv", "year,sex,score\n2023,f,n/a\n2024,f,70\n2024,m,20\n");
        using var db = Db.Open();

        const string Arguments = "favorable := {'from': 50}, filter := {year: 2024}";

        Assert.Equal(0.5, db.Value($"tvd_unfairness('{path}', 'sex', 'score', NULL, 'inf', {Arguments})"));
    }

    private static string Tvd(string arguments) =>
        $"tvd_unfairness('t', 'sex', 'hired', NULL, {Parties.Noiseless}, {arguments})";

    private static PublishedTable Binned(TableSource source) => new("t", source)
    {
        TimeZone = "Australia/Sydney",
        Bins =
            new Dictionary<string, Bins> { ["age"] = Bins.OfWidth(10), ["applied"] = Bins.OfPeriod(DatePeriod.Month) },
        Labels = new Dictionary<string, IReadOnlyList<string>>
        {
            ["age"] = ["[20, 30)", "[30, 40)"],
            ["applied"] = ["2025-02-01", "2025-03-01"],
        },
    };
}
