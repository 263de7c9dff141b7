using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Reads a match or a label as a file's values are read. It has an empty database of its own, since the run's
/// connection is busy when it is asked, and so no row has a part in an answer.
/// </summary>
internal sealed class FileValues : IDisposable
{
    // The ways in which SQL can qualify a TEMP view's name.
    private static readonly string[] Qualifiers = ["", "\"temp\".", "\"main\".", "\"temp\".\"main\"."];

    private readonly Dictionary<string, IReadOnlyList<LabelledColumn>> _columnsByTable = new(SqlText.NameComparer);
    private readonly Dictionary<(LabelledColumn, string Zone, string Text), string?> _known = [];
    private readonly Lock _turn = new();
    private DuckDBConnection? _connection;

    /// <summary>The zone that the files are read in.</summary>
    public string Zone { get; set; } = ScriptZone.Utc;

    /// <summary>A column whose times depend on that zone, if there is one.</summary>
    public string? ZonedColumn =>
        _columnsByTable.Values.SelectMany(columns => columns).FirstOrDefault(column => column.FollowsZone)?.Name;

    public void Add(string table, IReadOnlyList<LabelledColumn> columns) => _columnsByTable[table] = columns;

    /// <summary>Leaves a text as it is unless the source is a file and the column is text there.</summary>
    public string? ValueFor(string source, string column, string text)
    {
        if (ColumnsOf(source).FirstOrDefault(each => SqlText.NameComparer.Equals(each.Name, column)) is not { } found)
        {
            return text;
        }

        lock (_turn)
        {
            if (!_known.TryGetValue((found, Zone, text), out string? value))
            {
                _connection ??= Database.Open(Database.Empty);
                var database = new Database(_connection, CancellationToken.None);
                database.Execute(DateFormat.UseZoneSql(Zone));
                value = _known[(found, Zone, text)] = found.ValueFor(database, text);
            }

            return value;
        }
    }

    public void Dispose() => _connection?.Dispose();

    private IReadOnlyList<LabelledColumn> ColumnsOf(string source)
    {
        string quoted = SqlText.Table(source);
        bool IsSource(string table) =>
            Qualifiers.Any(qualifier => SqlText.NameComparer.Equals(qualifier + SqlText.Identifier(table), quoted));

        // A guarded session also takes a published name as it stands, dots and all.
        return _columnsByTable.GetValueOrDefault(_columnsByTable.Keys.FirstOrDefault(IsSource) ?? source, []);
    }
}
