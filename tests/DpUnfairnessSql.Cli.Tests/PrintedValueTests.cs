using System.Text;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Report;
using DpUnfairnessSql.Policies.Report.Charts;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class PrintedValueTests
{
    private const string Steering = "a\e[2J\u202Eb\u2067";
    private const string Escaped = @"a\u001b[2J\u202eb\u2067";
    private const string SteeringSql = $"SELECT '{Steering}' AS t";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("[1, NULL]", "[1, null]")]
    [InlineData("[1, NULL]::INT[2]", "[1, null]")]
    [InlineData("['a', NULL]", """["a", null]""")]
    [InlineData("[[true, NULL], NULL]", "[[true, null], null]")]
    [InlineData("[DATE '2020-01-02', NULL]", """["2020-01-02", null]""")]
    [InlineData("[1.5, NULL]", "[1.5, null]")]
    [InlineData("[1::HUGEINT, NULL]", "[1, null]")]
    [InlineData("[INTERVAL 1 HOUR, NULL]", """["01:00:00", null]""")]
    [InlineData("{a: NULL::INT, b: [NULL, 2]}", """{"a": null, "b": [null, 2]}""")]
    [InlineData("MAP {'a': 1, 'b': NULL}", """{"a": 1, "b": null}""")]
    [InlineData("MAP {'a': [1, NULL], 'b': NULL}", """{"a": [1, null], "b": null}""")]
    [InlineData("[{m: MAP {1: [NULL, 2]}}, NULL]", """[{"m": {"1": [null, 2]}}, null]""")]
    public void A_nested_null_is_printed(string value, string json) =>
        Assert.Equal(json, Json("query", $"SELECT {value} AS v")[0].GetProperty("v").GetRawText());

    [Fact]
    public void Nested_nulls_are_printed_throughout_a_long_result()
    {
        var rows = Json("query", "SELECT {l: [i, NULL]} AS v FROM range(5000) t(i)");
        Assert.Equal("""{"l": [4999, null]}""", rows[^1].GetProperty("v").GetRawText());
    }

    [Fact]
    public void Csv_on_a_terminal_is_escaped()
    {
        var screen = new MemoryStream();
        using (var output = new ScreenWriter(screen, new UTF8Encoding(false)))
        {
            ResultPrinter.Print(new(["t"], [[Steering]]), OutputFormat.Csv, output);
        }

        Assert.Equal($"t\n{Escaped}\n", Encoding.UTF8.GetString(screen.ToArray()));
    }

    [Fact]
    public void Piped_csv_is_exact() =>
        Assert.Equal($"t\n{Steering}\n", Run("query", "--format", "csv", SteeringSql).Output);

    [Fact]
    public void A_table_escapes_direction_overrides() =>
        Assert.Contains(Escaped, Run("query", SteeringSql).Output);

    [Fact]
    public void Json_escapes_direction_overrides_and_stays_exact()
    {
        var row = Json("query", SteeringSql)[0];
        Assert.True(Ascii.IsValid(row.GetRawText()));
        Assert.Equal(Steering, row.Text("t"));
    }

    [Fact]
    public void A_message_escapes_direction_overrides() =>
        Run("query", $"SELECT error('{Steering}')").Refused(2, Escaped);

    [Fact]
    public void A_page_escapes_direction_overrides_in_text() =>
        Assert.Contains(Escaped, Markup.Note(Steering));

    [Fact]
    public void A_page_escapes_direction_overrides_in_the_description_of_a_chart() =>
        Assert.Contains(Escaped, Picture.Of(_ => new(), 100, Steering));
}
