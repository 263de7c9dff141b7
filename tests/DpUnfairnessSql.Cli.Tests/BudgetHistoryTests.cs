using Dapper;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class BudgetHistoryTests : IDisposable
{
    private const string Steering = "a\e[2J\r\n\u009b31m\ab";

    private readonly TempFolder _folder = new();

    public BudgetHistoryTests() => BudgetLedger.OpenOrCreate(Ledger, 1);

    private string Ledger => _folder["ledger"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, "1 call was refused because of the data. Add --history")]
    [InlineData(3, "3 calls were refused because of the data. Add --history")]
    public void The_status_counts_the_refusals_on_standard_error(int refusals, string message)
    {
        AddCall("{}", refusal: null);
        string before = Run("budget", "--ledger", Ledger).Output;
        for (int call = 0; call < refusals; call++)
        {
            AddCall("{}", "too many cells");
        }

        var status = Run("budget", "--ledger", Ledger).Succeeded();

        Assert.StartsWith(message, status.Errors);
        Assert.Equal(before, status.Output);
    }

    [Fact]
    public void The_status_says_nothing_when_no_call_was_refused()
    {
        AddCall("{}", refusal: null);
        Assert.Empty(Run("budget", "--ledger", Ledger).Succeeded().Errors);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("csv")]
    [InlineData("json")]
    public void Stored_text_cannot_steer_a_terminal(string format)
    {
        AddCall(Steering, Steering);

        string history = History(format);

        Assert.Contains(@"a\u001b[2J\r\n", history, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain(history, letter => char.IsControl(letter) && letter != '\n');
    }

    [Fact]
    public void Json_gives_the_exact_text()
    {
        AddCall("""{"bins":[1]}""", Steering);
        var call = Json("budget", "--ledger", Ledger, "--history")[^1];
        Assert.Equal(("""{"bins":[1]}""", Steering), (call.Text("arguments"), call.Text("refusal")));
    }

    [Theory]
    [InlineData("52000,")]
    [InlineData("x😀")]
    public void The_table_wraps_long_arguments_and_loses_none_of_them(string piece)
    {
        string arguments = string.Concat(Enumerable.Repeat(piece, 200));
        AddCall(arguments, "why");

        string[] lines = History("table").TrimEnd().Split('\n');

        int start = lines[0].IndexOf("arguments", StringComparison.Ordinal);
        string[] pieces = [.. lines[3..].Select(line => line[start..].Split(' ')[0])];
        Assert.Equal(arguments, string.Concat(pieces));
        Assert.All(pieces, text => Assert.InRange(text.Length, 1, 80));
        Assert.DoesNotContain(pieces, text => char.IsLowSurrogate(text[0]));
        Assert.EndsWith("  why", lines[3]);
    }

    private string History(string format) =>
        Run("budget", "--ledger", Ledger, "--history", "--format", format).Succeeded().Output;

    private void AddCall(string arguments, string refusal)
    {
        const string Sql = """
            INSERT INTO charges VALUES (
                NULL, '2999-01-01T00:00:00Z', 'tvd_unfairness', 'people', 'sex ~ hired',
                '0', '0', @arguments, @refusal, NULL)
            """;
        using var sqlite = Sqlite.Open(Ledger);
        sqlite.Execute(Sql, new { arguments, refusal });
    }
}
