using DpUnfairnessSql.Sources;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>
/// No SQL Server runs here. These show only that Microsoft's parser accepts the SQL, and what it finds.
/// </summary>
public class SqlServerTests
{
    private static readonly string[] PlainNames = ["sex", "age", "score", "people"];

    [Theory]
    [InlineData(true, null)]
    [InlineData(true, "n")]
    [InlineData(false, null)]
    [InlineData(false, "n")]
    public void Any_names_give_one_select_statement_in_which_they_are_identifiers(bool needsLabels, string weight)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            string[] names = [.. Enumerable.Range(0, 4).Select(index => random.Text().Replace("\0", "") + index)];
            var identifiers = Parse(CountingSql(names, needsLabels, weight))
                .Where(token => token.TokenType == TSqlTokenType.QuotedIdentifier)
                .Select(token => token.Text[1..^1].Replace("]]", "]"));
            string[] expected = [.. names, "dbo", weight ?? "dbo"];
            Assert.Equal(expected.ToHashSet(), identifiers.ToHashSet());
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("n")]
    public void No_count_is_limited_to_32_bits(string weight)
    {
        var words = Parse(CountingSql(PlainNames, needsLabels: false, weight)).Select(token => token.Text).ToArray();
        Assert.Equal(weight is null, words.Contains("COUNT_BIG"));
        Assert.DoesNotContain("count", words, StringComparer.OrdinalIgnoreCase);
    }

    [Fact]
    public void The_server_numbers_labels_under_its_own_collation()
    {
        string sql = CountingSql(PlainNames, needsLabels: false, weight: null);
        Assert.Contains("dense_rank() OVER (ORDER BY k0)", sql);
        Assert.DoesNotContain("VARCHAR", sql);
    }

    [Fact]
    public void Spellings_are_grouped_as_bytes() => Assert.Contains(
        "GROUP BY k0, k1, k2, CAST(CONVERT(NVARCHAR(MAX), k0) AS VARBINARY(MAX))",
        CountingSql(PlainNames, needsLabels: true, weight: null));

    [Theory]
    [InlineData("real", "k0, 3)")]
    [InlineData("float", "k0, 3)")]
    [InlineData("money", "k0, 2)")]
    [InlineData("smallmoney", "k0, 2)")]
    [InlineData("datetime", "k0, 121)")]
    [InlineData("smalldatetime", "k0, 121)")]
    [InlineData("varbinary", "k0, 1)")]
    [InlineData("image", "k0, 1)")]
    [InlineData("sql_variant", "CAST(k0 AS MONEY), 2)")]
    public void A_label_is_spelt_in_a_style_that_keeps_all_of_it(string type, string conversion)
    {
        var dialect = new SqlServerDialect();
        var schema = new TableSchema([dialect.ColumnOf("p", type), dialect.ColumnOf("o", "int")]);
        var plan = new MeasureOptions().PlanFor([new(["p"], ["o"])]) with { NeedsLabels = true };
        string sql = dialect.CountingSql(new("t"), plan, schema);
        Parse(sql);
        Assert.Contains($"CONVERT(NVARCHAR(MAX), {conversion}", sql);
    }

    [Fact]
    public void A_rehearsal_guards_a_floats_bins_and_reads_no_row()
    {
        var dialect = new SqlServerDialect();
        var schema = new TableSchema([dialect.ColumnOf("p", "float"), dialect.ColumnOf("o", "int")]);
        var options = new MeasureOptions { Bins = new Dictionary<string, Bins> { ["p"] = Bins.OfWidth(0.5) } };
        string sql = dialect.RehearsalSql(new("t"), options.PlanFor([new(["p"], ["o"])]), schema);
        Parse(sql);
        Assert.Contains("WHEN abs(CAST([p] AS FLOAT)) <= (8.988465674311579E+307)", sql);
        Assert.Contains("FROM [t] WHERE 1 = 0", sql);
    }

    [Theory]
    [InlineData("int", "2", "[o] IN (CAST(2 AS BIGINT))")]
    [InlineData("int", "1.5", "[o] IS NOT NULL AND (1 = 0)")]
    [InlineData("decimal", "-15e-1", "[o] IN ((-1.5))")]
    [InlineData("float", "nan", "[o] IS NOT NULL AND (1 = 0)")]
    [InlineData("bit", "true", "[o] IN (1)")]
    [InlineData("time", "9:00", "[o] IN (CAST('09:00:00' AS TIME))")]
    [InlineData("datetimeoffset", "2024-04-01 02:00:00+02", "CAST('2024-04-01 00:00:00' AS DATETIME2)")]
    [InlineData("nvarchar", "'\\\n", "[o] IN (CAST(0x27005C000A00 AS NVARCHAR(MAX)))")]
    public void A_match_or_label_is_a_constant_of_the_columns_type(string type, string text, string test)
    {
        var options = new MeasureOptions
        {
            Favorable = text,
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["p"] = [text, null] },
        };
        string sql = RecodingSql(type, options);
        Parse(sql);
        Assert.Contains(test, sql);
        Assert.DoesNotContain("dense_rank", sql);
    }

    [Theory]
    [InlineData("time", "09:00+02")]
    [InlineData("varbinary", "yes")]
    [InlineData("sql_variant", "1.5")]
    [InlineData("hierarchyid", "/1/")]
    public void A_match_that_cannot_be_compared_is_refused(string type, string text)
    {
        var error = Assert.Throws<UnfairnessException>(() => RecodingSql(type, new() { Favorable = text }));
        Assert.Contains($"favorable: column 'o' cannot be compared with '{text}'", error.Message);
    }

    [Theory]
    [InlineData(DatePeriod.Day, "AS DATE), CAST([p] AS DATE))")]
    [InlineData(DatePeriod.Week, "+ 719162) % 7")]
    [InlineData(DatePeriod.Month, "MONTH(")]
    [InlineData(DatePeriod.Quarter, "DATEPART(quarter")]
    [InlineData(DatePeriod.Year, ", 1, 1)")]
    public void Dates_are_binned_beside_a_range(DatePeriod period, string step)
    {
        var options = new MeasureOptions
        {
            Favorable = ValueMatch.Not(ValueMatch.Range("2024-01-01", "2025-01-01")),
            Bins = new Dictionary<string, Bins> { ["p"] = Bins.OfPeriod(period) },
        };
        string sql = RecodingSql("datetime2", options);
        Parse(sql);
        Assert.Contains(step, sql);
    }

    [Theory]
    [InlineData(null, null, "CAST(sum(kept) AS BIGINT) AS people")]
    [InlineData("id", null, "OVER (PARTITION BY person0)")]
    [InlineData(null, "w", "floor(720720 * CAST([w] AS FLOAT) / (2.5e0))")]
    public void A_filter_in_segments_only_drops_empty_cells(string person, string weight, string step)
    {
        var options = new MeasureOptions
        {
            Filter = new Dictionary<string, ValueMatch> { ["age"] = "30", ["p"] = ValueMatch.Not("1") },
            Per = ["region"],
            Person = person,
            Weight = weight,
            MaxWeight = weight is null ? null : 2.5,
        };
        var dialect = new SqlServerDialect();
        string[] names = ["p", "o", "a", "age", "region", "id", "w"];
        var schema = new TableSchema([.. names.Select(name => dialect.ColumnOf(name, "int"))]);
        string sql = dialect.CountingSql(new("t"), options.PlanFor(["p ~ o", "p ~ o | a"]), schema);
        Parse(sql);
        Assert.Contains(step, sql);
        Assert.DoesNotContain("WHERE", sql.Replace("WHERE people <> 0", ""));

        var amounts = (options with { MaxValue = 100 }).PlanFor(["p ~ o | a"]) with { NeedsLabels = true };
        Assert.Contains(Parse(dialect.CountingSql(new("t"), amounts, schema)), token => token.Text == "favored");
    }

    [Theory]
    [InlineData("datetimeoffset", "2024-04-01 10:30:00", "CAST('2024-03-31 23:30:00' AS DATETIME2)")]
    [InlineData("datetime2", "2024-03-31 23:30:00Z", "CAST('2024-04-01 10:30:00' AS DATETIME2)")]
    [InlineData("datetimeoffset", "2024-04-01", "SWITCHOFFSET([p], '+00:00') AS k0")]
    public void Times_are_matched_in_the_zone_and_labelled_in_utc(string type, string text, string step)
    {
        string sql = RecodingSql(type, new() { Favorable = text, TimeZone = "Australia/Sydney" });
        Parse(sql);
        Assert.Contains(step, sql);
    }

    [Fact]
    public void Instants_are_binned_only_in_utc()
    {
        var bins = new Dictionary<string, Bins> { ["p"] = Bins.OfPeriod(DatePeriod.Day) };
        var options = new MeasureOptions { Bins = bins, TimeZone = "Australia/Sydney" };
        Parse(RecodingSql("datetime2", options));

        var error = Assert.Throws<UnfairnessException>(() => RecodingSql("datetimeoffset", options));
        Assert.StartsWith("time_zone: SQL Server", error.Message);
    }

    private static string RecodingSql(string type, MeasureOptions options)
    {
        var dialect = new SqlServerDialect();
        var schema = new TableSchema([dialect.ColumnOf("p", type), dialect.ColumnOf("o", type)]);
        return dialect.CountingSql(new("t"), options.PlanFor([new(["p"], ["o"])]) with { NeedsLabels = true }, schema);
    }

    private static IList<TSqlParserToken> Parse(string sql)
    {
        var parser = new TSql160Parser(initialQuotedIdentifiers: true);
        var script = (TSqlScript)parser.Parse(new StringReader(sql), out var errors);
        Assert.True(errors.Count == 0, $"{errors.FirstOrDefault()?.Message} in {sql}");
        var batch = Assert.Single(script.Batches);
        Assert.IsType<SelectStatement>(Assert.Single(batch.Statements));
        return script.ScriptTokenStream;
    }

    /// <summary>The names are those of a text column, two numeric columns and the table.</summary>
    private static string CountingSql(string[] names, bool needsLabels, string weight)
    {
        var options = new MeasureOptions
        {
            Weight = weight,
            Bins = new Dictionary<string, Bins> { [names[1]] = Bins.OfWidth(0.1), [names[2]] = Bins.AtEdges(-3, 1e30) },
        };
        Criterion[] criteria = [new([names[0]], [names[1]], [names[2]]), new([names[0]], [names[2]])];
        var plan = options.PlanFor(needsLabels ? criteria[..1] : criteria) with { NeedsLabels = needsLabels };

        var dialect = new SqlServerDialect();
        var schema = new TableSchema(
        [
            dialect.ColumnOf(names[0], "nvarchar"),
            dialect.ColumnOf(names[1], "int"),
            dialect.ColumnOf(names[2], "int"),
            dialect.ColumnOf("n", "int"),
        ]);
        return dialect.CountingSql(new($"dbo.{Names.Quote(names[3])}"), plan, schema);
    }
}
