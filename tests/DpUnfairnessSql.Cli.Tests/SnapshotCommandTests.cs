using System.Text.Json;
using DpUnfairnessSql.Servers;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class SnapshotCommandTests : IDisposable
{
    private const string Staff = """
        SELECT ['f', 'm'][1 + i % 2] AS sex, i // 2 % 10 < if(sex = 'm', 8, 4) AS hired, i // 20 % 2 = 0 AS repaid,
            20 + i // 40 % 40 AS age, i // 2 AS staff_id
        FROM range(4000) AS staff(i)
        """;

    private readonly TempFolder folder = new();

    private string Out => folder["out.csv"];

    private string Ledger => folder["ledger"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.parquet")]
    public void Labels_and_counts_survive_the_file(string name)
    {
        string[] labels =
        [
            "=1+1", "-x", "a,b", "say \"hi\"", "NULL", "NA", " a", "a", "A", "007", "7", "two\nlines", "é;\t", "Total",
        ];
        string list = string.Join(", ", labels.Select(label => $"'{label}'"));
        string source = Saved($"SELECT unnest([{list}, NULL]) AS \"a, \"\"b\" FROM range(300)", "odd.parquet");
        Take(source, "--column", "a, \"b", "--exact-labels", "--epsilon", "3", "--out", folder[name],
            "--ledger", Ledger, "--budget", "3").Succeeded();

        var saved = Read(folder[name]);
        Assert.Equal(labels.Append(null).Append("(other)").Order(), saved.Select(row => row.Text("a, \"b")).Order());
        var released = Cli.Json("history", "--ledger", Ledger)[0].GetProperty("result").EnumerateArray();
        Assert.Equal(released.Select(Figures), saved.Select(Figures));
    }

    [Fact]
    public void A_gate_on_the_snapshot_finds_the_gap_on_a_spent_budget()
    {
        string[] budget = ["--ledger", Ledger, "--budget", "1"];
        var taken = Take(Saved(Staff, "staff.csv"), [.. BySexAndHired("1"), .. budget]).Succeeded();
        Assert.Contains("cost epsilon 1 and delta 1E-09", taken.Output);
        var gate = Cli.Run(
        [
            "gate", Out, "--rule", "four_fifths", "--criterion", "sex ~ hired", "--favorable", "true",
            "--epsilon", "0", .. budget,
        ]);
        Assert.True(gate.ExitCode == 1, gate.Errors);
        Assert.Equal(1, Cli.Json("budget", "--ledger", Ledger)[0].Number("epsilon_spent"));
    }

    [Fact]
    public void Bins_a_filter_and_a_person_shape_the_counts()
    {
        Take(Saved(Staff, "staff.csv"), "--column", "age", "--bin", "age=30,", "--filter", "sex=f",
            "--person", "staff_id", "--epsilon", "inf", "--out", Out).Succeeded();
        Assert.Equal([600, 1400], Read(Out).Select(People).Where(people => people > 0).Order());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("staff.parquet", true)]
    [InlineData("staff.duckdb", true)]
    [InlineData("staff.csv", false)]
    [InlineData("staff.json", false)]
    [InlineData("staff.xlsx", false)]
    public void Only_a_declared_boolean_has_public_labels(string name, bool isDeclared)
    {
        // Were its type guessed, one row of 'maybe' would change which labels the snapshot lists.
        string source = Saved("SELECT true AS hired, 1 AS other FROM range(500)", name);
        Take(source, "--column", "hired", "--epsilon", "1", "--out", Out).Succeeded();
        string call = "FROM fairness_snapshot('{0}', ['hired'], 1)";
        JsonElement[][] snapshots =
        [
            Read(Out),
            Cli.Json("query", call.Replace("{0}", source)),
            Cli.Json("query", "--table", $"t={source}", call.Replace("{0}", "t")),
            Cli.Json("query", "--table", $"t={source}", "--guarded", "--budget", "1", call.Replace("{0}", "t")),
        ];
        Assert.All(snapshots, rows =>
        {
            Assert.Equal(isDeclared, rows.Any(row => row.Text("hired") == "false"));
            Assert.Equal(isDeclared, rows[0].Number("dpfair_hidden") == 0);
        });
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("007", "seven")]
    [InlineData("1.50", "2.5")]
    [InlineData("1", "1.5")]
    [InlineData("2025-01-05", "2025-01-05 10:00:00")]
    [InlineData("TRUE", "maybe")]
    [InlineData("Yes", "YES")]
    public void One_row_does_not_change_the_label_of_the_others(string common, string odd)
    {
        string[] LabelsWith(string last)
        {
            string rows = string.Concat(Enumerable.Repeat($"{common},x\n", 300));
            string source = folder.Write("rows.csv", $"v,w\n{last},x\n{rows}");
            File.Delete(Out);
            Take(source, "--column", "v", "--epsilon", "5", "--out", Out).Succeeded();
            var bySql = Cli.Json("query", $"FROM fairness_snapshot('{source}', ['v'], 5)");
            return [.. Read(Out).Concat(bySql).Select(row => row.Text("v"))];
        }

        Assert.Equal(LabelsWith(common), LabelsWith(odd));
    }

    [Theory]
    [InlineData("missing/out.csv", "its folder does not exist")]
    [InlineData("out.xlsx", ".csv or .parquet")]
    [InlineData("staff.csv", "left alone")]
    public void A_bad_place_is_refused_before_the_charge(string name, string cause)
    {
        Cli.Run("budget", "--ledger", Ledger, "--budget", "1").Succeeded();
        Take(Saved(Staff, "staff.csv"), "--column", "sex", "--epsilon", "1", "--out", folder[name], "--ledger", Ledger)
            .Refused(2, "--out", cause);
        Assert.Equal(0, Cli.Json("budget", "--ledger", Ledger)[0].Number("epsilon_spent"));
    }

    [Fact]
    public void A_refused_run_leaves_no_file()
    {
        string source = Saved(Staff, "staff.csv");
        Take(source, BySexAndHired("0")).Refused(2, "--epsilon");
        Take(source, [.. BySexAndHired("2"), "--budget", "1"]).Refused(4, "budget");
        Take(source, [.. BySexAndHired("1"), "--column", "sight"]).Refused(2, "--column:", "sight");
        Assert.Equal([source], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Once_gives_the_same_file_again_for_nothing()
    {
        string source = Saved(Staff, "staff.parquet");
        string[] options = [.. BySexAndHired("1"), "--ledger", Ledger, "--budget", "1", "--once", "2025"];
        Take(source, options).Succeeded();
        File.Move(Out, folder["first.csv"]);
        Assert.DoesNotContain("It cost", Take(source, options).Succeeded().Output);
        Assert.Equal(File.ReadAllText(folder["first.csv"]), File.ReadAllText(Out));
    }

    [Fact]
    public void The_new_functions_run_on_a_path_and_show_in_the_history()
    {
        string source = Saved(Staff, "staff.csv");
        JsonElement[] Query(string sql) => Cli.Json("query", "--ledger", Ledger, "--budget", "9", sql);

        Assert.Equal(9, Query($"FROM fairness_snapshot('{source}', ['sex', 'hired'], 3)").Length);
        Assert.NotEmpty(Query($"FROM model_rates('{source}', 'sex', 'hired', 'repaid', 3, favorable := true)"));
        var worst = Query($"FROM worst_groups('{source}', ['sex', 'repaid'], 'hired', 3, favorable := true)");
        Assert.Equal(0.4, worst[0].Number("rate"), 0.05);

        string[] outputs =
        [
            Cli.Run("history", "--ledger", Ledger, "--report", folder["page.html"]).Succeeded().Output,
            Cli.Run("history", "--ledger", Ledger, "--format", "csv").Succeeded().Output,
            Cli.Run("history", "--ledger", Ledger, "--format", "json").Succeeded().Output,
            Cli.Run("budget", "--ledger", Ledger, "--history").Succeeded().Output,
        ];
        Assert.All(outputs, output => Assert.Matches("(?s)fairness_snapshot.*model_rates.*worst_groups", output));
    }

    [SkippableTheory]
    [InlineData("DPFAIR_TEST_POSTGRESQL", "(sex text, hired boolean)")]
    [InlineData("DPFAIR_TEST_CLICKHOUSE_CURRENT", "(sex String, hired Bool) ENGINE = Memory")]
    public void A_server_gives_a_snapshot_with_public_booleans(string setting, string columns)
    {
        string url = $"{Needs.Setting(setting, "a test server")}?table=snapshot_staff";
        var rows = Enumerable.Range(0, 40).Select(row => row < 10 ? "('f', true)" : "('m', true)");
        using var connection = RemoteUrl.Parse(url).CreateConnection();
        connection.Open();
        string create = $"CREATE TABLE snapshot_staff {columns}";
        string insert = $"INSERT INTO snapshot_staff VALUES {string.Join(", ", rows)}";
        foreach (string sql in new[] { "DROP TABLE IF EXISTS snapshot_staff", create, insert })
        {
            using var command = connection.CreateCommand();
            command.CommandText = sql;
            command.ExecuteNonQuery();
        }

        Take("t", [.. BySexAndHired("1000"), "--labels", "sex=f,m", "--remote", $"t={url}"]).Succeeded();
        var saved = Read(Out);
        var people = saved.ToDictionary(row => (row.Text("sex"), row.Text("hired")), row => Math.Round(People(row)));
        Assert.Equal([10, 30, 0], [people[("f", "true")], people[("m", "true")], people[("f", "false")]]);
        Assert.Equal(0, saved[0].Number("dpfair_hidden"));
    }

    private static Outcome Take(string source, params string[] options) => Cli.Run(["snapshot", source, .. options]);

    private static JsonElement[] Read(string path) => Cli.Json("query", "--table", $"s={path}", "FROM s");

    private static double People(JsonElement row) => row.Number("dpfair_people");

    private static (double, double, double) Figures(JsonElement row) =>
        (People(row), row.Number("dpfair_noise"), row.Number("dpfair_hidden"));

    private string[] BySexAndHired(string epsilon) =>
        ["--column", "sex", "--column", "hired", "--epsilon", epsilon, "--out", Out];

    private string Saved(string rows, string name)
    {
        string path = folder[name];
        switch (Path.GetExtension(name))
        {
            case ".xlsx":
                Xlsx.Write(path, ("rows", Cli.Run("query", rows, "--format", "csv").Output.TrimEnd()));
                break;
            case ".duckdb":
                Cli.Run("query", $"ATTACH '{path}' AS other; CREATE TABLE other.staff AS {rows}").Succeeded();
                break;
            default:
                Cli.Run("query", $"COPY ({rows}) TO '{path}'").Succeeded();
                break;
        }

        return path;
    }
}
