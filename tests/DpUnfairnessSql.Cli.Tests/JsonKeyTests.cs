using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A JSON file's keys come from its rows, so no list of columns may show one row's.</summary>
public sealed class JsonKeyTests : IDisposable
{
    private const string Usual = """{"race": "a", "zip": 1, "job": "x"}""";
    private const string ExtraKey = """{"race": "a", "zip": 1, "job": "x", "hiv_clinic": 1}""";
    private const string OtherCase = """{"race": "a", "ZIP": 1, "job": "x"}""";
    private const string OtherOrder = """{"zip": 1, "job": "x", "race": "a"}""";
    private const string FewerKeys = """{"race": "a", "zip": 1}""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(ExtraKey)]
    [InlineData(OtherCase)]
    [InlineData(FewerKeys)]
    public void Keys_that_differ_between_rows_are_not_listed(string first)
    {
        string file = People(first);
        Outcome[] outcomes = [Run(Search(file)), Run([.. Search(file), "--guarded"]), Run(Schema(file))];
        foreach (Outcome outcome in outcomes)
        {
            outcome.Refused(2, "same keys", "--columns");
            Assert.DoesNotContain("hiv_clinic", outcome.Errors);
        }
    }

    [Fact]
    public void The_files_of_a_folder_must_spell_their_keys_alike()
    {
        _folder.Write("a.json", OtherCase);
        People(Usual);
        Run(Schema(_folder.Root)).Refused(2, "same keys");
    }

    [Theory]
    [InlineData(Usual)]
    [InlineData(OtherOrder)]
    public void Keys_that_all_rows_have_are_listed_in_one_order(string first)
    {
        Assert.Equal(["job", "race", "zip"], Names(Schema(People(first)), "column_name"));
        Assert.Equal(["job", "zip"], Names(Search(People(first)), "column").Order());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Usual)]
    [InlineData(ExtraKey)]
    [InlineData(OtherCase)]
    public void Named_keys_are_listed_as_they_were_named(string first)
    {
        string file = People(first);
        Assert.Equal(["zip"], Names([.. Search(file), "--columns", "race,zip"], "column"));
        Assert.Equal(["zip", "race"], Names([.. Schema(file), "--columns", "zip,race"], "column_name"));
        Assert.Equal(["race", "zip"], Names([.. Schema(file), "--publish", "t=race,zip"], "column_name"));
    }

    [Fact]
    public void A_named_key_that_no_row_has_is_refused() =>
        Run([.. Search(People(ExtraKey)), "--columns", "race,zap"]).Refused(2, "zap");

    [Theory]
    [InlineData]
    [InlineData("--guarded")]
    public void A_criterion_that_names_its_columns_needs_nothing_more(params string[] options) =>
        Assert.NotEmpty(Json([.. Search(People(ExtraKey), "race ~ zip"), .. options]));

    [Fact]
    public void A_guarded_error_suggests_no_key()
    {
        string file = People(ExtraKey);
        string[][] runs =
        [
            [.. Search(file, "race ~ hiv_clinik"), "--guarded"],
            [.. Schema(file), "--publish", "t=race,hiv_clinik"],
        ];
        foreach (Outcome outcome in runs.Select(Run))
        {
            outcome.Refused(2);
            Assert.DoesNotContain("hiv_clinic", outcome.Errors);
        }
    }

    [Fact]
    public void A_file_that_is_not_published_may_have_any_keys()
    {
        string other = _folder.Write("u.csv", "sex,pay\nf,1\nm,2\n");
        string[] query = [.. Schema(People(ExtraKey)), "--table", $"u={other}", "--publish", "u"];
        Assert.Equal(["sex", "pay"], Names(query, "column_name"));
    }

    private static string[] Search(string file, string criterion = "race ~ *") =>
        ["audit", file, "--criterion", criterion, "--epsilon", "1"];

    private static string[] Schema(string file) =>
        ["query", "FROM published_tables()", "--table", $"t={file}", "--guarded", "--budget", "1"];

    private static string[] Names(string[] arguments, string column) =>
        [.. Json(arguments).Select(row => row.Text(column))];

    private string People(string first)
    {
        IEnumerable<string> others = Enumerable.Repeat("""{"race": "b", "zip": 2, "job": "y"}""", 20);
        return _folder.Write("people.jsonl", string.Join('\n', others.Prepend(first)));
    }
}
