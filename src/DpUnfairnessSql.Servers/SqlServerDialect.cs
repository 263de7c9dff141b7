using Microsoft.Data.SqlClient;

namespace DpUnfairnessSql.Servers;

/// <summary>Its SQL is parsed in tests, but has not been run against a server.</summary>
internal sealed class SqlServerDialect() : RankingDialect("SQL Server")
{
    // From this severity up, the connection is closed.
    private const int FatalSeverity = 20;

    protected override string CountAll => "COUNT_BIG(*)";

    public override (Failure, string?) Classify(Exception error) => error is SqlException sql
        ? (sql switch
        {
            { Number: 18456 or 18452 or 18486 or 18487 or 18488 } => Failure.Login,
            { Number: 208 or 4060 } => Failure.NoSuchTable,
            { Number: 229 or 230 } => Failure.Permission,
            { Class: >= FatalSeverity } or { Number: -2 } => Failure.Connection,
            _ => Failure.Other,
        }, $"{sql.Number}")
        : (Failure.Other, null);

    protected override string Quote(string name) => $"[{name.Replace("]", "]]")}]";

    protected override bool IsNumeric(string type) =>
        type is "tinyint" or "smallint" or "int" or "bigint" or "real" or "float" or "decimal" or "numeric" or "money" or "smallmoney";

    protected override string AsDouble(SourceColumn column) => $"CAST({Quote(column.Name)} AS FLOAT)";

    protected override string IsNaN(string value) => "1 = 0";

    protected override string AsLabel(SourceColumn column) =>
        column.Type is "text" or "ntext" or "xml" or "json" ? $"CAST({Quote(column.Name)} AS NVARCHAR(MAX))" : Quote(column.Name);

    // Bytes, because the usual collations ignore case and even the binary ones ignore trailing spaces.
    // Style 3 keeps all of a float's digits.
    protected override string ExactSpelling(string key, bool isReal) => $"CAST(CONVERT(NVARCHAR(MAX), {key}{(isReal ? ", 3" : "")}) AS VARBINARY(MAX))";

    protected override string SpellingAsText(string spelling) => $"CAST({spelling} AS NVARCHAR(MAX))";

    protected override string FirstRows(long count, string relation) => $"SELECT TOP ({count}) * FROM {relation}";
}
