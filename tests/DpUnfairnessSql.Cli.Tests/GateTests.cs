using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class GateTests
{
    private const string AlmostCertain = "0.999999999999";
    private const string TrueValue = "0.0148659653929";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("0.02", 0, "pass")]
    [InlineData("0.01", 1, "fail")]
    [InlineData(TrueValue, 3, "inconclusive")]
    public void A_gate_gives_its_verdict_in_its_exit_code(string threshold, int code, string verdict)
    {
        var gate = Run(
            "gate", "adult", "--criterion", "sex ~ income", "--epsilon", "1",
            "--threshold", threshold, "--confidence", AlmostCertain);
        Assert.Equal(code, gate.ExitCode);
        Assert.Contains($" {verdict} ", gate.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("0.02", 0)]
    [InlineData("0.01", 1)]
    [InlineData(TrueValue, 3)]
    public void An_assertion_in_a_query_gives_the_same_exit_code(string threshold, int code)
    {
        string sql = $"""
            FROM assert_fair(
                'adult', 'sex', 'income', NULL, 1, {threshold}, confidence := {AlmostCertain})
            """;
        Assert.Equal(code, Run("query", sql).ExitCode);
    }
}
