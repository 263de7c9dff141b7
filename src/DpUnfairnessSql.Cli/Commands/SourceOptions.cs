using System.CommandLine;
using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options that say which tables there are, and who may see them.</summary>
internal sealed class SourceOptions
{
    private readonly Option<string[]> _tables = Declare.Option<string[]>("--table", "NAME=FILE", "Offers a file as a table. Repeatable.");
    private readonly Option<string> _database = Declare.Option<string>("--database", "FILE", "Opens a DuckDB file, read-only.");
    private readonly Option<string[]> _remotes = Declare.Option<string[]>(
        "--remote", "NAME=URL", "A table on a server: postgresql://user@host:port/db?table=people, clickhouse:// or sqlserver://. Implies --guarded. Repeatable.");

    private readonly Option<bool> _guarded = Declare.Flag("--guarded", "The SQL sees the functions but none of the data.");
    private readonly Option<string[]> _publish = Declare.Option<string[]>(
        "--publish", "TABLE[=COLUMN,...]", "When guarded, offers only this table, or only these of its columns. Repeatable.");

    private readonly Option<int?> _maxCells = Declare.Option<int?>("--max-cells", "N", "The most occupied cells a criterion may have. The default is 10000000.");
    private readonly Option<string> _delimiter = Declare.Option<string>("--delimiter", "CHAR", "Files: what separates the fields, or 'tab'.");
    private readonly Option<string> _encoding = Declare.Option<string>("--encoding", "NAME", "Files: the text encoding, such as utf-8 or windows-1250.");
    private readonly Option<string> _decimal = Declare.Option<string>("--decimal", "CHAR", "Files: the decimal mark, '.' or ','.");
    private readonly Option<long?> _headerLine = Declare.Option<long?>("--header-line", "N", "Files: the line that holds the column names.");
    private readonly Option<long?> _lastLine = Declare.Option<long?>("--last-line", "N", "Files: the last line of data, if notes or totals follow.");
    private readonly Option<string> _columns = Declare.Option<string>("--columns", "A,B,...", "Files: names for a file with no header, or in place of --header-line's.");
    private readonly Option<bool> _padRows = Declare.Flag("--pad-rows", "Files: reads the missing fields of a short row as NULL.");
    private readonly Option<bool> _noQuotes = Declare.Flag("--no-quotes", "Files: reads a double quote as an ordinary character.");
    private readonly Option<string> _sheet = Declare.Option<string>("--sheet", "NAME", "Files: the workbook's sheet, or the DuckDB file's table.");
    private readonly Option<string[]> _nulls = Declare.Option<string[]>("--null", "TEXT", "Files: reads this text, such as NA, as NULL. Repeatable.");
    private readonly Option<bool> _exactLabels = Declare.Flag("--exact-labels", "Files: keeps apart labels that differ in case, outer spaces or Unicode form.");

    public IEnumerable<Option> All =>
    [
        _tables, _database, _remotes, _guarded, _publish, _maxCells,
        _delimiter, _encoding, _decimal, _headerLine, _lastLine, _columns, _padRows, _noQuotes, _sheet, _nulls, _exactLabels,
    ];

    public WorkspacePlan Read(ParseResult parsed)
    {
        (string, string)[] Pairs(Option<string[]> option) => [.. (parsed.GetValue(option) ?? []).Select(text => Declare.Pair(text, option))];
        var plan = new WorkspacePlan
        {
            Files = Pairs(_tables),
            Database = parsed.GetValue(_database),
            Remotes = Pairs(_remotes),
            IsGuarded = parsed.GetValue(_guarded) || Pairs(_remotes).Length > 0,
            Published = [.. (parsed.GetValue(_publish) ?? []).Select(text => text.Split('=', 2)).Select(parts => (parts[0], parts.Length == 2 ? NameList(parts[1]) : null))],
            MaxCells = parsed.GetValue(_maxCells) ?? ReleasePath.DefaultMaxCells,
            FileSettings = ReadFileSettings(parsed),
        };
        return plan.Published.Count == 0 || plan.IsGuarded ? plan : throw UnfairnessException.InArgument("--publish", "needs --guarded");
    }

    private static string[] NameList(string text) => text.Split(',', StringSplitOptions.TrimEntries);

    private FileSettings ReadFileSettings(ParseResult parsed) => new()
    {
        Delimiter = parsed.GetValue(_delimiter) switch
        {
            null => null,
            "tab" or @"\t" => '\t',
            [not ('"' or '\r' or '\n') and char one] => one,
            _ => throw UnfairnessException.InArgument(_delimiter.Name, "must be one character, or 'tab'"),
        },
        DecimalMark = parsed.GetValue(_decimal) switch
        {
            null => null,
            [('.' or ',') and char mark] => mark,
            _ => throw UnfairnessException.InArgument(_decimal.Name, "must be '.' or ','"),
        },
        Encoding = parsed.GetValue(_encoding),
        HeaderLine = parsed.GetValue(_headerLine),
        LastLine = parsed.GetValue(_lastLine),
        ColumnNames = parsed.GetValue(_columns) is string names ? NameList(names) : null,
        PadRows = parsed.GetValue(_padRows),
        NoQuotes = parsed.GetValue(_noQuotes),
        Sheet = parsed.GetValue(_sheet),
        NullTexts = parsed.GetValue(_nulls) ?? [],
        ExactLabels = parsed.GetValue(_exactLabels),
    };
}
