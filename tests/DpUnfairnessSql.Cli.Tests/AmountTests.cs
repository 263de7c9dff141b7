using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class AmountTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void Dollars_in_a_file_are_amounts_for_a_gate_and_for_SQL()
    {
        string file = Payroll(row => $"\"${40 + (row % 2 * 10)},{row / 2:000}.00\"");
        var gate = Gate(file);
        Assert.Equal(10_000, Json(GateArguments(file))[0].Number("value"), tolerance: 0.2);
        Assert.DoesNotContain("not private.", gate.Errors);

        const string Sql = "FROM group_rates('t', 'sex', 'pay', NULL, 'inf', max_value := 1e5) ORDER BY protected";
        Assert.Equal(40_099.5, Json(["query", Sql, "--table", $"t={file}"])[0].Number("rate"), tolerance: 0.2);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("250000", "hides any gap at the top")]
    [InlineData("-1", "are negative, and count as 0")]
    [InlineData("", "in no group's mean")]
    public void The_owner_hears_when_many_amounts_do_not_count_as_they_are(string odd, string warning)
    {
        Assert.Contains(warning, Gate(Payroll(row => row < 40 ? odd : "50000")).Errors);
        Assert.DoesNotContain(warning, Gate(Payroll(row => row < 4 ? odd : "50000")).Errors);
    }

    private static string[] GateArguments(string file) =>
    [
        "gate", file, "--criterion", "sex ~ pay", "--measure", "parity_gap", "--threshold", "20000",
        "--max-value", "100000", "--epsilon", "inf",
    ];

    private static Outcome Gate(string file) => Run(GateArguments(file));

    private string Payroll(Func<int, string> pay) => _folder.Write(
        "pay.csv",
        "sex,pay\n" + string.Concat(Enumerable.Range(0, 400).Select(row => $"{"fm"[row % 2]},{pay(row)}\n")));
}
