using System.Text.RegularExpressions;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The SQL in sql/examples and in the manual. GuideTests and .ci/examples run the rest.</summary>
public class ExampleTests
{
    [Fact]
    public void The_exploration_warns_most_about_sex()
    {
        var rows = Json("query", "--file", Example("exploration"));
        Assert.Equal(7, rows.Length);
        Assert.Equal("Male", rows[0].Text("group"));
    }

    [Fact]
    public void The_four_fifths_gate_fails_on_race()
    {
        var row = Assert.Single(Json("query", "--file", Example("four_fifths")));
        Assert.Equal("fail", row.Text("verdict"));
        Assert.InRange(row.Number("impact_ratio"), 0.1, 0.6);
    }

    [Fact]
    public void The_equalized_odds_gate_fails_a_model_that_goes_by_hours()
    {
        var row = Assert.Single(Json("query", "--file", Example("equalized_odds")));
        Assert.Equal("fail", row.Text("verdict"));
        Assert.InRange(row.Number("largest_gap"), 0.13, 0.2);
    }

    [Fact]
    public void Reweighing_closes_the_gap_for_one_release()
    {
        string page = Pages().Single(path => Path.GetFileName(path) == "sql.md");
        var rows = Json("query", SqlBlocks(page).Single(sql => sql.Contains("rate_after")));
        Assert.Equal(0.195, rows[1].Number("rate_before") - rows[0].Number("rate_before"), tolerance: 0.002);
        Assert.Equal(rows[0].Number("rate_after"), rows[1].Number("rate_after"), tolerance: 0.005);
        Assert.Equal(48842, rows.Sum(row => row.Number("total_weight")), tolerance: 200);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Every_sql_block_in_the_manual_runs_on_the_sample()
    {
        // A guide's SQL reads the guide's own data.
        var referencePages = Pages().Where(page => Path.GetDirectoryName(page) != Guide.Folder);
        string[] blocks = [.. referencePages.SelectMany(SqlBlocks)];
        Assert.True(blocks.Length >= 5);
        foreach (string sql in blocks)
        {
            using var folder = new TempFolder();
            string[] ledger = sql.Contains("once :=") ? ["--ledger", folder["ledger"], "--budget", "2"] : [];
            Assert.NotEmpty(Json(["query", sql, .. ledger]));
        }
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file()
    {
        var targets = Pages().SelectMany(LinkTargets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [Fact]
    public void Every_link_to_a_section_leads_to_a_heading()
    {
        foreach (string page in Pages())
        {
            foreach (string link in Captures(page, @"\]\((?!http)([^)#]*#[^)]+)"))
            {
                string[] parts = link.Split('#');
                string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
                Assert.True(Anchors(target).Contains(parts[1]), $"{page} links to {link}");
            }
        }
    }

    [Fact]
    public void The_readme_lists_every_page()
    {
        string readme = Path.Combine(Needs.RepositoryRoot, "README.md");
        var listed = LinkTargets(readme).Select(Path.GetFullPath);
        Assert.Empty(Pages().Except(listed.Append(readme)));
    }

    private static IEnumerable<string> Anchors(string page)
    {
        var headings = Captures(page, @"(?m)^#+ ([^\n]+)").Select(heading => heading.ToLowerInvariant());
        return headings.Select(heading => Regex.Replace(heading, @"[^\w -]", "").Replace(' ', '-'));
    }

    private static string Example(string name) =>
        Path.Combine(Needs.RepositoryRoot, "sql", "examples", $"{name}.sql");

    private static string[] Pages()
    {
        string docs = Path.Combine(Needs.RepositoryRoot, "docs");
        string readme = Path.Combine(Needs.RepositoryRoot, "README.md");
        return [.. Directory.GetFiles(docs, "*.md", SearchOption.AllDirectories), readme];
    }

    private static IEnumerable<string> SqlBlocks(string page) => Captures(page, "```sql\n(.*?)```");

    private static IEnumerable<string> LinkTargets(string page)
    {
        string folder = Path.GetDirectoryName(page);
        var links = Captures(page, @"\]\((?!http)([^)#]+)");
        return links.Select(link => Path.Combine(folder, link));
    }

    private static IEnumerable<string> Captures(string page, string pattern)
    {
        var matches = Regex.Matches(File.ReadAllText(page), pattern, RegexOptions.Singleline);
        return matches.Select(match => match.Groups[1].Value);
    }
}
