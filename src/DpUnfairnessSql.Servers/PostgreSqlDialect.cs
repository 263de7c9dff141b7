using System.Data.Common;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;
using Npgsql;

namespace DpUnfairnessSql.Servers;

internal sealed partial class PostgreSqlDialect() : WindowDialect("PostgreSQL", Names.Quote)
{
    public override string CountAll => "count(*)";

    protected override string Infinity => "'Infinity'::float8";

    public override async Task<TableSchema> DescribeAsync(Visit visit)
    {
        OrderedDictionary<string, (bool IsEnum, bool IsExact)> known =
            await PostgreSqlCatalog.ReadableColumnsAsync(visit).ConfigureAwait(false);

        // With none to read, asking for all makes the server say why.
        string readable = known.Count == 0 ? "*" : Sql.List(known.Keys.Select(Quote));
        SourceColumn[] columns = await ColumnsAsync(visit, readable).ConfigureAwait(false);

        SourceColumn Described(SourceColumn column)
        {
            (bool isEnum, bool isExact) = known.GetValueOrDefault(column.Name);
            bool isText = TypeName.WithoutSize(column.Type) is "text" or "character varying" or "character" or "name";
            bool hasOneSpelling = column.HasOneSpelling || isEnum || (isText && isExact);
            return column with { IsEnum = isEnum, HasOneSpelling = hasOneSpelling };
        }

        return new([.. columns.Select(Described)]);
    }

    public override Task<string?> FindRowPolicyAsync(Visit visit) => PostgreSqlCatalog.FindRowPolicyAsync(visit);

    public override async Task RehearseAsync(Visit visit, CountPlan plan, TableSchema schema)
    {
        await new PostgreSqlTrial(visit, plan).RequireReadableAsync(schema).ConfigureAwait(false);
        await base.RehearseAsync(visit, plan, schema).ConfigureAwait(false);
    }

    public override (Failure, string?) Classify(Exception error) => error switch
    {
        PostgresException { SqlState: string code } => (FailureOf(code), code),
        NpgsqlException { InnerException: AuthenticationException } => (Failure.Certificate, null),
        NpgsqlException { InnerException: null } when error.Message.Contains("password") => (Failure.Login, null),
        NpgsqlException or SocketException or IOException or TimeoutException => (Failure.Connection, null),
        _ => (Failure.Other, null),
    };

    // PostgreSQL can lose a cancellation in a query's first moments, and then counts on for a client that has left.
    protected override async Task CancelAgainAsync(Visit visit, string marker)
    {
        string sql = $"SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE query LIKE '{marker}%'";
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        using var second = (NpgsqlConnection)((ICloneable)visit.Connection).Clone();
        try
        {
            await second.OpenAsync(patience.Token).ConfigureAwait(false);
            await new Visit(second, visit.Table, patience.Token).RunAsync(sql).ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            // The cancellation is what the caller needs to hear.
        }
    }

    protected override Comparisons ComparisonsIn(Zone zone) => new PostgreSqlComparisons(zone);

    protected override bool IsNumeric(string type) =>
        type is "smallint" or "integer" or "bigint" or "real" or "double precision" or "numeric";

    protected override bool IsDate(string type) =>
        type is "date" or "timestamp without time zone" or "timestamp with time zone";

    protected override bool HoldsExtremes(SourceColumn column) =>
        column.Type == "double precision" || IsWideNumeric(column);

    protected override string AsDouble(SourceColumn column)
    {
        string value = Quote(column.Name);
        if (IsWideNumeric(column))
        {
            // The cast raises outside the doubles' range. NaN sorts above every number, and its sign is NaN.
            return $"""
                CASE
                    WHEN abs({value}) > {Sql.Double(double.MaxValue)} THEN sign({value})::float8 * {Infinity}
                    WHEN abs({value}) < {Sql.Double(double.Epsilon)}
                        THEN sign({value})::float8 * {Sql.Double(double.Epsilon)}
                    ELSE {value}::float8
                END
                """;
        }

        // Through its text, a real 0.7 becomes the double 0.7 and not 0.699999988.
        return column.Type == "real" ? $"{value}::text::float8" : $"{value}::float8";
    }

    protected override string IsNaN(string value) => $"{value} = 'NaN'::float8";

    protected override string AsLabel(SourceColumn column) =>
        PostgreSqlComparisons.GoesByText(column) ? $"{Quote(column.Name)}::text" : Quote(column.Name);

    public override string ExactSpelling(string key, string type)
    {
        string text = TypeName.WithoutSize(type) switch
        {
            "date" or "timestamp without time zone" => IsoText(key),
            "timestamp with time zone" =>
                $"regexp_replace({IsoText($"{key} AT TIME ZONE 'UTC'")}, '(?<=[0-9])(?=( BC)?$)', '+00')",
            _ => $"{key}::text",
        };
        return $"{text} COLLATE \"C\"";
    }

    // Bytes, because a SQL_ASCII database stores any, and raises when it has to send them as UTF-8 text.
    public override string SpellingToSend(string spelling) =>
        $"convert_to({spelling}, CASE getdatabaseencoding() WHEN 'SQL_ASCII' THEN 'SQL_ASCII' ELSE 'UTF8' END::name)";

    protected override string ReadText(DbDataReader reader, int column)
    {
        byte[] bytes = reader.GetFieldValue<byte[]>(column);
        Encoding encoding = Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
        return encoding.GetString(bytes);
    }

    public override string FirstRows(long count, string relation) => $"SELECT * FROM {relation} LIMIT {count}";

    // A cast to text would follow the session's DateStyle.
    private static string IsoText(string time) => $"replace(to_json({time}) #>> '{{}}', 'T', ' ')";

    private static bool IsWideNumeric(SourceColumn column) =>
        column.Type.StartsWith("numeric", StringComparison.Ordinal) && !NarrowNumeric().IsMatch(column.Type);

    // Under 100 digits on either side of the point.
    [GeneratedRegex(@"^numeric\(\d\d?(, ?\d\d?)?\)$")]
    private static partial Regex NarrowNumeric();

    private static Failure FailureOf(string sqlState) => sqlState switch
    {
        ['0', '8', ..] or ['5', '7', 'P', ..] => Failure.Connection,
        ['2', '8', ..] => Failure.Login,
        PostgresErrorCodes.UndefinedTable => Failure.NoSuchTable,
        PostgresErrorCodes.InvalidCatalogName or PostgresErrorCodes.InvalidSchemaName => Failure.NoSuchTable,
        PostgresErrorCodes.InsufficientPrivilege => Failure.Permission,
        PostgresErrorCodes.UndefinedFunction or PostgresErrorCodes.IndeterminateCollation => Failure.CannotGroup,
        _ => Failure.Other,
    };
}
