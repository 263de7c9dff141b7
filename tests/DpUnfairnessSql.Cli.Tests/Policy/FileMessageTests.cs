namespace DpUnfairnessSql.Cli.Tests.Library;

/// <summary>A message about a file names each option as its reader would write it.</summary>
public sealed class FileMessageTests : IDisposable
{
    private const string Rows = "g,y\na,p\nb,q\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Rows + "a\0,p\n" + Rows + Rows + Rows, "--encoding NAME", "encoding: NAME")]
    [InlineData(Rows + "a\n", "--pad-rows reads", "pad_rows: true reads")]
    [InlineData(Rows + "Total,2\n", "--last-line 3", "last_line: 3")]
    [InlineData(Rows + "a,p,x\n", "--delimiter CHAR", "delimiter: CHAR")]
    [InlineData(Rows + "\"a,p\n", "--no-quotes if", "no_quotes: true if")]
    [InlineData("1,2\n3,4\n5,6\n", "--columns a,b,...", "column_names: [a,b,...]")]
    [InlineData("g,y,y\na,p,q\nb,q,q\n", "--header-line N", "header_line: N")]
    [InlineData("""{"a": [{"g": 1}], "b": [{"g": 1}]}""", "--sheet NAME", "sheet: NAME")]
    [InlineData("Title\n\n" + Rows, "--header-line N names", "header_line: N names")]
    public void A_policy_hears_its_keys_and_a_command_its_flags(string content, string flag, string key)
    {
        string path = _folder.Write("t.txt", content);

        string byCommand = Cli.Run("gate", path, "--criterion", "g ~ y", "--threshold", "0.1", "--epsilon", "1").Errors;
        string byPolicy = Cli.Run("check", WritePolicy()).Errors;

        Assert.Contains(flag, byCommand);
        Assert.Contains(key, byPolicy);
        Assert.DoesNotContain(flag.Split(' ')[0], byPolicy);
    }

    [Fact]
    public void A_fault_has_its_place_and_its_remedy_apart()
    {
        _folder.Write("t.txt", Rows + "a\n");

        Problem problem = ProblemOf(WritePolicy());

        Assert.Equal(ProblemCode.UnreadableSource, problem.Code);
        Assert.Equal("this row has only 1 of the 2 fields", problem.Cause);
        Assert.EndsWith("t.txt, line 4", problem.Place);
        Assert.Contains("pad_rows", problem.Remedy);
    }

    [Fact]
    public void A_wrong_option_is_the_argument()
    {
        _folder.Write("t.txt", Rows);

        Problem problem = ProblemOf(WritePolicy("encoding: klingon"));

        Assert.Equal((ProblemCode.InvalidArgument, "encoding"), (problem.Code, problem.Argument));
    }

    private static Problem ProblemOf(string policy) =>
        Assert.ThrowsAny<UnfairnessException>(() => DpUnfairnessSql.Policy.Load(policy).Run()).Problem;

    private string WritePolicy(string more = "") => _folder.Write(
        "p.yml", $"source: t.txt\nepsilon: 1\n{more}\nchecks:\n- {{criterion: g ~ y, threshold: 0.1}}\n");
}
