using System.Diagnostics;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class BudgetTests : IDisposable
{
    private const string Spend = "FROM tvd_unfairness('adult', 'sex', 'income', NULL, 0.1)";

    private readonly TempFolder _folder = new();

    private string Ledger => _folder["ledger"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_missing_ledger_is_not_created_without_a_cap() =>
        Run("query", Spend, "--ledger", Ledger).Refused(2, "does not exist");

    [Fact]
    public void A_query_cannot_raise_the_cap()
    {
        SpendWholeBudget();
        var query = Run("query", Spend, "--ledger", Ledger, "--budget", "9");
        query.Refused(4, "keeps its caps", "budget exceeded");
    }

    [Fact]
    public void A_gate_on_a_spent_budget_exits_4()
    {
        SpendWholeBudget();
        string[] gate = ["gate", "adult", "--criterion", "sex ~ income", "--threshold", "1"];
        Run([.. gate, "--epsilon", "0.1", "--ledger", Ledger]).Refused(4);
    }

    [Fact]
    public void The_cap_for_a_new_ledger_does_not_change_an_old_one()
    {
        BudgetLedger.OpenOrCreate(Ledger, epsilon: 0.1);
        var status = Json("budget", "--ledger", Ledger, "--budget", "9")[0];
        Assert.Equal(0.1, status.Number("epsilon_total"));
    }

    [Fact]
    public void The_curators_own_option_raises_the_cap_and_keeps_what_was_spent()
    {
        SpendWholeBudget();
        var status = Json("budget", "--ledger", Ledger, "--set-budget", "0.3")[0];
        Assert.Equal(0.2, status.Number("epsilon_remaining"));
    }

    [Fact]
    public void The_history_shows_charges_and_changes_of_the_cap_but_no_refused_call()
    {
        SpendWholeBudget();
        Run("query", Spend, "--ledger", Ledger, "--budget", "9").Refused(4);
        Run("budget", "--ledger", Ledger, "--set-budget", "0.3").Succeeded();

        var history = Json("budget", "--ledger", Ledger, "--history");

        var functions = history.Select(row => row.Text("function"));
        Assert.Equal(["set_budget", "tvd_unfairness", "set_budget"], functions);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Eight_processes_racing_to_create_and_spend_one_ledger_never_overspend()
    {
        var scripts = Enumerable.Range(0, 8).Select(racer => Script(racer, calls: 20));
        var racers = scripts.Select(script => StartScript(script, budget: "6")).ToArray();

        var outcomes = racers.Select(racer => racer.Finish()).ToArray();

        Assert.All(outcomes, outcome => Assert.True(outcome.ExitCode is 0 or 4, outcome.Errors));
        Assert.Equal(60, ValuesWritten());
        Assert.Equal(60, ChargesRecorded());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_process_killed_in_mid_run_leaves_a_charge_for_every_value_it_wrote()
    {
        for (int run = 0; run < 3; run++)
        {
            int killAfter = ValuesWritten() + 5 + run;
            using var process = StartScript(Script(run, calls: 2000), budget: "1000");
            Child.WaitUntil(() => ValuesWritten() > killAfter);
            process.Kill();
            process.WaitForExit();

            // Each kill may fall between a charge and its value.
            int values = ValuesWritten();
            int kills = run + 1;
            Assert.InRange(ChargesRecorded(), values, values + kills);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("garbage", "is corrupt")]
    [InlineData("emptied", "is corrupt")]
    [InlineData("truncated", "is corrupt")]
    [InlineData("newer", "newer format version 9")]
    [InlineData("read-only", "cannot be written")]
    [InlineData("no journal", "cannot be opened or written")]
    public void An_unusable_ledger_releases_nothing_and_is_left_as_it_was(string damage, string cause)
    {
        string[] query = ["query", Spend, "--ledger", Ledger, "--budget", "5"];
        Run(query).Succeeded();
        DamageLedger(damage);
        byte[] damaged = File.ReadAllBytes(Ledger);

        Start(query).Finish().Refused(2, cause);

        Assert.Equal(damaged, File.ReadAllBytes(Ledger));
        new FileInfo(Ledger).IsReadOnly = false;
    }

    private void SpendWholeBudget() =>
        Run("query", Spend, "--ledger", Ledger, "--budget", "0.1").Succeeded();

    private void DamageLedger(string damage)
    {
        const int LowByteOfUserVersion = 63;
        byte[] bytes = File.ReadAllBytes(Ledger);
        switch (damage)
        {
            case "garbage":
                Array.Reverse(bytes);
                File.WriteAllBytes(Ledger, bytes);
                break;
            case "emptied":
                File.WriteAllBytes(Ledger, []);
                break;
            case "truncated":
                File.WriteAllBytes(Ledger, bytes[..5000]);
                break;
            case "newer":
                bytes[LowByteOfUserVersion] = 9;
                File.WriteAllBytes(Ledger, bytes);
                break;
            case "read-only":
                new FileInfo(Ledger).IsReadOnly = true;
                break;
            case "no journal":
                Directory.CreateDirectory($"{Ledger}-journal");
                break;
        }
    }

    /// <summary>A file of calls that each write their value to a file of its own.</summary>
    private string Script(int run, int calls)
    {
        string Statement(int call)
        {
            string target = _folder[$"{run}-{call}.value"];
            return $"COPY ({Spend}) TO '{target}' (FORMAT csv, HEADER false);\n";
        }

        var statements = Enumerable.Range(0, calls).Select(Statement);
        return _folder.Write($"{run}.sql", string.Concat(statements));
    }

    private Process StartScript(string script, string budget)
    {
        string[] query = ["query", "--file", script, "--ledger", Ledger, "--budget", budget];
        return Start(query, ("TMPDIR", _folder.Root));
    }

    private int ChargesRecorded() => BudgetLedger.Open(Ledger).Charges().Count;

    private int ValuesWritten()
    {
        var files = new DirectoryInfo(_folder.Root).GetFiles("*.value");
        return files.Count(file => file.Length > 0);
    }
}
