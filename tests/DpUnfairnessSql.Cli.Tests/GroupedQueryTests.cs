using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>SQL that only calls measures has a file's rows counted first, which must change no result.</summary>
public sealed class GroupedQueryTests : IDisposable
{
    // A statement that names the table has it read row by row.
    private const string RowByRow = "FROM t LIMIT 0; ";

    private readonly TempFolder _folder = new();
    private readonly string _file;

    public GroupedQueryTests()
    {
        string[] groups = ["a", "A", " a\t", "ｂ", "b", "1.50", "1.5", "", "e\u0301", "é"];
        var random = new Random(16);
        string Row(int id)
        {
            // The first group's rows fill several runs.
            int group = id % 3 == 0 ? random.Next(groups.Length) : 0;
            string hired = random.Next(12) > group ? "yes" : "No ";
            return $"{id},\"{groups[group]}\",{hired},{random.Next(2)},{id % 2},{id % 5}\n";
        }

        string rows = string.Concat(Enumerable.Range(0, 9001).Select(Row));
        _file = _folder.Write("t.csv", "id,group,hired,2024,true,unused\n" + rows);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("FROM tvd_unfairness('t', 'GROUP', 'hired', '2024', 'inf')")]
    [InlineData("FROM tvd_unfairness('t', 'group', 'hired', CAST(2024 AS VARCHAR), 'inf')")]
    [InlineData("FROM tvd_unfairness('t', 2024, 'hired', true, 'inf')")]
    [InlineData("FROM mi_unfairness('t', 'group', 'hired', NULL, 'inf', filter := {'2024': 1})")]
    [InlineData("FROM unfairness_audit('t', ['\"group\"~hired', '2024 ~ hired'], 'inf')")]
    [InlineData("FROM group_rates('t', 'group', 'hired', NULL, 'inf', favorable := 'YES')")]
    [InlineData("FROM repair_unfairness('t', '2024', 'hired', NULL, 'inf', method := 'maxsat', Chunk_Size := 500)")]
    [InlineData("FROM repair_unfairness('t', '2024', 'hired', NULL, 'inf', 'maxsat', 500)")]
    public void A_measure_gives_what_it_gives_row_by_row(string sql) =>
        Assert.Equal(Query(RowByRow + sql).Succeeded().Output, Query(sql).Succeeded().Output);

    [Fact]
    public void A_misspelt_column_is_still_matched_with_the_whole_header() =>
        Query("FROM tvd_unfairness('t', 'group', 'hirde', NULL, 1)").Refused(2, "hired");

    private Outcome Query(string sql) => Run("query", sql, "--table", $"t={_file}", "--format", "csv");
}
