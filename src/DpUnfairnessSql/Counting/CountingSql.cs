using System.Text.RegularExpressions;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Writes DuckDB's query for a request's counts. It gives a row for each occupied cell of each tally, at most one more
/// than the limit: tally, stratum, protected, outcome, people, and spelling if labels are needed. Users' text enters
/// only as a quoted name or a literal.
/// </summary>
internal sealed class CountingSql
{
    private const string NumericTypes = @"U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\)";

    private readonly Request _request;
    private readonly long _limit;
    private readonly Dictionary<string, string> _keys;
    private readonly List<string> _ctes = [];

    private CountingSql(Request request, int maxCells)
    {
        (_request, _limit) = (request, maxCells + 1L);
        _keys = request.Columns.Index().ToDictionary(named => named.Item.Column, named => $"k{named.Index}", Names.Comparer);
    }

    private string CountOfRows => _request.Weight is null ? "count(*)" : ValueSql.SumOfWeights(_keys[_request.Weight]);

    /// <param name="request">The call.</param>
    /// <param name="source">The table to read.</param>
    /// <param name="maxCells">The limit on each tally's cells.</param>
    /// <param name="column">Gives the SQL for a column, from the argument that named it and its name.</param>
    public static string For(Request request, SourceName source, int maxCells, Func<string, string, string> column) =>
        new CountingSql(request, maxCells).Build(source, column);

    public static string TableSql(SourceName source) => string.Join('.', source.Parts.Select(Names.Quote));

    public static bool IsNumeric(string type) => Regex.IsMatch(type, $"^({NumericTypes})$");

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    // A macro cannot look at a type while it binds, but DuckDB folds this CASE to one branch before it runs.
    private static string AsDouble(string key, string argument, string column) =>
        $"CASE WHEN typeof({key}) = 'FLOAT' THEN TRY_CAST(CAST({key} AS VARCHAR) AS DOUBLE) " +
        $"WHEN regexp_full_match(typeof({key}), '{NumericTypes}') THEN TRY_CAST({key} AS DOUBLE) " +
        $"ELSE error({ValueSql.Literal($"{argument}: column '{column}' is not numeric; its type is ")} || typeof({key})) END";

    private string Build(SourceName source, Func<string, string, string> column)
    {
        IReadOnlyList<(string Argument, string Column)> columns = _request.Columns;
        string Select(Func<string, string, string> value, string from) =>
            $"SELECT {List(columns.Select(named => $"{value(named.Argument, named.Column)} AS {_keys[named.Column]}"))} FROM {from}";
        string rows = Select(column, TableSql(source));
        if (_request.Weight is not null || _request.Bins.Count > 0)
        {
            rows = Select((_, name) => Final(name), $"({Select((_, name) => Numeric(name), $"({rows})")})");
        }

        _ctes.Add($"__dpfair_rows AS NOT MATERIALIZED ({rows})");

        IReadOnlyList<Tally> tallies = _request.Tallies;
        Func<Tally, string> unchunkedCells = PlanScans([.. tallies.Where(tally => tally.ChunkSize is null)]);
        string[] numbered = [.. tallies.Select((tally, index) => Numbered(tally, index, tally.ChunkSize is null ? unchunkedCells(tally) : ChunkedCells(tally)))];
        return $"WITH {string.Join(",\n", _ctes)}\n{string.Join("\nUNION ALL ", numbered)}";
    }

    private string Numeric(string column) => IsWeight(column) || _request.Bins.ContainsKey(column)
        ? AsDouble(_keys[column], IsWeight(column) ? "weight" : "bins", column)
        : _keys[column];

    private string Final(string column) =>
        IsWeight(column) ? $"CAST({ValueSql.Weight(_keys[column])} AS BIGINT)"
        : _request.Bins.TryGetValue(column, out Bins? bins) ? ValueSql.Bin(_keys[column], bins, $"isnan({_keys[column]})")
        : _keys[column];

    private bool IsWeight(string column) => Names.Comparer.Equals(column, _request.Weight);

    private string[] KeysOf(IEnumerable<string> columns) => [.. columns.Select(column => _keys[column]).Distinct()];

    /// <summary>Decides how often the source is read, and returns what writes each tally's GROUP BY.</summary>
    private Func<Tally, string> PlanScans(Tally[] tallies)
    {
        if (tallies.Length < 2)
        {
            return tally => Grouped(KeysOf(tally.Criterion.Columns), "__dpfair_rows", CountOfRows);
        }

        string[] all = KeysOf(tallies.SelectMany(tally => tally.Criterion.Columns));
        string RolledUp(Tally tally) => Grouped(KeysOf(tally.Criterion.Columns), "__dpfair_joint", ValueSql.SumOfWeights("people"));
        if (tallies.Any(tally => tally.Criterion.Columns.Count == all.Length))
        {
            _ctes.Add($"__dpfair_joint AS MATERIALIZED ({Grouped(all, "__dpfair_rows", CountOfRows)})");
            return RolledUp;
        }

        // Both plans are in the query, and the one that the probe turns down reads no rows. The counts are the same.
        const string Together = "(SELECT together FROM __dpfair_probe)";
        _ctes.Add($"__dpfair_probe AS MATERIALIZED ({JointScanProbe.Sql(all, "__dpfair_rows")})");
        _ctes.Add($"__dpfair_joint AS MATERIALIZED ({Grouped(all, $"__dpfair_rows WHERE {Together}", CountOfRows)})");
        return tally => $"{RolledUp(tally)} UNION ALL {Grouped(KeysOf(tally.Criterion.Columns), $"__dpfair_rows WHERE NOT {Together}", CountOfRows)}";
    }

    private string ChunkedCells(Tally tally) => Grouped(
        [.. KeysOf(tally.Criterion.Columns), "chunk"],
        $"(SELECT *, (row_number() OVER () - 1) // {tally.ChunkSize} AS chunk FROM __dpfair_rows)",
        CountOfRows);

    private string Grouped(string[] keys, string from, string count)
    {
        // As bytes, a spelling is out of reach of any collation.
        string[] spellings = _request.NeedsLabels ? [.. keys.Select(key => $"encode(CASE WHEN typeof({key}) = 'DOUBLE' THEN {ValueSql.DoubleAsText(key)} ELSE CAST({key} AS VARCHAR) END)")] : [];
        string spelling = _request.NeedsLabels ? $", [{List(spellings)}] AS spelling" : "";
        return $"SELECT {List(keys)}, {count} AS people{spelling} FROM {from} GROUP BY {List([.. keys, .. spellings])}";
    }

    /// <summary>Numbers each role's labels by grouping and joining back, which follows DuckDB's own equality for every type.</summary>
    private string Numbered(Tally tally, int index, string grouped)
    {
        string cells = $"__dpfair_cells{index}";
        _ctes.Add($"{cells} AS MATERIALIZED (SELECT * FROM ({grouped}) WHERE people <> 0 LIMIT {_limit})");
        (string Name, string[] Keys)[] roles =
        [
            ("stratum", [.. KeysOf(tally.Criterion.Admissible), .. tally.ChunkSize is null ? [] : new[] { "chunk" }]),
            ("protected", KeysOf(tally.Criterion.Protected)),
            ("outcome", KeysOf(tally.Criterion.Outcome)),
        ];
        string numbers = List(roles.Select(role => $"{(role.Keys.Length == 0 ? "0" : $"{role.Name}_labels.number")} AS {role.Name}"));
        string joins = string.Concat(roles.Where(role => role.Keys.Length > 0).Select(role =>
            $" JOIN (SELECT *, CAST(row_number() OVER () AS INTEGER) AS number FROM (SELECT {List(role.Keys)} FROM {cells} GROUP BY {List(role.Keys)})) AS {role.Name}_labels" +
            $" ON {string.Join(" AND ", role.Keys.Select(key => $"cell.{key} IS NOT DISTINCT FROM {role.Name}_labels.{key}"))}"));
        string spelling = _request.NeedsLabels ? ", list_transform(cell.spelling, lambda bytes: decode(bytes)) AS spelling" : "";
        return $"SELECT {index} AS tally, {numbers}, cell.people{spelling} FROM {cells} AS cell{joins}";
    }
}
