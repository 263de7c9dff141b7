using System.Text.Json;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The sensitivities hold only if changing one row changes no other row's labels.</summary>
public sealed class LabelIndependenceTests : IDisposable
{
    private const int Rows = 40;
    private const int ChangesPerFile = 4;
    private const int TypedRows = 600;

    // From this size on, DuckDB reads a tidy file where it lies.
    private const int LargeBytes = 1 << 20;

    // Each column draws on one kind, so that a value of another kind changes its type.
    private static readonly string[][] Kinds =
    [
        ["1", "2", "+3", "-0", "0", "1 000"],
        ["1", "1.0", "2.100", "2.1", "1e3", ".5"],
        ["1", "1,0", "2,100", "2,5", "1.200,5"],
        ["2.100", "2.500", "3"],
        ["2024-03-05", "2024/3/5", "5 Mar 2024"],
        ["2024-03-05T10:00", "2024-03-05 10:00:00.50", "2024-03-05T10:00:00+02:00"],
        ["yes", "YES ", "\u00A0yes", "yes\u2003", "é", "e\u0301", ""],
        ["$5", "5%", "007", "01/02/2024"],
    ];

    private static readonly string[] Days = ["05-Jan-26", "Feb 6, 2026", "3/4/26", "2026-05", "46200", "2026-07-08"];

    private static readonly string[] OddDays = ["1/5/2026 1:30 PM", "46027.5", "13/1/26", "1/1/99", "soon", "7", ""];

    private static readonly string[] Oddities = ["NA", "\tx", "Ｍ", "２", "2,5", "2.5", "5'11\"", "a\nb", ""];

    private static readonly string[][] Options =
        [[], ["--exact-labels"], ["--null", "NA"], ["--decimal", ","], ["--date-order", "dmy"]];

    private static readonly string[] Commands = ["query", "guarded", "audit", "gate", "check"];

    // Values that are equal but print differently. The rare one's text is in no other part of a result.
    private static readonly Dictionary<string, Spellings> Typed = new()
    {
        ["case"] = new("duckdb", "VARCHAR COLLATE NOCASE", "'Female'", "'fEMALE'", "'Male'", "fEMALE"),
        ["accent"] = new("duckdb", "VARCHAR COLLATE NOACCENT", "'Zurich'", "'Zürich'", "'Bern'", "Zürich"),
        ["zero"] = new("parquet", "DOUBLE", "'0.0'", "'-0.0'", "'1.0'", "-0"),
        ["nan"] = new("duckdb", "FLOAT", "'nan'", "'-nan'", "'1.0'", "-nan"),
        ["interval"] = new("parquet", "INTERVAL", "'1 month'", "'30 days'", "'1 year'", "30 days"),
        ["list"] = new("duckdb", "DOUBLE[]", "'[0.0]'", "'[-0.0]'", "'[1.0]'", "[-0.0]"),
        ["struct"] = new("parquet", "STRUCT(t INTERVAL)", "{t: '1 day'}", "{t: '24 hours'}", "{t: '2 days'}", "24:00"),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 30)];

    public static TheoryData<string> TypedKinds => [.. Typed.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Seeds))]
    public void Changing_one_row_leaves_the_other_labels_or_is_refused(int seed)
    {
        var random = new Random(seed);
        char delimiter = seed % 2 == 0 ? ',' : ';';
        string[] options = Options[seed % Options.Length];
        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

        // Small, large, and one byte short of large, so that a longer row crosses the switch.
        int size = new[] { 0, LargeBytes + 100, LargeBytes - 1 }[seed % 3];
        string[][] rows;
        string[] before;
        int attempts = 0;
        do
        {
            string[][] kinds = [Pick(Kinds), Pick(Kinds), Pick(Kinds)];
            rows = [.. Enumerable.Range(0, Rows).Select(row => (string[])[$"{row}", .. kinds.Select(Pick), "x"])];
            Pad(rows, delimiter, size);
            before = Labels(rows, delimiter, options);
        }
        while (before is null && ++attempts < 10);

        Assert.NotNull(before);
        int compared = 0;
        for (int change = 0; change < ChangesPerFile; change++)
        {
            int row = random.Next(Rows);
            string[][] changed = [.. rows];
            changed[row] = [$"{row}", Pick(Oddities), Pick(Pick(Kinds)), Pick(Oddities), $"{rows[row][^1]} longer"];
            if (Labels(changed, delimiter, options) is string[] after)
            {
                Assert.Equal(before.Where((_, at) => at != row), after.Where((_, at) => at != row));
                compared++;
            }
        }

        Assert.True(compared > 0, "every change was refused");
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(TypedKinds))]
    public void One_row_of_a_typed_file_names_no_group_in_any_command(string kind)
    {
        string file = TypedFile(Typed[kind], rareRow: 0);
        foreach (string command in Commands)
        {
            (string[] segments, double people) = Segments(command, file, "50");

            Assert.Equal(2, segments.Length);
            Assert.All(segments, segment => Assert.DoesNotContain(Typed[kind].RareText, segment));
            Assert.InRange(people, TypedRows - 10, TypedRows + 10);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(TypedKinds))]
    public void A_typed_file_is_counted_alike_wherever_its_rare_spelling_is(string kind)
    {
        string first = TypedFile(Typed[kind], rareRow: 0);
        string last = TypedFile(Typed[kind], rareRow: TypedRows - 4);
        foreach (string[] options in (string[][])[[], ["--exact-labels"]])
        {
            (string[] expected, double people) = Segments("query", last, "inf", options);
            (string[] segments, double counted) = Segments("gate", first, "inf", options);

            Assert.Equal(expected, segments);
            Assert.Equal(people, counted);
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void One_row_changes_no_other_rows_date()
    {
        // The first run shows each date's bin, and the second the date itself.
        string[][] uses = [["--bin", "a=day"], ["--filter", "a=1990-01-01.."]];
        foreach (string[] use in uses)
        {
            string[] before = DatesOfRows("2026-01-01", use);
            string[][] after = [.. OddDays.Select(odd => DatesOfRows(odd, use)).Where(dates => dates is not null)];

            Assert.Equal(Days.Length, before.Length);
            Assert.Equal(use[0] == "--bin" ? 4 : 2, after.Length);
            Assert.All(after, dates => Assert.Equal(before, dates));
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void One_time_does_not_respell_the_dates_that_sql_can_see()
    {
        const string Sql = """
            CREATE VIEW unused AS FROM tvd_unfairness('t', 'a', 'id', NULL, 1, bins := {a: 'month'});
            SELECT a::VARCHAR AS a FROM t WHERE id <> 'odd' ORDER BY id
            """;
        string[] Read(string odd)
        {
            string[] query = ["query", Sql, "--table", $"t={DatesFile(odd)}"];
            return [.. Json([.. query, "--date-order", "mdy", "--date-numbers", "excel"]).Select(row => row.Text("a"))];
        }

        string[] before = Read("2026-01-01");

        Assert.Contains("2026-05-01", before);
        Assert.All(["1/5/2026 1:30 PM", "soon"], odd => Assert.Equal(before, Read(odd)));
    }

    private static void Pad(string[][] rows, char delimiter, int size)
    {
        int lacking = Math.Max(0, size - System.Text.Encoding.UTF8.GetByteCount(Csv(rows, delimiter)));
        foreach (string[] row in rows)
        {
            row[^1] += new string('x', lacking / Rows);
        }

        rows[0][^1] += new string('x', lacking % Rows);
    }

    private static string Csv(string[][] rows, char delimiter)
    {
        string Field(string text) =>
            text.AsSpan().ContainsAny(delimiter, '"', '\n') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

        string[] header = ["id", "a", "b", "c", "filler"];
        return string.Concat(rows.Prepend(header).Select(row => string.Join(delimiter, row.Select(Field)) + "\n"));
    }

    private string DatesFile(string odd)
    {
        IEnumerable<string> rows = Days.Select((day, row) => $"r{row},\"{day}\",f,yes\nr{row},\"{day}\",m,no\n");
        return _folder.Write("t.csv", $"id,a,sex,hired\n{string.Concat(rows)}odd,{odd},f,no\n");
    }

    /// <summary>The segment of each row but the odd one, or null for a refused file.</summary>
    private string[] DatesOfRows(string odd, string[] use)
    {
        var outcome = Run(
        [
            "audit", DatesFile(odd), "--criterion", "sex ~ hired", "--measure", "tvd", "--per", "id", "--per", "a",
            "--epsilon", "inf", "--date-order", "mdy", "--date-numbers", "excel", "--format", "json", .. use,
        ]);
        if (outcome.ExitCode != 0)
        {
            outcome.Refused(2, "t.csv");
            return null;
        }

        var rows = JsonSerializer.Deserialize<JsonElement[]>(outcome.Output);
        return [.. rows.Select(row => row.Text("segment")).Where(segment => !segment.Contains("odd")).Order()];
    }

    /// <summary>Each row's labels as the library spells them, or null for a refused file.</summary>
    private string[] Labels(string[][] rows, char delimiter, string[] options)
    {
        static string Label(string column) => $"""
            CASE WHEN typeof({column}) = 'DOUBLE'
                THEN regexp_replace({column}::VARCHAR, '\.0$', '')
                ELSE {column}::VARCHAR
            END
            """;

        string file = _folder.Write("t.csv", Csv(rows, delimiter));
        string sql = $"SELECT to_json([{Label("a")}, {Label("b")}, {Label("c")}])::VARCHAR FROM t ORDER BY id";
        var outcome = Run(["query", sql, "--table", $"t={file}", "--format", "csv", .. options]);
        if (outcome.ExitCode != 0)
        {
            outcome.Refused(2, "t.csv");
            return null;
        }

        string[] labels = outcome.Output.TrimEnd('\n').Split('\n')[1..];
        Assert.Equal(Rows, labels.Length);
        return labels;
    }

    /// <summary>Rows 0 and TypedRows - 4 are in their group's largest cell. One row has the rare spelling.</summary>
    private string TypedFile(Spellings spellings, int rareRow)
    {
        string Value(string literal) => $"CAST({literal} AS {spellings.Type.Split(" COLLATE")[0]})";

        string path = _folder[$"t{rareRow}"];
        Run("query", $"""
            ATTACH '{path}.duckdb' AS d;
            CREATE TABLE d.t (g {spellings.Type}, sex VARCHAR, hired BOOLEAN);
            INSERT INTO d.t
            SELECT
                CASE
                    WHEN i = {rareRow} THEN {Value(spellings.Rare)}
                    WHEN i % 2 = 0 THEN {Value(spellings.Usual)}
                    ELSE {Value(spellings.Other)}
                END,
                if(i % 6 < 4, 'f', 'm'),
                i % 6 < 4
            FROM range({TypedRows}) AS numbers(i);
            COPY d.t TO '{path}.parquet' (DICTIONARY_SIZE_LIMIT 0) -- A dictionary would keep one spelling.
            """).Succeeded();
        return $"{path}.{spellings.Format}";
    }

    /// <summary>The segments that a command shows for column g, and how many people are in them.</summary>
    private (string[] Segments, double People) Segments(
        string command, string file, string epsilon, params string[] options)
    {
        string sql = $"FROM tvd_unfairness('t', 'sex', 'hired', NULL, '{epsilon}', per := ['g'])";
        string[] call = [file, "--criterion", "sex ~ hired", "--per", "g", "--epsilon", epsilon];
        string policy = $$"""
            source: '{{file}}'
            epsilon: {{epsilon}}
            checks: [{criterion: sex ~ hired, per: [g], threshold: 0.9}]
            """;
        string[] arguments = command switch
        {
            "query" => ["query", sql, "--table", $"t={file}"],
            "guarded" => ["query", sql, "--table", $"t={file}", "--guarded", "--budget", epsilon],
            "audit" => ["audit", .. call, "--measure", "tvd"],
            "gate" => ["gate", .. call, "--threshold", "0.9"],
            _ => ["check", _folder.Write("policy.yml", policy)],
        };
        var rows = Json([.. arguments, .. options]);
        string[] segments = [.. rows.Select(row => row.Text("segment")).Order(StringComparer.Ordinal)];
        return (segments, rows.Sum(row => row.Number("row_count")));
    }

    private sealed record Spellings(
        string Format, string Type, string Usual, string Rare, string Other, string RareText);
}
