using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Files as survey tools and R write them.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Weighted = """
        id,sex,w,hired
        1,F,1,yes
        2,F,1,no
        3,F,1,yes
        4,F,1,no
        5,M,2,yes
        6,M,2,yes
        7,M,2,yes
        N/A,M,,no
        N/A,F,,no
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("id,sex,Why?\n,Response,Open-Ended Response\n", "{0},F,x", "Why?")]
    [InlineData("sex,Hired?\nResponse,Response\n", "F,x", "Hired?")]
    [InlineData("id,sex,Pets?,,,,\n,Response,Cat,Dog,Fish,Rat,Hen\n", "{0},F,Cat,Dog,Fish,Rat,x", "Pets? - Hen")]
    [InlineData("EndDate,Progress,ResponseId,sex,Q2\nEnd Date,Progress,Response ID,Sex?,Why?\n", "a,9,R{0},F,x", "Q2")]
    public void A_surveys_second_header_is_skipped_with_a_note(string headers, string row, string last)
    {
        string text = headers + string.Concat(Enumerable.Range(1, 8).Select(id => string.Format(null, row, id) + "\n"));
        string[] query = Query($"SELECT count(*) AS n, count_if(sex = 'F' AND \"{last}\" = 'x') AS fit FROM t", text);

        var counts = Json(query)[0];

        Assert.Equal((8, 8), (counts.Number("n"), counts.Number("fit")));
        Assert.Contains("1 more header row", Run(query).Errors);
    }

    [Fact]
    public void A_patient_who_responds_is_not_taken_for_a_header()
    {
        const string Others = "F,Response\nM,Relapse\n";
        const string Count = "SELECT count(*) AS n FROM t";

        Assert.Equal(3, Json(Query(Count, $"sex,outcome\nM,Response\n{Others}"))[0].Number("n"));
        Run(Query(Count, $"sex,outcome\n,Response\n{Others}")).Refused(2, "line 2", "keep it with --first-line 2");
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("'sex','hired'\n'1','F','no'\n'2','M','yes'\n'5','M','no'\n")]
    [InlineData("'sex' 'hired'\n'1' 'F' 'no'\n'2' 'M' 'yes'\n'5' 'M' 'no'\n")]
    [InlineData("sex\thired\nAnn\tF\tno\nBo\tM\tyes\nCy\tM\tno\n")]
    public void Row_names_get_a_column_of_their_own(string text)
    {
        string[] query = Query("SELECT string_agg(sex || hired) AS people FROM t", text.Replace('\'', '"'));

        Assert.Equal("Fno,Myes,Mno", Json(query)[0].Text("people"));
        Assert.Contains("row name", Run(query).Errors);
    }

    [Theory]
    [InlineData("id,day\n1,Jan 5, 2026\n2,Jan 6, 2026\n3,Jan 7, 2026\n")]
    [InlineData("sex;hired\nF;no;x\nM;yes;x\nM;no;x\n")]
    [InlineData("id;hired\n1;no;x\n2;yes;\n3;no;\n")]
    public void Other_extra_fields_are_not_taken_for_row_names(string text) =>
        Run(Query("FROM t", text)).Refused(2, "line 2", "3 fields");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--weight", "w", "--max-weight", "1", "--filter", "w=!NULL")]
    [InlineData("--weight", "w", "--max-weight", "1", "--filter", "W=0.5..")]
    [InlineData("--weight", "w", "--filter", "w=1,2")]
    [InlineData("--person", "id", "--filter", "id=!N/A")]
    public void The_owner_may_filter_on_the_weight_or_the_id(params string[] options)
    {
        string[] gate = ["gate", _folder.Write("t.csv", Weighted), "--criterion", "sex ~ hired", "--epsilon", "inf"];
        string[] ratio =
            ["--favorable", "yes", "--measure", "impact_ratio", "--threshold", "0.4", "--min-people", "1"];

        var row = Json([.. gate, .. ratio, .. options])[0];

        Assert.Equal(0.5, row.Number("value"), 6);
    }

    [Theory]
    [InlineData("w", "--weight", "t=w", "--max-weight", "t=2")]
    [InlineData("id", "--person", "t=id")]
    public void An_analyst_may_not(string column, params string[] options)
    {
        string sql = $"FROM tvd_unfairness('t', 'sex', 'hired', NULL, 1, filter := {{{column}: '1'}})";
        string[] query = Query(sql, Weighted.Replace(",,", ",1,"));

        Run([.. query, "--guarded", "--budget", "9", .. options]).Refused(2, "filter", "published column");
    }

    private string[] Query(string sql, string text) => ["query", sql, "--table", $"t={_folder.Write("t.csv", text)}"];
}
