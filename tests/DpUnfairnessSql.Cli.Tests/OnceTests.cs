using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class OnceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public OnceTests()
    {
        foreach (string site in new[] { "a", "b" })
        {
            Directory.CreateDirectory(_folder[site]);
            var rows = Enumerable.Range(0, 1000).Select(i => i % 2 == 0 ? $"<B>F,{i % 10 == 0}" : $"m,{i % 5 > 0}");
            _folder.Write($"{site}/people.csv", string.Join('\n', rows.Prepend("sex,hired")));
        }
    }

    private BudgetLedger Ledger => BudgetLedger.Open(_folder["ledger"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_gate_that_is_run_again_fails_again_and_says_that_it_is_stored()
    {
        Outcome first = Run(Gate("a"));
        Outcome again = Run(Gate("a"));

        Assert.Equal((1, 1), (first.ExitCode, again.ExitCode));
        Assert.DoesNotContain("stored at", first.Output);
        Assert.StartsWith($"{first.Output.Split('\n')[0].TrimEnd()} This is the result stored at", again.Output);
        Assert.Single(Ledger.Charges());
    }

    [Fact]
    public void A_file_of_the_same_name_in_another_folder_is_another_source()
    {
        Run(Gate("a"));
        Run(Gate("b"));
        Assert.Equal(2, Ledger.Charges().Count);
    }

    [Fact]
    public void A_policy_is_run_again_for_nothing_on_a_spent_budget()
    {
        string policy = WritePolicy();
        Assert.Equal(1, Run("check", policy, "--once", "k").ExitCode);
        Outcome again = Run("check", policy, "--once", "k", "--format", "markdown");

        Assert.Equal(1, again.ExitCode);
        Assert.Contains("The run spent epsilon 0 ", again.Output);
        Assert.Contains("stored at", again.Output);
        Assert.Matches("`[^`\n]*<B>F[^`\n]*`", again.Output.Split('\n').First(line => line.Contains("<B>")));
        Assert.Equal(["a", "b"], Ledger.Results().Select(result => result.Name));
        Run("check", policy, "--once", "other").Refused(4, "Nothing was charged");
    }

    [Theory]
    [InlineData("")]
    [InlineData(" ")]
    public void A_policy_refuses_the_blank_key_of_an_unset_variable(string key)
    {
        Run("check", WritePolicy(), "--once", key).Refused(2, "once: the key is blank");
        Assert.Empty(Ledger.Charges());
    }

    [Fact]
    public void A_policy_can_give_its_own_key()
    {
        string policy = WritePolicy("once: 2026-Q4");
        Run("check", policy);
        Assert.Contains("stored_at", Run("check", policy, "--format", "csv").Output);
        Assert.Equal(["2026-Q4", "2026-Q4"], Ledger.Results().Select(result => result.Key));
    }

    [Fact]
    public void An_audit_refuses_a_key() =>
        Run("audit", "adult", "--criterion", "sex ~ income", "--epsilon", "1", "--once", "k")
            .Refused(2, "--once", "cannot be rebuilt");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Racing_processes_with_one_key_pay_once(bool isPolicy, int charges)
    {
        string[] command = isPolicy ? ["check", WritePolicy(), "--once", "k"] : Gate("a");
        var racers = Enumerable.Range(0, 4).Select(_ => Start(command)).ToArray();

        Outcome[] outcomes = [.. racers.Select(racer => racer.Finish())];

        Assert.All(outcomes, outcome => Assert.True(outcome.ExitCode == 1, outcome.Errors));
        Assert.Equal(3, outcomes.Count(outcome => outcome.Output.Contains("UTC")));
        Assert.Equal(charges, Ledger.Charges().Count);
    }

    private string[] Gate(string site) =>
    [
        "gate", _folder[$"{site}/people.csv"], "--rule", "four_fifths", "--criterion", "sex ~ hired",
        "--favorable", "true", "--epsilon", "1", "--ledger", _folder["ledger"], "--budget", "2", "--once", "k",
    ];

    private string WritePolicy(string more = "") => _folder.Write("policy.yml", $$"""
        ledger: ledger
        budget: 2
        epsilon: 2
        rule: four_fifths
        criterion: sex ~ hired
        favorable: true
        {{more}}
        checks:
          - {name: a, source: a/people.csv}
          - {name: b, source: b/people.csv}
        """);
}
