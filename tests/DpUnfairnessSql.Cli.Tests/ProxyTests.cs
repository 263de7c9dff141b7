using System.Text.Json;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class ProxyTests : IDisposable
{
    private const string Small = "race,job,zip,n\na,x,1,50\nb,x,2,50\na,y,1,50\nb,y,2,50\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The command line takes no seed. The margins here are many times the scale of the noise.
    [Fact]
    public void A_true_proxy_ranks_first_although_a_random_column_of_5000_values_has_more_tvd()
    {
        var ranked = Json(Search(People(), "race ~ *", "1", "--confidence", "0.999999999"));
        var random = ranked.Single(row => row.Text("column") == "random");
        Assert.Equal(["zip", "school"], Columns(ranked)[..2]);
        Assert.True(random.Number("value") > ranked[0].Number("value"));
        Assert.Equal([true, true, false, false], ranked.Select(row => row.GetProperty("clear").GetBoolean()));
    }

    [Fact]
    public void Among_many_random_columns_only_the_true_proxy_is_clear()
    {
        var random = new Random(19);
        IEnumerable<int> coins = Enumerable.Range(0, 30);
        string Row(int row) => $"{row % 2},{row % 4},{string.Join(',', coins.Select(_ => random.Next(2)))}\n";

        string header = $"race,zip,{string.Join(',', coins.Select(coin => $"coin{coin}"))}\n";
        string file = File(header + string.Concat(Enumerable.Range(0, 400).Select(Row)));
        var ranked = Json(Search(file, "race ~ *", "inf", "--confidence", "0.5"));
        Assert.Equal(["zip"], Columns([.. ranked.Where(row => row.GetProperty("clear").GetBoolean())]));
    }

    [Fact]
    public void The_finding_names_the_columns_that_are_clearly_beyond_chance() =>
        Assert.Contains("strongest first: 'zip'.\n", Run(Search(File(), "race ~ *", "inf", "--weight", "n")).Output);

    [Fact]
    public void Finding_nothing_is_not_called_proof() =>
        Assert.Contains("No column is linked to race", Run(Search(File(), "race ~ *", "inf")).Output);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("race ~ *", "job,n,zip")]
    [InlineData("RACE~* | job", "n,zip")]
    [InlineData("race, job ~ *", "n,zip")]
    [InlineData("race ~ *", "job,zip", "--weight", "n")]
    [InlineData("race ~ *", "job,n,zip", "--bin", "zip=10", "--filter", "job=x")]
    [InlineData("race ~ *", "n,zip", "--per", "job", "--labels", "job=x")]
    public void The_star_stands_for_each_column_without_a_role(string criterion, string columns, params string[] more)
    {
        var ranked = Json(Search(File(), criterion, "inf", more));
        Assert.Equal(columns.Split(','), Columns(ranked).Distinct().Order());
    }

    [Fact]
    public void A_guarded_search_ranks_only_published_columns()
    {
        string[] guarded = ["--table", $"t={File()}", "--guarded", "--publish", "t=race,zip"];
        var ranked = Json(Search("t", "race ~ *", "1", guarded));
        Assert.Equal(["zip"], Columns(ranked));
    }

    [Fact]
    public void A_database_table_is_searched()
    {
        using (var connection = new DuckDBConnection($"Data Source={_folder["people.duckdb"]}"))
        {
            connection.Open();
            new Database(connection, CancellationToken.None).Execute($"CREATE TABLE t AS FROM '{File()}'");
        }

        var ranked = Json(Search("t", "race ~ *", "inf", "--database", _folder["people.duckdb"], "--weight", "n"));
        Assert.Equal(["zip", "job"], Columns(ranked));
    }

    [Fact]
    public void An_empty_column_or_an_odd_name_does_not_stop_the_search()
    {
        var ranked = Json(Search(File("race,*,a|b,empty\na,1,1,\nb,2,1,\n"), "race ~ *", "inf"));
        Assert.Equal(["*", "a|b", "empty"], Columns(ranked).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_quoted_star_is_a_column()
    {
        var rows = Json(Search(File("race,*,zip\na,1,1\nb,2,1\n"), "race ~ \"*\"", "inf"));
        Assert.Equal(["tvd", "repair", "topk"], rows.Select(row => row.Text("measure")));
    }

    [Fact]
    public void Repeated_ids_are_still_warned_of() => Assert.Contains(
        "--person 'customer_id'", Run(Search(File("race,customer_id\na,1\nb,1\n"), "race ~ *", "1")).Errors);

    [Fact]
    public void The_whole_search_costs_its_epsilon()
    {
        Run(Search(File(), "race ~ *", "1.5", "--ledger", _folder["ledger"], "--budget", "2")).Succeeded();
        Assert.Equal(1.5, Json("budget", "--ledger", _folder["ledger"])[0].Number("epsilon_spent"), 1e-9);
    }

    [Theory]
    [InlineData("* ~ race", "stands alone")]
    [InlineData("race ~ *, zip", "stands alone")]
    [InlineData("race ~ zip | *", "stands alone")]
    [InlineData("race ~ *", "only criterion", "--criterion", "race ~ zip")]
    [InlineData("race ~ * | job, zip, n", "no other column")]
    [InlineData("rase ~ *", "'rase'")]
    [InlineData("race ~ *", "confidence", "--confidence", "0")]
    [InlineData("race ~ *", "--measure", "--measure", "repair")]
    [InlineData("race ~ *", "--method", "--method", "stratified")]
    [InlineData("race ~ *", "--favorable", "--favorable", "x")]
    [InlineData("race ~ *", "--person", "--person", "zip")]
    [InlineData("race ~ *", "--max-weight", "--weight", "n", "--max-weight", "5")]
    public void What_cannot_go_with_a_star_is_refused(string criterion, string cause, params string[] more) =>
        Run(Search(File(), criterion, "1", more)).Refused(2, cause);

    [Fact]
    public void Standard_input_is_refused() => Run(Search("-", "race ~ *", "1")).Refused(2, "Save it to a file");

    [Fact]
    public void The_page_gives_the_finding_and_keeps_names_as_text()
    {
        string file = File(Small.Replace("zip", "<i>zip"));
        Run(Search(file, "race ~ *", "inf", "--weight", "n", "--report", _folder["page.html"])).Succeeded();
        string page = System.IO.File.ReadAllText(_folder["page.html"]);
        Assert.Contains("strongest first: &#39;&lt;i&gt;zip", page);
        Assert.DoesNotContain("<i>", page);
    }

    private static string[] Search(string source, string criterion, string epsilon, params string[] more) =>
        ["audit", source, "--criterion", criterion, "--epsilon", epsilon, .. more];

    private static string[] Columns(JsonElement[] rows) => [.. rows.Select(row => row.Text("column"))];

    private string File(string text = Small) => _folder.Write("people.csv", text);

    private string People()
    {
        var random = new Random(15);
        string Person(int row)
        {
            int race = random.Next(4);
            int Follows(double share) => random.NextDouble() < share ? race : random.Next(4);

            return $"{race},{random.Next(5000)},{random.Next(2)},{Follows(0.11)},{Follows(0.16)}\n";
        }

        return File("race,random,coin,school,zip\n" + string.Concat(Enumerable.Range(0, 40_000).Select(Person)));
    }
}
