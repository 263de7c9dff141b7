using Compatibility.Release1;
using DpUnfairnessSql;
using DuckDB.NET.Data;

namespace Compatibility.Release2;

/// <summary>What release a3b3136 made public for those who write a front end.</summary>
public sealed class PlumbingTests
{
    private const string Text = "sex ~ hired";

    [Fact]
    public void SqlText_quotes_and_reads()
    {
        Assert.Equal("\"a\"\"b\"", SqlText.Identifier(name: "a\"b"));
        Assert.Equal("'it''s'", SqlText.Literal(text: "it's"));
        Assert.Equal("\"a.b\"", SqlText.Table(source: SqlText.SourceOf(tableName: "a.b")));
        Assert.Equal((1.5, null), (SqlText.ParseNumber(text: "1.5"), SqlText.ParseNumber("many")));
        Assert.Equal((true, false), (SqlText.NameComparer.Equals("a", "A"), SqlText.NameComparer.Equals("é", "É")));
        Assert.Equal("Sex", SqlText.ResolveName(name: "sex", known: ["Sex"], argument: "a", kind: "b", place: "c"));
        Assert.Throws<UnfairnessException>(() => SqlText.ResolveName("age", ["Sex"], "a", "b", "c"));
    }

    [Fact]
    public void Budgeting_adds_as_a_ledger_does()
    {
        Assert.Equal(0.25, Budgeting.Share(total: 1, shares: 4));
        Assert.Equal(0.7, Budgeting.Remainder(total: 1, share: 0.1, shares: 3));
        Assert.Equal(0.3, Budgeting.Total(costs: [0.1, 0.2]));
        Assert.Throws<UnfairnessException>(() => Budgeting.CheckEpsilon(epsilon: 0));

        BudgetStatus budget = BudgetLedger.FromSettings(path: null, epsilon: 1, delta: 0).Status();
        Budgeting.RequireRoom(budget, 1);
        Assert.Throws<BudgetExceededException>(() => Budgeting.RequireRoom(budget: budget, epsilon: 1, delta: 1e-9));
        Assert.Null(BudgetLedger.FromSettings(null, null, null));
    }

    [Fact]
    public void Defaults_and_names_are_public()
    {
        Assert.Equal((0.95, 1e-9), (ArgumentDefaults.Confidence, ArgumentDefaults.Delta));
        Assert.Contains("group_rates", SqlFunctions.Names);
        Assert.Equal(["Day", "Week", "Month", "Quarter", "Year"], Enum.GetNames<DatePeriod>().Take(5));
        Assert.Equal(DatePeriod.Year, Bins.OfPeriod((DatePeriod)4).Period);
        Assert.True(Criterion.Parse(Text) == Criterion.Parse("sex~hired"));

        var ofRatio = new MeasureOptions { Measure = "impact_ratio", Favorable = "yes" };
        Assert.Equal(1e-9, GateCost.Delta(criterion: Text, epsilon: 1, threshold: 0.8, options: ofRatio));
    }

    [Fact]
    public void A_plan_names_the_columns_that_are_read()
    {
        var options = new MeasureOptions
        {
            Person = "id",
            Bins = new Dictionary<string, Bins>
            {
                ["age"] = Bins.OfWidth(10),
                ["seen"] = Bins.OfPeriod(DatePeriod.Day),
            },
        };
        CountPlan plan = options.PlanFor(criteria: ["age ~ seen"]);

        Assert.Equal((true, false), (plan.HasPrivateSize, plan.AllowsGrouping));
        Assert.Equal(
            [("age", "protected", true, false), ("seen", "outcome", false, true), ("id", "person", false, false)],
            plan.Columns.Select(column => (column.Name, column.Argument, column.MustBeNumeric, column.MustBeDates)));
    }

    [Fact]
    public void A_batch_is_charged_when_it_is_committed()
    {
        var ledger = BudgetLedger.InMemory(2);
        LedgerBatch batch = ledger.BeginBatch();
        using DuckDBConnection db = People.WithFunctions(batch.Ledger);
        db.TvdUnfairness("people", Text, 1);

        Assert.Equal((1, 0), (batch.Count, ledger.Status().EpsilonSpent));
        batch.Commit();
        Assert.Equal(1, ledger.Status().EpsilonSpent);
    }

    [Fact]
    public void Callbacks_map_sources_and_texts_and_hear_warnings()
    {
        List<string> warnings = [];
        using DuckDBConnection db = Visits.WithFunctions(new()
        {
            TableForSource = source => source == "staff" ? "people" : null,
            ValueForText = (_, _, text) => text.ToLowerInvariant(),
            OnWarning = warnings.Add,
        });

        IReadOnlyList<GroupRateResult> groups =
            db.GroupRates("staff", Text, 1000, new() { Favorable = "YES", Delta = 0.001 });
        Assert.Equal(400, groups.Sum(group => group.Favored), 1.0);
        Assert.NotEmpty(warnings);
    }

    [Fact]
    public void Plain_sql_gets_the_typed_errors()
    {
        using DuckDBConnection db = People.WithFunctions();
        const string Sql = "FROM tvd_unfairness('people', 'sex', 'hired', NULL, -1)";
        UnfairnessException error = Assert.Throws<UnfairnessException>(
            () => PlainSql.RunCancellable(connection: db, query: () => db.Rows(Sql), cancellationToken: default));
        Assert.False(error.DependsOnData);
    }

    [Fact]
    public void A_table_that_its_rows_keep_from_being_published_says_so()
    {
        using DuckDBConnection db = People.Create();
        db.Rows("UPDATE grouped SET n = -n");
        var table = new PublishedTable("staff", TableSource.DuckDb(db, "grouped")) { Weight = "n" };
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(1) };
        Assert.True(Assert.Throws<UnfairnessException>(() => new GuardedSession([table], options)).DependsOnData);
    }
}
