using System.Text.Json;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

// The command line takes no seed. The margins here are many times the scale of the noise.
public sealed class ProxyScoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("race ~ *")]
    [InlineData("race ~ * | coin")]
    [InlineData("race ~ *", "--filter", "coin=1")]
    [InlineData("race ~ *", "--per", "coin")]
    public void A_copy_and_the_marker_of_a_small_group_score_1(string criterion, params string[] more)
    {
        JsonElement[] ranked = Rank(Census(20_000), criterion, "inf", more);
        Assert.Equal(["copy", "marker", "hours"], ranked[..3].Select(row => row.Text("column")));
        Assert.Equal([1, 1], ranked[..2].Select(row => row.Number("score")));
        Assert.InRange(ranked[2].Number("score"), 0.05, 0.3);
        Assert.True(ranked[2].Number("beyond_chance") > ranked[1].Number("beyond_chance"));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void At_epsilon_1_they_still_lead_and_unrelated_columns_stay_low()
    {
        JsonElement[] ranked = Rank(Census(200_000), "race ~ *", "1", "--confidence", "0.999999");
        Assert.Equal(["copy", "marker"], ranked[..2].Select(row => row.Text("column")).Order());
        Assert.InRange(ranked.Single(row => row.Text("column") == "copy").Number("score"), 0.97, 1);
        Assert.All(ranked[..2], row => Assert.Equal(1, row.Number("score_high")));
        Assert.All(ranked[..2], row => Assert.InRange(row.Number("score_low"), 0.01, 0.99));
        Assert.All(ranked[2..], row => Assert.InRange(row.Number("score"), 0, 0.3));
    }

    [Fact]
    public void Many_labels_or_a_flag_on_one_member_of_a_small_group_score_0() => Assert.Equal(
        ["coin", "id", "random", "rare"],
        Rank(Census(20_000), "race ~ *", "inf")
            .Where(row => row.Number("score") == 0).Select(row => row.Text("column")).Order());

    [Fact]
    public void A_blank_is_a_label_and_a_column_of_blanks_shows_nothing()
    {
        string file = _folder.Write("blanks.csv", "race,copy,empty,n\na,x,,500\n,y,,300\nb,,,200\n");
        JsonElement[] ranked = Rank(file, "race ~ *", "inf", "--weight", "n", "--labels", "race=a,b,nobody");
        Assert.Equal(
            [("copy", 1, 1), ("empty", 0, 1)],
            ranked.Select(row => (row.Text("column"), row.Number("score"), row.Number("score_high"))));
    }

    [Fact]
    public void An_empty_segment_rules_nothing_out()
    {
        string file = _folder.Write("jobs.csv", "race,zip,job\na,1,x\nb,2,x\n");
        JsonElement empty = Rank(file, "race ~ *", "inf", "--per", "job", "--labels", "job=x,y")
            .Single(row => row.Text("segment") == "y");
        Assert.Equal((0, 0, 1), (empty.Number("score"), empty.Number("score_low"), empty.Number("score_high")));
    }

    [Fact]
    public void A_guarded_run_scores_a_copy_too()
    {
        string[] guarded = ["--table", $"t={Census(2000)}", "--guarded", "--publish", "t=race,copy"];
        Assert.InRange(Rank("t", "race ~ *", "10", guarded)[0].Number("score"), 0.8, 1);
    }

    private static JsonElement[] Rank(string source, string criterion, string epsilon, params string[] more) =>
        Json(["audit", source, "--criterion", criterion, "--epsilon", epsilon, .. more]);

    /// <summary>The groups have the shares of Adult's races.</summary>
    private string Census(int people)
    {
        var random = new Random(24);
        string Person(int id)
        {
            int race = (id % 100) switch { 0 => 0, 1 => 1, < 5 => 2, < 15 => 3, _ => 4 };
            int hours = race < 4 && random.Next(5) == 0 ? 0 : random.Next(5);
            return $"{race},{race},{race == 0},{hours},{random.Next(2)},{random.Next(5000)},{id},{id == 0}\n";
        }

        string rows = string.Concat(Enumerable.Range(0, people).Select(Person));
        return _folder.Write("census.csv", "race,copy,marker,hours,coin,random,id,rare\n" + rows);
    }
}
