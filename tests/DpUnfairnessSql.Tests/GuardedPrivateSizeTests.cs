using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>What the curator says of people holds, and aiming at one of them tells an analyst nothing.</summary>
public sealed class GuardedPrivateSizeTests
{
    private const string Roles = "'t', 'sex', 'approved', NULL";
    private const string Aimed = "filter := {loan: 7, score: {'from': 50, below: 60}}";

    private static readonly Dictionary<string, Func<TableSource, PublishedTable>> Curators = new()
    {
        ["person := 'customer'"] = source => new("t", source) { Person = "customer" },
        ["weight := 'w', max_weight := 4"] = source => new("t", source) { Weight = "w", MaxWeight = 4 },
        ["private_size := true"] = source => new("t", source) { PrivateSize = true },
    };

    public static TheoryData<string> Settings => [.. Curators.Keys];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Settings))]
    public void An_analyst_gets_the_owners_figures_under_the_curators_setting(string setting)
    {
        const string Own = "filter := {score: {'from': 30}}, per := 'region'";
        using var parties = new Parties(Loans.Table, Curators[setting]);
        Assert.All((string[])["audit", "cells", "rates"], function => Loans.AssertSame(
            parties.Owner.Noiseless(function, $"{Own}, {setting}"),
            parties.Analyst.Noiseless(function, Own),
            tolerance: 1e-4));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Settings))]
    public void Nulls_do_not_drop_the_curators_setting_even_in_the_table_function(string setting)
    {
        const string Direct = """
            dpfair_guarded('{
                "function": "tvd_unfairness", "source": "t", "protected": "sex", "outcome": "approved",
                "epsilon": "0.001", "person": null, "weight": null, "max_weight": null, "private_size": null
            }')
            """;
        using var parties = new Parties(Loans.Table, Curators[setting]);
        string sizes = $"SELECT max(row_count) FROM {Direct}";
        Assert.True(Enumerable.Range(0, 30).Select(_ => parties.Analyst.Number(sizes)).Distinct().Count() > 1);
    }

    [Theory]
    [InlineData("person := 'customer'", "person", "loan", "")]
    [InlineData("person := 'customer'", "weight", "score", "")]
    [InlineData("person := 'customer'", "private_size", "false", "")]
    [InlineData("private_size := true", "private_size", "false", "")]
    [InlineData("private_size := true", "person", "loan", "")]
    [InlineData("weight := 'w', max_weight := 4", "person", "loan", "")]
    [InlineData("weight := 'w', max_weight := 4", "weight", "score", "")]
    [InlineData("weight := 'w', max_weight := 4", "max_weight", "400", "w")]
    public void The_curators_setting_cannot_be_replaced(string setting, string argument, string value, string weight)
    {
        using var parties = new Parties(Loans.Table, Curators[setting]);
        string inSql = weight == "" ? "" : $", weight := '{weight}'";
        string inJson = weight == "" ? "" : $", \"weight\": \"{weight}\"";
        string[] calls =
        [
            $"FROM tvd_unfairness({Roles}, 1, {argument} := '{value}'{inSql})",
            $$"""
            FROM dpfair_guarded('{
                "function": "tvd_unfairness", "source": "t", "protected": "sex", "outcome": "approved",
                "epsilon": "1", "{{argument}}": "{{value}}"{{inJson}}
            }')
            """,
        ];
        Assert.All(calls, call => Assert.Matches($"{argument}: .*curator", parties.Analyst.Error(call)));
        Assert.Empty(parties.Owner.PrivacyLedger());
    }

    [Fact]
    public void The_id_is_not_listed()
    {
        using var parties = new Parties(Loans.Table, Curators["person := 'customer'"]);
        string[] listed = [.. parties.Analyst.PublishedTables().Select(column => column.ColumnName)];
        Assert.Equal(["loan", "sex", "approved", "job", "region", "score", "applied", "w"], listed);
    }

    [Fact]
    public void A_curator_cannot_publish_the_id()
    {
        using var db = Db.Open(Loans.Table);
        var table = new PublishedTable("t", TableSource.DuckDb(db, "t")) { Person = "loan", Columns = ["LOAN"] };
        var error = Assert.Throws<UnfairnessException>(() => new GuardedSession([table], Db.Capped(1)));
        Assert.StartsWith("person: ", error.Message);
    }

    [Theory]
    [InlineData($"{Roles}, 1, filter := {{customer: 1}}", "filter")]
    [InlineData($"{Roles}, 1, per := 'CUSTOMER'", "per")]
    [InlineData("'t', 'customer', 'approved', NULL, 1", "protected")]
    [InlineData("'t', 'sex', 'approved', 'customer', 1", "admissible")]
    public void The_id_cannot_be_used(string arguments, string blamed)
    {
        using var parties = new Parties(Loans.Table, Curators["person := 'customer'"]);
        Assert.Matches($"{blamed}: .*published column", parties.Analyst.Error($"FROM tvd_unfairness({arguments})"));
        Assert.Empty(parties.Owner.PrivacyLedger());
    }

    [Theory]
    [InlineData("filter := {score: 59}", "filter")]
    [InlineData("filter := {score: {'from': 50, below: 60}}", "filter")]
    [InlineData("per := 'score', bins := {score: 1}", "bins")]
    public void The_curators_bins_cannot_be_split(string arguments, string blamed)
    {
        using var parties = WithBinnedScores();
        string error = parties.Analyst.Error($"FROM tvd_unfairness({Roles}, 1, {arguments})");
        Assert.Contains($"{blamed}: the curator has set the bins of 'score'", error);
    }

    [Fact]
    public void A_filter_and_segments_follow_the_curators_bins()
    {
        const string Own = "filter := {score: {'from': 25}}, per := 'score'";
        using var parties = WithBinnedScores();
        Loans.AssertSame(
            parties.Owner.Noiseless("tvd", $"{Own}, bins := {{score: 25}}"), parties.Analyst.Noiseless("tvd", Own));
    }

    [Theory]
    [InlineData(Aimed, "filter")]
    [InlineData("per := 'region'", "per")]
    public void Maxsat_is_refused_from_the_arguments_alone(string arguments, string own)
    {
        using var parties = new Parties(Loans.Table);
        string call = Loans.Call("repair", "t", "1", $"method := 'maxsat', {arguments}");
        Assert.Contains($"MaxSAT cannot go with your own {own}", parties.Analyst.Error($"FROM {call}"));
        Assert.Empty(parties.Owner.PrivacyLedger());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(null, 1000)]
    [InlineData(null, 1)]
    [InlineData("person := 'customer'", 1000)]
    [InlineData("weight := 'w', max_weight := 4", 1000)]
    public void Nothing_but_noisy_figures_differs_by_whether_one_person_matches_or_exists(string setting, int maxCells)
    {
        // Loan 7 has the score 59.
        string[] changes = ["", "UPDATE t SET score = 1 WHERE loan = 7", "DELETE FROM t WHERE loan = 7"];
        string[][] seen = [.. changes.Select(change => SeenByAnalyst(change, setting, maxCells))];
        Assert.Contains("1 rows", seen[0]);
        Assert.Equal(seen[0], seen[1]);
        Assert.Equal(seen[0], seen[2]);
    }

    [Fact]
    public void Rows_that_the_filter_refuses_do_not_count_towards_the_cell_limit()
    {
        using var parties = new Parties(Loans.Table, maxCells: 4);
        string call = $"mi_unfairness('t', 'loan', 'approved', NULL, {Parties.Noiseless}, {Aimed})";
        Assert.Equal(1, parties.Analyst.Number($"SELECT row_count FROM {call}"));
    }

    [Fact]
    public void The_engine_sends_as_many_cells_whoever_passes_the_filter()
    {
        using var db = Db.Open(Loans.Table);
        var table = new Guarded.Publication(new("t", TableSource.DuckDb(db, "t")));
        Assert.All((long[])[7, -1], loan =>
        {
            var options = new MeasureOptions { Filter = new Dictionary<string, ValueMatch> { ["loan"] = loan } };
            var plan = options.PlanFor(["sex ~ approved"]) with { IsForAnalyst = true };
            Assert.Equal(4, table.Count(plan, CancellationToken.None)[0].Cells.Count);
        });
    }

    private static Parties WithBinnedScores() => new(Loans.Table, source => new("t", source)
    {
        Bins = new Dictionary<string, Bins> { ["score"] = Bins.OfWidth(25) },
    });

    private static string[] SeenByAnalyst(string change, string setting, int maxCells)
    {
        const string Sure = "confidence := 0.999999999";
        using var parties = new Parties(Loans.Table + change, setting is null ? null : Curators[setting], maxCells);
        string[] calls =
        [
            Loans.Call("tvd", "t", "1", Aimed),
            Loans.Call("audit", "t", "1", Aimed),
            Loans.Call("cells", "t", "1", Aimed),
            Loans.Call("rates", "t", "1", Aimed),
            Loans.Call("ratio", "t", "1", $"{Aimed}, {Sure}"),
            Loans.Call("mi", "t", "1", $"{Aimed}, per := 'score'"),
            Loans.Call("mi", "t", "1", "per := 'loan'"),
            Loans.Call("mi", "t", "1", "filter := {loan: 7, applied: 'never'}"),
            Loans.Call("assert", "t", "1", $"{Aimed}, per := 'region'"),
        ];
        string[] answers = [.. calls.Select(call => Answer(parties.Analyst, call))];
        var charges = parties.Analyst.PrivacyLedger();
        return [.. answers, .. charges.Select(each => $"{each.Function} {each.Epsilon} {each.Delta} {each.Refusal}")];
    }

    private static string Answer(DuckDBConnection analyst, string call)
    {
        try
        {
            return $"{analyst.Rows($"FROM {call}").Count} rows";
        }
        catch (DuckDBException error)
        {
            return error.Message;
        }
    }
}
