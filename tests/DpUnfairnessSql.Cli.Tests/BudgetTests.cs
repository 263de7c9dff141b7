using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class BudgetTests : IDisposable
{
    private const string Spend = "FROM tvd_unfairness('adult', 'sex', 'income', NULL, 0.1)";

    private readonly TempFolder _folder = new();

    private string Ledger => _folder["ledger"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0.02", 0, "pass")]
    [InlineData("0.01", 1, "fail")]
    [InlineData("0.0148659653929", 3, "inconclusive")]
    public void A_gate_gives_its_verdict_in_its_exit_code(string threshold, int exitCode, string verdict)
    {
        var gate = Run("gate", "adult", "--criterion", "sex ~ income", "--epsilon", "1", "--threshold", threshold, "--confidence", "0.999999999999");
        Assert.Equal(exitCode, gate.ExitCode);
        Assert.Contains($" {verdict} ", gate.Output);
        Assert.Equal(exitCode, Run("query", $"FROM assert_fair('adult', 'sex', 'income', NULL, 1, {threshold}, confidence := 0.999999999999)").ExitCode);
    }

    [Fact]
    public void Only_the_curators_own_option_raises_a_cap_and_the_history_shows_it()
    {
        Run("query", Spend, "--ledger", Ledger).Refused(2, "does not exist");
        Run("query", Spend, "--ledger", Ledger, "--budget", "0.1").Succeeded();
        Run("query", Spend, "--ledger", Ledger, "--budget", "9").Refused(4, "keeps its caps", "budget exceeded");
        Run("gate", "adult", "--criterion", "sex ~ income", "--epsilon", "0.1", "--threshold", "1", "--ledger", Ledger).Refused(4);
        Assert.Equal(0.1, Json("budget", "--ledger", Ledger, "--budget", "9")[0].Number("epsilon_total"));
        Assert.Equal(0.2, Json("budget", "--ledger", Ledger, "--set-budget", "0.3")[0].Number("epsilon_remaining"));
        Assert.Equal(["set_budget", "tvd_unfairness", "set_budget"], Json("budget", "--ledger", Ledger, "--history").Select(row => row.GetProperty("function").GetString()));
    }

    [Fact]
    public void Eight_processes_racing_to_create_and_spend_one_ledger_never_overspend()
    {
        var racers = Enumerable.Range(0, 8).Select(racer => Start(["query", "--file", Script(racer, 20), "--ledger", Ledger, "--budget", "6"])).ToArray();
        Assert.All(racers.Select(racer => racer.Finish()).ToArray(), outcome => Assert.True(outcome.ExitCode is 0 or 4, outcome.Errors));
        Assert.Equal(60, ValuesWritten());
        Assert.Equal(60, BudgetLedger.Open(Ledger).Charges().Count);
    }

    [Fact]
    public void A_process_killed_in_mid_run_leaves_a_charge_for_every_value_it_wrote()
    {
        for (int run = 0; run < 3; run++)
        {
            int before = ValuesWritten();
            using var process = Start(["query", "--file", Script(run, 2000), "--ledger", Ledger, "--budget", "1000"], ("TMPDIR", _folder.Root));
            Child.WaitUntil(() => ValuesWritten() > before + 5 + run);
            process.Kill();
            process.WaitForExit();
            Assert.InRange(BudgetLedger.Open(Ledger).Charges().Count, ValuesWritten(), ValuesWritten() + run + 1);
        }
    }

    [Theory]
    [InlineData("garbage", "is corrupt")]
    [InlineData("emptied", "is corrupt")]
    [InlineData("truncated", "is corrupt")]
    [InlineData("newer", "newer format version 9")]
    [InlineData("read-only", "cannot be written")]
    [InlineData("no journal", "cannot be opened or written")]
    public void An_unusable_ledger_releases_nothing_says_why_and_is_left_as_it_was(string damage, string cause)
    {
        Run("query", Spend, "--ledger", Ledger, "--budget", "5").Succeeded();
        byte[] bytes = File.ReadAllBytes(Ledger);
        const int LowByteOfUserVersion = 63;
        bytes[LowByteOfUserVersion] = damage == "newer" ? (byte)9 : bytes[LowByteOfUserVersion];
        bytes = damage switch { "garbage" => [.. bytes.Reverse()], "emptied" => [], "truncated" => bytes[..5000], _ => bytes };
        File.WriteAllBytes(Ledger, bytes);
        new FileInfo(Ledger).IsReadOnly = damage == "read-only";
        if (damage == "no journal")
        {
            Directory.CreateDirectory($"{Ledger}-journal");
        }

        Start(["query", Spend, "--ledger", Ledger, "--budget", "5"]).Finish().Refused(2, cause);
        Assert.Equal(bytes, File.ReadAllBytes(Ledger));
        new FileInfo(Ledger).IsReadOnly = false;
    }

    private string Script(int run, int calls) =>
        _folder.Write($"{run}.sql", string.Concat(Enumerable.Range(0, calls).Select(call => $"COPY ({Spend}) TO '{_folder[$"{run}-{call}.value"]}' (FORMAT csv, HEADER false);\n")));

    private int ValuesWritten() => Directory.GetFiles(_folder.Root, "*.value").Count(path => new FileInfo(path).Length > 0);
}
