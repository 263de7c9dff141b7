using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;
using Microsoft.Data.SqlClient;

namespace DpUnfairnessSql.Servers;

/// <summary>Its SQL is parsed in tests, but has not been run against a server.</summary>
internal sealed class SqlServerDialect() : WindowDialect("SQL Server", SqlServerCatalog.Quote)
{
    // From this severity up, the connection is closed.
    private const int FatalSeverity = 20;

    // CONVERT's default style keeps 6 digits of a float, 2 decimals of money and the minutes of a datetime.
    private static readonly ExactStyle[] ExactStyles =
    [
        new(3, "FLOAT", ["float", "real"]),
        new(2, "MONEY", ["money", "smallmoney"]),
        new(121, "DATETIME", ["datetime", "smalldatetime"]),
        new(1, "VARBINARY(8000)", ["binary", "varbinary", "image", "timestamp"]),
    ];

    public override string CountAll => "COUNT_BIG(*)";

    // SQL Server has no infinity.
    protected override string Infinity => Sql.Double(double.MaxValue);

    public override Task<string?> FindRowPolicyAsync(Visit visit) => new SqlServerCatalog(visit).FindRowPolicyAsync();

    public override async Task RehearseAsync(Visit visit, CountPlan plan, TableSchema schema)
    {
        await base.RehearseAsync(visit, plan, schema).ConfigureAwait(false);
        var catalog = new SqlServerCatalog(visit);
        foreach (CountedColumn column in plan.Columns)
        {
            await catalog.RequireUnmaskedAsync(schema[column.Name].Name, column.Argument).ConfigureAwait(false);
        }
    }

    public override (Failure, string?) Classify(Exception error) =>
        error is SqlException sql ? (FailureOf(sql), $"{sql.Number}") : (Failure.Other, null);

    protected override Comparisons ComparisonsIn(Zone zone) => new SqlServerComparisons(Quote, zone);

    protected override bool IsNumeric(string type) => type
        is "tinyint" or "smallint" or "int" or "bigint" or "real" or "float"
        or "decimal" or "numeric" or "money" or "smallmoney";

    protected override bool IsDate(string type) =>
        type is "date" or "smalldatetime" or "datetime" or "datetime2" or "datetimeoffset";

    protected override bool HoldsExtremes(SourceColumn column) => column.Type == "float";

    protected override string AsDouble(SourceColumn column) => $"CAST({Quote(column.Name)} AS FLOAT)";

    protected override string IsNaN(string value) => "1 = 0";

    protected override string AsLabel(SourceColumn column) => column.Type switch
    {
        "text" or "ntext" or "xml" or "json" => $"CAST({Quote(column.Name)} AS NVARCHAR(MAX))",
        "datetimeoffset" => $"SWITCHOFFSET({Quote(column.Name)}, '+00:00')",
        "image" => $"CAST({Quote(column.Name)} AS VARBINARY(MAX))",
        _ => Quote(column.Name),
    };

    // Bytes, because the usual collations ignore case and even the binary ones ignore trailing spaces.
    public override string ExactSpelling(string key, string type)
    {
        string text = type == "sql_variant" ? VariantText(key) : Text(key, type);
        return $"CAST({text} AS VARBINARY(MAX))";
    }

    public override string SpellingToSend(string spelling) => $"CAST({spelling} AS NVARCHAR(MAX))";

    public override string FirstRows(long count, string relation) => $"SELECT TOP ({count}) * FROM {relation}";

    private static string Text(string key, string type)
    {
        ExactStyle? style = ExactStyles.FirstOrDefault(style => style.Types.Contains(type));
        return style is null ? $"CONVERT(NVARCHAR(MAX), {key})" : style.Convert(key);
    }

    private static string VariantText(string key)
    {
        string Branch(ExactStyle style)
        {
            string types = Sql.List(style.Types.Select(SqlText.Literal));
            string text = style.Convert($"CAST({key} AS {style.WidestType})");
            return $"WHEN CAST(SQL_VARIANT_PROPERTY({key}, 'BaseType') AS SYSNAME) IN ({types}) THEN {text}";
        }

        return $"""
            CASE
                {string.Join('\n', ExactStyles.Select(Branch))}
                ELSE CONVERT(NVARCHAR(MAX), {key})
            END
            """;
    }

    private static Failure FailureOf(SqlException error) => error switch
    {
        { Number: 18456 or 18452 or 18486 or 18487 or 18488 } => Failure.Login,
        { Number: 208 or 4060 } => Failure.NoSuchTable,
        { Number: 229 or 230 } => Failure.Permission,
        { Number: 249 or 305 or 306 or 529 } => Failure.CannotGroup,
        { Class: >= FatalSeverity } or { Number: -2 } => Failure.Connection,
        _ => Failure.Other,
    };

    /// <summary>The style of CONVERT that gives each value of these types a text of its own.</summary>
    private sealed record ExactStyle(int Number, string WidestType, string[] Types)
    {
        public string Convert(string value) => $"CONVERT(NVARCHAR(MAX), {value}, {Number})";
    }
}
