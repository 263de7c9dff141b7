namespace DpUnfairnessSql.Cli.Tests.Policy;

public class YamlSlipTests : PolicyFolder
{
    private const string Valid = """
        source: people.csv # it's [not] a list
        epsilon: 1
        labels: {race: [a, 'b]'], sex: ["f", m]}
        checks:
          - name: Hiring [draft
            criterion: sex, race ~ hired
            per: [code, pay]
            threshold: 0.1
          - {criterion: sex ~ hired, threshold: 1}

        """;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("m]}", "m]", 3, '{')]
    [InlineData("m]}", "m}", 3, '[')]
    [InlineData("pay]", "pay", 7, '[')]
    [InlineData("1}", "1", 9, '{')]
    public void An_unclosed_bracket_is_named_with_its_line(string right, string wrong, int line, char bracket) =>
        Check(Valid.Replace(right, wrong), "--dry-run").Refused(2, $"line {line}: ", $"'{bracket}' is not closed");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("epsilon", 2)]
    [InlineData("  - name", 5)]
    [InlineData("    criterion: sex,", 6)]
    [InlineData("    threshold: 0.1", 8)]
    [InlineData("  - {", 9)]
    public void A_tab_is_blamed_on_its_line(string start, int line) =>
        Check(Valid.Replace(start, $"\t{start.TrimStart()}"), "--dry-run").Refused(2, $"line {line}: ", "spaces");

    [Fact]
    [Trait("Speed", "Slow")]
    public void Any_missing_character_is_harmless_or_gets_a_line()
    {
        Check(Valid, "--dry-run").Succeeded();
        foreach (int index in Enumerable.Range(0, Valid.Length))
        {
            Outcome outcome = Check(Valid.Remove(index, 1), "--dry-run");
            Assert.True(outcome.ExitCode == 0 || outcome.Errors.Contains("p.yml, line "), outcome.Errors);
            Assert.DoesNotContain("Operation is not valid", outcome.Errors);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("~")]
    [InlineData("null")]
    [InlineData("Null")]
    [InlineData("NULL")]
    [InlineData("")]
    public void A_null_is_not_taken_for_a_name(string nothing)
    {
        string[] keys = ["ledger", "database", "name", "sheet", "encoding", "columns", "column_names"];
        foreach (string key in keys)
        {
            Check($"{key}: {nothing}\nsource: people.csv\nbudget: 1\nepsilon: 1\nchecks:\n{Fair}")
                .Refused(2, $"line 1: {key}: has no value");
        }

        Check($"source: {nothing}\nepsilon: 1\nchecks:\n{Fair}").Refused(2, "source: has no value");
        Assert.False(File.Exists(Folder[nothing]));
    }

    // Every other label would be pooled, and the groups would look alike.
    [Fact]
    public void A_null_is_not_taken_for_a_list_of_labels() =>
        Check($"{Top}labels: {{race: ~}}\nchecks:\n{Unfair}").Refused(2, "line 5", "has no value");

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_null_stays_a_text_where_it_describes_a_file()
    {
        Folder.Write("tilde.txt", "sex~hired\nf~yes\nf~NULL\nm~no\nm~no\n");
        string reading = "source: tilde.txt\ndelimiter: ~\nnull: NULL\nname: '~'\nfilter: {hired: {not: ~}}\n";
        Assert.Equal(3, Rows($"{reading}epsilon: inf\nchecks:\n{Fair}")[0].Number("row_count"));
    }
}
