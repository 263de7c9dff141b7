using static DpUnfairnessSql.Extension.Tests.PublishedExtension;

namespace DpUnfairnessSql.Extension.Tests;

[Collection(nameof(PublishedExtension))]
public sealed class ExtensionBudgetTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string LedgerPath => _folder["ledger"];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void The_ledger_is_the_librarys_file_and_sql_cannot_replace_it()
    {
        using var library = Db.Open(options: new() { Ledger = BudgetLedger.OpenOrCreate(LedgerPath, 1) });
        library.Run(Spend.Replace("dp.", ""));

        var script = LoadedInHost();
        var withinCap = script.Add(Spend);
        script.Add(Load);
        var beyondCap = script.Add(Spend);
        var exact = script.Add(ExactTvd);
        var remaining = script.Add("SELECT epsilon_remaining FROM dp.privacy_budget()");
        script.Run(("DPFAIR_LEDGER", LedgerPath), ("DPFAIR_BUDGET", "100"));

        Assert.Null(withinCap.Error);
        Assert.Contains("privacy budget exceeded", beyondCap.Error);
        Assert.Contains("'inf' is refused", exact.Error);
        Assert.Equal(0.2, remaining.Number);
        Assert.Equal(0.8, library.Spent());
    }

    [SkippableFact]
    public void A_key_gives_the_result_that_the_library_stored()
    {
        const string Call = "tvd_unfairness('people', 'sex', 'hired', NULL, 0.4, once := 'k')";
        using var library = Db.Open(options: new() { Ledger = BudgetLedger.OpenOrCreate(LedgerPath, 1) });
        double first = library.Value(Call);

        var script = LoadedInHost();
        var again = script.Add($"SELECT value FROM dp.{Call} WHERE stored_at IS NOT NULL");
        script.Add(Spend);
        var stored = script.Add("SELECT CAST(count(*) AS DOUBLE) FROM dp.privacy_results()");
        script.Run(("DPFAIR_LEDGER", LedgerPath));

        Assert.Equal(first, again.Number);
        Assert.Equal(2, stored.Number);
        Assert.Equal(0.8, library.Spent());
    }

    [SkippableFact]
    public void A_new_ledger_takes_its_cap_from_the_environment()
    {
        var script = LoadedInHost();
        var spend = script.Add(Spend);
        script.Run(("DPFAIR_LEDGER", LedgerPath), ("DPFAIR_BUDGET", "2"));

        Assert.Null(spend.Error);
        Assert.Equal(1.6, BudgetLedger.Open(LedgerPath).Status().EpsilonRemaining);
    }

    [SkippableFact]
    public void A_corrupt_ledger_fails_the_load_and_leaves_no_uncapped_functions()
    {
        File.WriteAllText(LedgerPath, new string('x', 5000));
        var script = new HostScript(".open :memory:", Db.People);
        var load = script.Add(Load);
        var spend = script.Add(Spend);
        script.Run(("DPFAIR_LEDGER", LedgerPath));

        Assert.Contains("is corrupt", load.Error);
        Assert.Contains("does not exist", spend.Error);
    }

    [SkippableFact]
    public void Loading_it_over_the_library_does_not_replace_the_librarys_cap()
    {
        using var db = Db.Open(Db.People + Load, Db.Capped(0.5), AllowUnsigned);
        db.Run(Spend);
        Assert.Contains("budget exceeded", db.Error(Spend));
    }

    [SkippableFact]
    public void Registering_the_library_over_it_keeps_its_tally_and_takes_no_other_ledger()
    {
        using var db = LoadedInThisProcess();
        db.Run(Spend);

        var otherLedger = Db.Capped(9);
        Assert.Throws<UnfairnessException>(() => db.RegisterUnfairnessFunctions(otherLedger));
        db.RegisterUnfairnessFunctions();
        Assert.Equal(0.4, db.Spent());
    }
}
