using System.Text;
using DpUnfairnessSql.Cli.Commands;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class NarrowScreenTests
{
    private const string Rates = "FROM group_rates('adult', 'race', 'income', 'sex', 'inf', favorable := '>50K')";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("query", Rates)]
    [InlineData("query", "SELECT repeat('word ', 40) AS text, 1 / 3 AS third FROM range(2)")]
    [InlineData("gate", "adult", "--criterion", "sex ~ income", "--per", "race", "--epsilon", "inf", "--threshold=1")]
    [InlineData("audit", "adult", "--criterion", "sex, race ~ income | hours", "--epsilon", "inf")]
    public void Every_number_stays_whole_within_80_columns(params string[] arguments)
    {
        string[] numbers = [.. Words(Cli.Run(arguments).Output).Where(word => word.Any(char.IsDigit))];
        IEnumerable<string> shown = OnScreen(arguments).Split('\n').SelectMany(line => line.Chunk(80))
            .SelectMany(line => Words(new(line)));
        Assert.NotEmpty(numbers);
        Assert.Empty(numbers.Except(shown));
    }

    [Fact]
    public void Each_part_of_a_wide_table_repeats_what_names_its_rows()
    {
        string[] parts = OnScreen("query", Rates).Split("\n\n");
        Assert.True(parts.Length > 1);
        Assert.All(parts, part => Assert.Matches("^protected +admissible ", part));
    }

    [Fact]
    public void In_a_pipe_each_row_stays_on_one_line() =>
        Assert.Equal(3, Cli.Run("query", Cli.MainQuery).Output.Count('\n'));

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static string OnScreen(params string[] arguments)
    {
        var screen = new MemoryStream();
        using var output = new ScreenWriter(screen, new UTF8Encoding(false));
        Dpfair.Run(arguments, new(TextReader.Null, output, TextWriter.Null, false, CancellationToken.None));
        return Encoding.UTF8.GetString(screen.ToArray());
    }
}
