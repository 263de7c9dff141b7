namespace DpUnfairnessSql.Tests;

public class RecodingTests
{
    private const double Exact = double.PositiveInfinity;
    private const string People = Db.People + "CREATE VIEW t AS FROM people;";

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, RecodingCase.All.Count)];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Cases))]
    public void Values_are_recoded_in_their_own_type_for_the_owner_and_for_an_analyst(int number)
    {
        RecodingCase example = RecodingCase.All[number];
        using var parties = new Parties("SET TimeZone = 'Asia/Tokyo';" + example.Setup);
        string query = example.Query(epsilon: Parties.Noiseless);
        Assert.All(parties.Both, db => Assert.Equal($"{example} {example.Expected}", $"{example} {db.One(query)}"));
    }

    [Theory]
    [InlineData("score", "1.5", 2)]
    [InlineData("score", "{'from': 2}", 1)]
    [InlineData("score", "[NULL]", 1)]
    [InlineData("hired", "true", 3)]
    [InlineData("hired", "'TRUE'", 3)]
    [InlineData("applied", "{'below': '2025-02-01'}", 2)]
    public void A_match_on_a_csv_path_is_read_as_its_fields_are(string column, string match, int favored)
    {
        using var folder = new TempFolder();
        string path = folder.Write("t.csv", """
            p,score,hired,applied
            a,1.50,TRUE,2025-01-31
            a,1.5,true,2025-01-01
            a,10,True,2025-02-01
            a,,false,
            """);
        using var db = Db.Open();
        string call = $"group_rates('{path}', 'p', '{column}', NULL, 'inf', favorable := {match})";
        Assert.Equal(favored, db.Number($"SELECT favored FROM {call}"));
    }

    [Fact]
    public void Labels_and_periods_apply_to_a_csv_path()
    {
        using var folder = new TempFolder();
        string path = folder.Write("t.csv", "p,o,day\n1.50,y,2025-01-31\n1.5,n,2025-01-01 10:00:00\n");
        using var db = Db.Open();
        var group = db.Rows($$"""
            SELECT protected, admissible, people
            FROM group_rates('{{path}}', 'p', 'o', 'day', 'inf',
                favorable := 'y', labels := {'p': ['1.500']}, bins := {'day': 'month'})
            """);
        Assert.Equal(["1.500", "2025-01-01", 2.0], Assert.Single(group));
    }

    [Fact]
    public void Typed_matches_pick_what_their_sql_picks()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT 'a' AS p, nullif(i, 9) AS n, i < 3 AS flag, DATE '2025-01-01' + i::INT AS day,
                   day::TIMESTAMP + INTERVAL 90 MINUTE AS moment, moment AT TIME ZONE 'UTC' AS instant
            FROM range(10) rows(i)
            """);
        double Favored(string column, ValueMatch match) =>
            Assert.Single(db.GroupRates("t", $"p ~ {column}", Exact, new() { Favorable = match })).Favored;

        Assert.Equal(3, Favored("flag", true));
        Assert.Equal(3, Favored("n", ValueMatch.AnyOf(1, 2.0, 2.5m, null)));
        Assert.Equal(6, Favored("n", ValueMatch.Not(ValueMatch.Range(2, 6))));
        Assert.Equal(4, Favored("day", ValueMatch.Range(below: new DateOnly(2025, 1, 5))));
        Assert.Equal(1, Favored("moment", ValueMatch.AnyOf(new DateTime(2025, 1, 2, 1, 30, 0))));
        Assert.Equal(1, Favored("instant", ValueMatch.AnyOf(new DateTimeOffset(2025, 1, 2, 2, 30, 0, new(1, 0, 0)))));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("'); DROP TABLE t; --")]
    [InlineData("\\' OR true OR '\"")]
    [InlineData("$p0 ? {0} /* \n $$ %_")]
    [InlineData("[a, 'b']")]
    [InlineData("{\"not\": \"😀\"}")]
    public void A_hostile_match_or_label_stays_text(string text)
    {
        string literal = Db.QuoteText(text);
        using var parties = new Parties(
            $"CREATE TABLE t AS SELECT if(i < 7, {literal}, 'b') AS p, if(i < 3, p, 'b') AS o FROM range(20) rows(i)");
        var options = new MeasureOptions { Favorable = text, Labels = Declare("p", text) };
        string sql = $$"""
            SELECT protected, people, favored
            FROM group_rates('t', 'p', 'o', NULL, 1e16, favorable := {{literal}}, labels := {'p': [{{literal}}]})
            WHERE favored > 0
            """;
        Assert.All(parties.Both, db =>
        {
            var group = Assert.Single(db.GroupRates("t", "p ~ o", 1e16, options), group => group.Favored > 0);
            Assert.Equal((text, 7, 3), (group.Protected, group.People, group.Favored));
            Assert.Equal([text, 7.0, 3.0], Assert.Single(db.Rows(sql)));
        });
    }

    [Fact]
    public void A_thousand_labels_are_all_shown()
    {
        using var db = Db.Open();
        string[] names = [.. Enumerable.Range(1, 1000).Select(number => $"secret-{number}")];
        var options = new MeasureOptions { Favorable = true, Labels = Declare("name", names) };
        var people = db.GroupRates("people", "name ~ hired", Exact, options)
            .ToDictionary(group => group.Protected, group => group.People);

        Assert.Equal(1001, people.Count);
        Assert.Equal("secret-1000", Assert.Single(people, group => group.Value != 1).Key);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("group_rates", "{'sex': ['f'], 'job': [0, 1, 2]}", 8, 0)]
    [InlineData("group_rates", "{'sex': ['f']}", 4, 1e-9)]
    [InlineData("unfairness_cells", "{'sex': ['f'], 'job': [0, 1, 2]}", 16, 0)]
    [InlineData("unfairness_cells", "{'sex': ['f']}", 8, 1e-9)]
    public void Only_when_every_column_is_declared_are_empty_groups_shown_and_no_delta_spent(
        string function, string labels, int rows, double delta)
    {
        using var parties = new Parties(People);
        string call = $"{function}('t', 'sex', 'hired', 'job', 10, favorable := true, labels := {labels})";
        Assert.All(parties.Both, db => Assert.Equal(rows, db.Rows($"FROM {call}").Count));
        Assert.Equal(2 * delta, parties.Owner.PrivacyBudget().DeltaSpent);
    }

    [Theory]
    [InlineData("group_rates", "VARCHAR COLLATE NOCASE")]
    [InlineData("unfairness_cells", "VARCHAR COLLATE NOCASE")]
    [InlineData("group_rates", "VARCHAR COLLATE NOCASE.NOACCENT")]
    public void Each_spelling_must_earn_its_own_release(string function, string type)
    {
        // The odd spelling comes first. The last three are one label, but each is one person's.
        using var parties = new Parties($"""
            CREATE TABLE t(p {type}, o INT);
            INSERT INTO t VALUES ('ShArEd', 1);
            INSERT INTO t SELECT 'shared', 1 FROM range(500);
            INSERT INTO t VALUES ('ab', 1), ('Ab', 1), ('AB', 1);
            """);
        string labels = $"SELECT protected FROM {function}('t', 'p', 'o', NULL, 1e16, favorable := 1)";
        Assert.All(parties.Both, db => Assert.Equal("shared", db.One(labels)));
    }

    [Fact]
    public void Common_spellings_of_one_label_are_one_group_under_the_commonest()
    {
        using var db = Db.Open("""
            CREATE TABLE t(p VARCHAR COLLATE NOCASE, o BOOLEAN);
            INSERT INTO t SELECT if(i < 30, 'ab', 'AB'), i < 40 FROM range(100) rows(i)
            """);
        var group = Assert.Single(db.GroupRates("t", "p ~ o", Exact, new() { Favorable = true }));
        Assert.Equal(("AB", 100, 40), (group.Protected, group.People, group.Favored));
    }

    private static Dictionary<string, IReadOnlyList<string>> Declare(string column, params string[] labels) =>
        new() { [column] = labels };
}
