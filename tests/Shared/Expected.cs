using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace DpUnfairnessSql.Testing;

/// <summary>The independent values in ../shared, each with the SQL that should give it.</summary>
internal static class Expected
{
    public static readonly string[] Tables = ["adult", "compas", "healthcare"];

    private static readonly Dictionary<string, (string Function, string Options)> Calls = new()
    {
        ["tvd_pooled"] = ("tvd_unfairness", ""),
        ["tvd_stratified"] = ("tvd_unfairness", ", method := 'stratified'"),
        ["mi"] = ("mi_unfairness", ""),
        ["topk_cells_3"] = ("topk_contribution", ", k := 3"),
        ["topk_cells_500"] = ("topk_contribution", ""),
        ["topk_rows_500"] = ("topk_contribution", ", method := 'rows'"),
        ["repair_proportional"] = ("repair_unfairness", ""),
        ["repair_maxsat"] = ("repair_unfairness", ", method := 'maxsat'"),
        ["repair_maxsat_chunk_100"] = ("repair_unfairness", ", method := 'maxsat', chunk_size := 100"),
        ["repair_maxsat_distinct"] = ("repair_unfairness", ", method := 'maxsat_distinct'"),
    };

    public static string LoadSql => string.Concat(Tables.Select(LoadSqlOf));

    public static List<(string Call, double Value)> Values()
    {
        using var parser = new TextFieldParser(Needs.SharedFile("expected.csv")) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<(string, double)> values = [];
        while (parser.ReadFields() is { } row)
        {
            string table = row[0];
            string roles = RoleArguments(criterion: row[1]);
            for (int column = 2; column < header.Length; column++)
            {
                var (function, options) = Calls[header[column]];
                double value = double.Parse(row[column], CultureInfo.InvariantCulture);
                values.Add(($"{function}('{table}', {roles}, 'inf'{options})", value));
            }
        }

        Assert.Equal(170, values.Count);
        return values;
    }

    /// <summary>The values of expected-margins.csv, each with its call.</summary>
    public static List<(string Call, double Value)> Margins()
    {
        using var parser = new TextFieldParser(Needs.SharedFile("expected-margins.csv")) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<(string, double)> values = [];
        while (parser.ReadFields() is { } row)
        {
            string roles = $"'{row[0]}', {RoleArguments(criterion: row[1])}, 'inf'";
            string options = $"favorable := ['{row[2].Replace(";", "', '")}'], method := 'margin'";
            foreach (var (rule, value) in header.Select(name => name.Split('_')).Zip(row).Skip(3))
            {
                string measure = rule[0] == "ratio" ? "impact_ratio" : "parity_gap";
                string call = $"fairness_gate({roles}, {rule[1]}, measure := '{measure}', {options})";
                values.Add((call, double.Parse(value, CultureInfo.InvariantCulture)));
            }
        }

        Assert.Equal(36, values.Count);
        return values;
    }

    /// <summary>The values of expected-verdicts.csv, each with a column of a call, and its tolerance.</summary>
    public static List<(string Column, string Call, double Value, double Relative)> Verdicts(string epsilon = "'inf'")
    {
        using var parser = new TextFieldParser(Needs.SharedFile("expected-verdicts.csv")) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<(string, string, double, double)> values = [];
        while (parser.ReadFields() is { } row)
        {
            double Of(string name) => double.Parse(row[Array.IndexOf(header, name)], CultureInfo.InvariantCulture);

            string roles = $"'{row[0]}', {RoleArguments(criterion: row[1])}, {epsilon}";
            string favorable = $"favorable := ['{row[2].Replace(";", "', '")}']";
            values.Add(("chance", $"tvd_unfairness({roles}, sampling := true)", Of("tvd_chance"), 1e-6));
            values.Add(("value", $"repair_unfairness({roles}, {favorable})", Of("repair_favorable"), 1e-9));
            foreach (string measure in new[] { "parity_gap", "impact_ratio" })
            {
                string gate = $"fairness_gate({roles}, 0.5, measure := '{measure}', {favorable})";
                values.Add(("value", gate, Of(measure), 1e-9));
            }
        }

        Assert.Equal(36, values.Count);
        return values;
    }

    public static void Close(double expected, double actual, string what = "", double relative = 1e-9)
    {
        double tolerance = relative * Math.Abs(expected);
        double difference = Math.Abs(expected - actual);
        Assert.True(difference <= tolerance, $"{what}: expected {expected:R}, got {actual:R}");
    }

    private static string LoadSqlOf(string table)
    {
        string file = Needs.SharedFile($"data/{table}.csv");
        return $"CREATE TABLE {table} AS FROM '{file}';";
    }

    /// <summary>The protected, outcome and admissible arguments that a criterion stands for.</summary>
    private static string RoleArguments(string criterion)
    {
        string[] roles = [.. criterion.Split('~', '|').Select(ColumnList)];
        string admissible = roles.Length > 2 ? roles[2] : "NULL";
        return $"{roles[0]}, {roles[1]}, {admissible}";
    }

    private static string ColumnList(string role)
    {
        var names = role.Split(',').Select(name => $"'{name.Trim()}'");
        return $"[{string.Join(", ", names)}]";
    }
}
