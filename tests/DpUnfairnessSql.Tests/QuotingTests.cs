using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public class QuotingTests
{
    private const string Setup = Db.People + "CREATE TABLE canary(x INT);";

    private const string OurArguments = "source|criteria|protected|outcome|admissible|bins|weight|method";
    private const string SourceErrors = "Catalog Error|Binder Error: Catalog|Permission Error";
    private const string ClearError = $"^(Invalid Input Error: ({OurArguments}): |{SourceErrors})";

    [Fact]
    public void Any_name_stays_a_name_in_a_typed_method()
    {
        using var db = Db.Open(Setup);
        foreach (string name in AwkwardNames())
        {
            string source = CreateTableAround(db, name);
            var criterion = new Criterion([name], ["hired"]);
            var options = new MeasureOptions
            {
                Bins = new Dictionary<string, Bins> { [name] = Bins.AtEdges(1) },
                Weight = name + "w",
            };
            var total = db.TotalUnfairness(source, [criterion], double.PositiveInfinity, options);
            Expected.Close(0.02, total.Value, name);
        }

        Assert.Empty(db.Rows("FROM canary"));
    }

    [Fact]
    public void Any_name_stays_a_name_in_sql()
    {
        using var db = Db.Open(Setup);
        foreach (string name in AwkwardNames())
        {
            string source = Db.QuoteText(CreateTableAround(db, name));
            double tvd = db.Value($"tvd_unfairness({source}, {Db.QuoteText(name)}, 'hired', NULL, 'inf')");
            Expected.Close(0.02, tvd, name);
        }

        Assert.Empty(db.Rows("FROM canary"));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void No_text_in_any_argument_becomes_another_statement()
    {
        using var db = Db.Open(Setup + "SET enable_external_access = false");
        var random = new Random(2);
        int planned = 0;
        for (int trial = 0; trial < 1200; trial++)
        {
            string[] arguments = ["people", "sex, age ~ hired", "age", "[30, 40]", "job", "pooled"];
            int fuzzed = trial % arguments.Length;
            arguments[fuzzed] = random.Next(2) == 0 ? random.Text() : random.Mutate(arguments[fuzzed]);

            var error = Record.Exception(() =>
            {
                string plan = PlanOf(db, arguments);
                Assert.Equal(1, StatementsIn(db, plan));
                planned++;
                db.Run(plan);
            });
            Assert.True(error is null || IsClear(error), $"{string.Join(" ¦ ", arguments)}: {error}");
        }

        Assert.InRange(planned, 300, 1000);
        Assert.Empty(db.Rows("FROM canary"));
    }

    private static List<string> AwkwardNames()
    {
        List<string> names =
        [
            "income>50K", "hours-per-week", "order", "a\"b", "it's", "k0",
            "people", "weight", "epsilon", "*", "a.b", "chunk",
        ];
        var random = new Random(1);
        for (int count = 0; count < 60; count++)
        {
            names.Add(random.Text().Replace("\0", "") + "z");
        }

        return names;
    }

    /// <summary>Puts the name in a table's, a column's and a weight's name, and gives the table's.</summary>
    private static string CreateTableAround(DuckDBConnection db, string name)
    {
        string table = Db.QuoteName($"t {name}");
        db.Run($"""
            CREATE OR REPLACE TABLE {table} AS
            SELECT (sex = 'f')::INT AS {Db.QuoteName(name)}, hired, 1 AS {Db.QuoteName(name + "w")}
            FROM people
            """);
        return table;
    }

    /// <summary>The SQL that a macro would run. Only the internal planning function shows it.</summary>
    private static string PlanOf(DuckDBConnection db, string[] arguments)
    {
        string[] literals = [.. arguments.Select(LiteralThatMayHoldNul)];
        return (string)db.One($$"""
            SELECT dpfair_plan({
                function: 'total_unfairness',
                source: {{literals[0]}},
                criteria: [{{literals[1]}}],
                epsilon: 1,
                bins: map([{{literals[2]}}], [{{literals[3]}}]),
                weight: {{literals[4]}},
                method: {{literals[5]}}
            })
            """);
    }

    private static string LiteralThatMayHoldNul(string text) =>
        Db.QuoteText(text).Replace("\0", "' || chr(0) || '");

    private static double StatementsIn(DuckDBConnection db, string sql)
    {
        string syntaxTree = $"json_serialize_sql({Db.QuoteText(sql)})";
        return db.Number($"SELECT json_array_length({syntaxTree}, 'statements')");
    }

    private static bool IsClear(Exception error) =>
        error is DuckDBException && Regex.IsMatch(error.Message, ClearError);
}
