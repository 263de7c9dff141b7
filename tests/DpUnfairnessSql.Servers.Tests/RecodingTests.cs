using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public class RecodingTests
{
    // So large that the noise is under one step of the grid, and the values are exact.
    private const string Epsilon = "1e200";

    private static readonly string Hostile = $"[{string.Join(", ", TypedTable.HostileTexts.Select(SqlText.Literal))}]";

    public static TheoryData<string> Servers => ["postgresql", "clickhouse", "clickhouse-current"];

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_list_matches_in_the_columns_own_type(string server) => AssertSameAsDuckDb(
        server,
        Rates("word", "'yes'"),
        Rates("whole", "[1.5, -1]"),
        Rates("whole", "1.5"),
        Rates("whole", "[-1, 9007199254740993]"),
        Rates("price", "['1.5', '2', '1.505', '1e30']"),
        Rates("score", "['0', 'nan', 'inf']"),
        Rates("small", "0.7"),
        Rates("mood", "['glad', 'no such mood']"),
        Rates("id", "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'"),
        Rates("born", "DATE '2000-02-29'"),
        Rates("seen", "'2024-04-01 02:00:00+02'"));

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse-current")]
    public void True_matches_a_boolean(string server) =>
        AssertSameAsDuckDb(server, Rates("flag", "'true'"), Cells("flag", "labels := {flag: [false]}"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_range_takes_its_lower_end_and_no_nan(string server) => AssertSameAsDuckDb(
        server,
        Rates("whole", "{'from': -0.5, 'below': 1.5}"),
        Rates("whole", "{'from': 2, 'below': 1e30}"),
        Rates("price", "{'from': 1.505}"),
        Rates("score", "{'from': 0.7}"),
        Rates("score", "{'below': 0.7}"),
        Rates("small", "{'from': 0.7}"),
        Rates("born", "{'from': '1900-01-01', 'below': '2024-12-30'}"),
        Rates("seen", "{'below': '2024-03-31 23:30:00.5+00'}"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Null_matches_when_listed_or_left_out_of_a_negation(string server) => AssertSameAsDuckDb(
        server,
        Rates("word", "[NULL]"),
        Rates("word", "['yes', NULL]"),
        Rates("word", "{'not': ''}"),
        Rates("whole", "{'not': [1, NULL]}"),
        Rates("score", "{'not': {'from': 0}}"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Hostile_texts_stay_texts(string server) =>
        AssertSameAsDuckDb(server, Rates("word", Hostile), Cells("word", $"labels := {{word: {Hostile}}}"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Declared_labels_keep_their_places(string server) => AssertSameAsDuckDb(
        server,
        Cells("word", "labels := {word: ['absent', NULL, 'yes'], g: [2, 0]}"),
        Cells("whole", "labels := {whole: [1.5, 2, -1]}"),
        Cells("whole", "labels := {whole: range(1000)}"),
        Cells("price", "labels := {price: [2, 1.5]}"),
        Cells("mood", "labels := {mood: ['absent', 'sad']}"),
        Cells("score", "bins := {score: 0.5}, labels := {score: ['[2, 2.5)', '[0, 0.5)', NULL]}"),
        Cells("score", "bins := {score: [0.5]}, labels := {score: ['>= 0.5']}"),
        Cells("born", "bins := {born: 'year'}, labels := {born: ['2024-01-01']}"),
        $"group_rates('t', ['g', 'mood'], 'word', 'whole', {Epsilon}, favorable := 'yes', "
            + "labels := {g: [1, 0], mood: ['glad'], whole: [2, 1]})");

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Dates_fall_in_the_same_bins(string server) => AssertSameAsDuckDb(
        server,
        [
            .. from period in Enum.GetValues<DatePeriod>()
               select Cells("born", $"bins := {{born: '{period}', seen: '{period}'}}", outcome: "seen"),
        ]);

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void Gates_and_sampling_agree(string server) => AssertSameAsDuckDb(
        server,
        $"fairness_gate('t', 'g', 'mood', NULL, {Epsilon}, 0.8, measure := 'impact_ratio', favorable := 'sad')",
        $"fairness_gate('t', 'g', 'mood', 'id', {Epsilon}, 0.1, measure := 'parity_gap', favorable := 'sad')",
        $"group_rates('t', 'g', 'mood', NULL, {Epsilon}, favorable := 'sad', sampling := true)",
        $"tvd_unfairness('t', 'g', 'mood', 'id', {Epsilon}, favorable := 'sad', sampling := true)",
        $"repair_unfairness('t', 'g', 'mood', 'id', {Epsilon}, favorable := 'sad')");

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_filter_matches_in_the_columns_own_type(string server) => AssertSameAsDuckDb(
        server,
        Cells("mood", $"filter := {{word: {Hostile}, mood: ['sad', NULL]}}"),
        Cells("mood", "filter := {price: {'from': 1.505}, born: {'below': '2024-12-30'}, g: {'not': 7.5}}"),
        Cells("mood", "filter := {score: ['0', 'nan']}, per := 'born', bins := {born: 'year'}"));

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void An_id_may_have_any_type(string server)
    {
        string[] ids = ["word", "whole", "price", "score", "mood", "id", "born", "seen"];
        foreach (string person in ids)
        {
            AssertSameAsDuckDbByPerson(server, person, Cells("small", "labels := {small: [0.3], g: [0, 1]}"));
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void People_are_divided_over_labels_of_any_type(string server) => AssertSameAsDuckDbByPerson(
        server,
        person: "word",
        $"tvd_unfairness('t', ['mood', 'id'], ['price', 'score'], ['born', 'seen', 'flag'], {Epsilon})",
        $"tvd_unfairness('t', 'score', 'whole', 'born', {Epsilon}, bins := {{score: 0.5, whole: [2], born: 'year'}})");

    [SkippableTheory]
    [MemberData(nameof(Servers))]
    public void A_text_of_the_wrong_type_is_refused_by_its_argument_and_free_of_charge(string server)
    {
        (string Call, string Error)[] cases =
        [
            (Rates("whole", "'yes'"), "favorable: column 'whole' cannot be compared with 'yes'"),
            (Rates("flag", "'maybe'"), "favorable: column 'flag' cannot be compared"),
            (Rates("born", "'2024-02-30'"), "favorable: column 'born' cannot be compared"),
            (Rates("born", "'2024-02-01 12:00:00'"), "favorable: column 'born' cannot be compared"),
            (Rates("word", "{'from': 1}"), "favorable: column 'word' is not numeric"),
            (Rates("whole", "{'from': '2024-01-01'}"), "favorable: column 'whole' does not hold dates"),
            (Cells("id", "labels := {id: ['x']}"), "labels: column 'id' cannot be compared"),
            (Cells("whole", "labels := {whole: ['1', '1.0']}"), "labels: the list for 'whole' has two labels"),
            (Cells("word", "bins := {word: 'month'}"), "bins: column 'word' does not hold dates"),
        ];
        using var session = TypedTable.PublishOn(server);
        Assert.All(cases, wrong => Assert.Contains(wrong.Error, session.Connection.Error($"FROM {wrong.Call}")));
        Assert.Equal(0, session.Connection.Spent());
    }

    [SkippableTheory]
    [InlineData("postgresql", "date", "'-infinity'", "0001-01-01")]
    [InlineData("postgresql", "date", "'5874897-12-31'", "9999-12-01")]
    [InlineData("postgresql", "timestamp(3) with time zone", "'infinity'", "9999-12-01")]
    [InlineData("clickhouse-current", "Date32", "'1900-03-01'", "1900-03-01")]
    [InlineData("clickhouse-current", "DateTime64(3, 'UTC')", "'1969-12-31 23:59:59.999'", "1969-12-01")]
    public void A_far_date_has_a_month(string server, string type, string value, string month)
    {
        string url = Url(server, "far_dates");
        string rows = $"SELECT CAST({value} AS {type}) AS p, 1 AS o";
        string[] statements =
            ["DROP VIEW IF EXISTS far_dates", $"CREATE VIEW far_dates AS {rows} UNION ALL {rows} UNION ALL {rows}"];
        _ = server == "postgresql" ? RunInPostgreSql(string.Join(';', statements)) : RunInClickHouse(url, statements);

        using var session = Publish(url);
        var bins = new Dictionary<string, Bins> { ["p"] = Bins.OfPeriod(DatePeriod.Month) };
        var cells = session.Connection.UnfairnessCells("t", "p ~ o", 1e200, new() { Bins = bins });
        Assert.Equal(month, Assert.Single(cells).Protected);
    }

    private static string Rates(string outcome, string favorable) =>
        $"group_rates('t', 'g', '{outcome}', NULL, {Epsilon}, favorable := {favorable})";

    private static string Cells(string column, string arguments, string outcome = "g") =>
        $"unfairness_cells('t', '{column}', '{outcome}', NULL, {Epsilon}, k := 999, {arguments})";

    private static void AssertSameAsDuckDb(string server, params string[] calls) =>
        AssertSameAsDuckDbByPerson(server, person: null, calls);

    [SkippableTheory]
    [InlineData("postgresql", null)]
    [InlineData("clickhouse", null)]
    [InlineData("clickhouse-current", null)]
    [InlineData("postgresql", "id")]
    [InlineData("clickhouse", "id")]
    [InlineData("clickhouse-current", "id")]
    public void Amounts_of_each_type_have_the_means_that_DuckDB_finds(string server, string person)
    {
        static string Means(string column) => $$"""
            (SELECT protected, round(rate, 9), round(people, 6)
            FROM group_rates('t', 'g', '{{column}}', NULL, 1e200, max_value := 1.75, labels := {g: [0, 1, 2]}))
            """;

        AssertSameAsDuckDbByPerson(server, person, Means("whole"), Means("price"), Means("score"), Means("small"));
    }

    // Both sides are guarded, since an owner is refused a match that no row has.
    private static void AssertSameAsDuckDbByPerson(string server, string person, params string[] calls)
    {
        using var onServer = TypedTable.PublishOn(server, person);
        using var db = Db.Open(TypedTable.DuckDbRows);
        using var onDuckDb = Publish(TableSource.DuckDb(db, "t"), maxCells: 10_000, person: person);
        Assert.All(calls, call =>
        {
            var expected = onDuckDb.Connection.Rows($"FROM {call}");
            Assert.NotEmpty(expected);
            Assert.Equal(expected, onServer.Connection.Rows($"FROM {call}"));
        });
    }
}
