using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>A table of loans, and a call of every function that reads one.</summary>
internal static class Loans
{
    /// <summary>600 loans of 150 or so customers, in four regions of which one is NULL.</summary>
    public const string Table = """
        CREATE TABLE t AS
        SELECT i AS loan, hash(i, 'customer') % 150 AS customer,
               ['f', 'm'][1 + i % 2] AS sex, i * i % 11 < 3 + 2 * (i % 2) AS approved, i // 7 % 2 AS job,
               ['east', 'north', 'west', NULL][1 + i // 3 % 4] AS region,
               if(i % 13 = 0, NULL, i * 37 % 100) AS score,
               DATE '2025-01-01' + CAST(i % 89 AS INTEGER) AS applied,
               CAST(i * 5 % 23 / 4 AS DOUBLE) AS w
        FROM range(600) AS rows(i);
        """;

    private const string Roles = "'SOURCE', 'sex', 'approved', 'job', EPSILON";
    private const string Criteria = "'SOURCE', ['sex ~ approved', 'job ~ approved', 'sex ~ job | approved'], EPSILON";
    private const string Figures = "value, row_count";

    /// <summary>Each function's figures, and its call without the closing bracket.</summary>
    private static readonly Dictionary<string, (string Figures, string Call)> Calls = new()
    {
        ["tvd"] = (Figures, $"tvd_unfairness({Roles}"),
        ["stratified"] = (Figures, $"tvd_unfairness({Roles}, method := 'stratified'"),
        ["repair"] = (Figures, $"repair_unfairness({Roles}"),
        ["topk"] = (Figures, $"topk_contribution({Roles}, k := 3"),
        ["mi"] = (Figures, $"mi_unfairness({Roles}"),
        ["total"] = (Figures, $"total_unfairness({Criteria}"),
        ["audit"] = ($"measure, criterion, {Figures}", $"unfairness_audit({Criteria}"),
        ["gate"] = ($"verdict, {Figures}", $"fairness_gate({Roles}, 0.02"),
        ["assert"] = (Figures, $"assert_fair({Roles}, 0.9"),
        ["ratio"] = (Figures, $"fairness_gate({Roles}, 0.8, measure := 'impact_ratio', favorable := true"),
        ["cells"] = ("protected, outcome, admissible, observed, expected", $"unfairness_cells({Roles}"),
        ["reweighing"] = ("protected, outcome, admissible, people, weight", $"reweighing({Roles}"),
        ["rates"] = ("protected, admissible, people, favored, rate", $"group_rates({Roles}, favorable := true"),
    };

    public static TheoryData<string> Functions => [.. Calls.Keys];

    public static string Call(string function, string source, string epsilon, string arguments = null)
    {
        string start = Calls[function].Call.Replace("SOURCE", source).Replace("EPSILON", epsilon);
        return arguments is null ? $"{start})" : $"{start}, {arguments})";
    }

    public static List<object[]> Exact(
        this DuckDBConnection db, string function, string source, string arguments = null, string where = "true") =>
        db.FiguresOf(function, Call(function, source, "'inf'", arguments), where);

    public static List<object[]> Noiseless(this DuckDBConnection db, string function, string arguments = null) =>
        db.FiguresOf(function, Call(function, "t", Parties.Noiseless, arguments), "true");

    public static void AssertSame(List<object[]> expected, List<object[]> actual, double tolerance = 1e-9)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        foreach (var (wanted, found) in expected.SelectMany(row => row).Zip(actual.SelectMany(row => row)))
        {
            if (wanted is double number)
            {
                Assert.Equal(number, (double)found, tolerance);
            }
            else
            {
                Assert.Equal(wanted, found);
            }
        }
    }

    private static List<object[]> FiguresOf(this DuckDBConnection db, string function, string call, string where) =>
        db.Rows($"SELECT {Calls[function].Figures} FROM {call} WHERE {where} ORDER BY ALL");
}
