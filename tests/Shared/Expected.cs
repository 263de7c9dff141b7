using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace DpUnfairnessSql.Testing;

/// <summary>The independent values of ../shared/expected.csv, each with the SQL that should give it.</summary>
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

    public static string LoadSql => string.Concat(Tables.Select(table => $"CREATE TABLE {table} AS FROM '{Needs.SharedFile($"data/{table}.csv")}';"));

    public static List<(string Call, double Value)> Values()
    {
        using var parser = new TextFieldParser(Needs.SharedFile("expected.csv")) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<(string, double)> values = [];
        while (parser.ReadFields() is { } row)
        {
            var roles = row[1].Split('~', '|').Select(role => $"[{string.Join(", ", role.Split(',').Select(name => $"'{name.Trim()}'"))}]").Append("NULL").Take(3);
            values.AddRange(header.Zip(row).Skip(2).Select(column => (
                $"{Calls[column.First].Function}('{row[0]}', {string.Join(", ", roles)}, 'inf'{Calls[column.First].Options})",
                double.Parse(column.Second, CultureInfo.InvariantCulture))));
        }

        Assert.Equal(170, values.Count);
        return values;
    }

    public static void Close(double expected, double actual, string what = "", double relative = 1e-9) =>
        Assert.True(Math.Abs(expected - actual) <= relative * Math.Abs(expected), $"{what}: expected {expected:R}, got {actual:R}");
}
