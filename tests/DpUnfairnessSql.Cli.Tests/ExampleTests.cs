using System.Text.RegularExpressions;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The SQL in sql/examples and in the manual. .ci/examples runs the manual's shell, C# and JavaScript.</summary>
public class ExampleTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Needs.RepositoryRoot, "docs"), "*.md", SearchOption.AllDirectories).Append(Path.Combine(Needs.RepositoryRoot, "README.md"));

    [Fact]
    public void The_gated_pipeline_passes_race_holds_back_on_sex_and_stops_when_its_gate_is_tightened()
    {
        var row = Assert.Single(Json("query", "--file", Example("gated_pipeline"), "--budget", "1"));
        Assert.Equal(("fail", 48842, 1), (row.GetProperty("sex_verdict").GetString(), row.Number("rows_for_review"), row.Number("epsilon_spent")));
        Run("query", File.ReadAllText(Example("gated_pipeline")).Replace("0.005", "0.0001")).Refused(1, "verdict fail for race");
    }

    [Fact]
    public void The_exploration_warns_most_about_sex()
    {
        var rows = Json("query", "--file", Example("exploration"));
        Assert.Equal((7, "Male"), (rows.Length, rows[0].GetProperty("group").GetString()));
    }

    [Fact]
    public void Every_sql_block_in_the_manual_runs_on_the_sample()
    {
        string[] blocks = [.. Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), "```sql\n(.*?)```", RegexOptions.Singleline)).Select(block => block.Groups[1].Value)];
        Assert.True(blocks.Length >= 5);
        Assert.All(blocks, sql => Assert.NotEmpty(Json("query", sql)));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file() => Assert.All(
        from page in Pages
        from Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]+)")
        select Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value),
        target => Assert.True(Path.Exists(target), target));

    private static string Example(string name) => Path.Combine(Needs.RepositoryRoot, "sql", "examples", $"{name}.sql");
}
