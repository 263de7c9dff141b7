using System.CommandLine;
using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Functions;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class QueryCommand : DpfairCommand
{
    private const string ExampleText = """
        dpfair query "SELECT * FROM tvd_unfairness('adult', 'sex', 'income', NULL, 1.0)"
        dpfair query --table people=people.csv --format json --file checks.sql
        dpfair query --guarded --budget 2 "SELECT * FROM published_tables()"
        """;

    private readonly Argument<string> _sql = new("SQL") { Description = "The statements, or - to read them from standard input.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> _file = Declare.Option<string>("--file", "FILE", "Reads the statements from a file.");
    private readonly Option<string[]> _weights = Declare.Option<string[]>("--weight", "TABLE=COLUMN", "When guarded, the column that counts a grouped table's people. Repeatable.");
    private readonly CommonOptions _common = new();
    private readonly SourceOptions _sources = new();

    public QueryCommand()
        : base("query", "Runs SQL and prints the last result. With no --table, --database or --remote, the sample is the table 'adult'.", ExampleText)
    {
        Arguments.Add(_sql);
        AddAll([_file, .. _common.All, _weights, .. _sources.All]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string sql = ReadSql(parsed, terminal);
        WorkspacePlan plan = _sources.Read(parsed) with { Weights = [.. (parsed.GetValue(_weights) ?? []).Select(text => Declare.Pair(text, _weights))] };
        if (plan.Weights.Count > 0 && !plan.IsGuarded)
        {
            throw UnfairnessException.InArgument("--weight", "needs --guarded. Otherwise pass weight := 'column' to the function");
        }

        using var workspace = new Workspace(plan, ColumnUse.BySql(sql), _common.OpenLedger(parsed, terminal), terminal);
        ResultTable? last = workspace.Run("Running", connection => CallScope.Run(connection, () => LastResult(connection, sql), terminal.Cancellation));
        ResultPrinter.Print(last ?? new([], []), _common.Format(parsed), terminal.Output);
        return ExitCode.Done;
    }

    private static ResultTable? LastResult(DuckDBConnection connection, string sql)
    {
        using var command = new DuckDBCommand(sql, connection);
        using DuckDBDataReader reader = command.ExecuteReader();
        ResultTable? last = null;
        do
        {
            last = reader.FieldCount > 0 ? ResultTable.Read(reader) : last;
        }
        while (reader.NextResult());
        return last;
    }

    private string ReadSql(ParseResult parsed, Terminal terminal)
    {
        string sql = (parsed.GetValue(_sql), parsed.GetValue(_file)) switch
        {
            ("-", null) or (null, "-") => terminal.Input.ReadToEnd(),

            // The parser takes an unknown option for the SQL, where it would be a comment and do nothing.
            (['-', '-', ..] text, _) when !text.Contains('\n') => throw new UnfairnessException($"there is no option '{text}'. See 'dpfair query --help'."),
            (string text, null) => text,
            (null, string path) => File.Exists(path) ? File.ReadAllText(path) : throw UnfairnessException.InArgument("--file", $"'{path}' does not exist"),
            _ => throw new UnfairnessException("give the SQL in one way: as an argument, with --file, or as - for standard input"),
        };
        return string.IsNullOrWhiteSpace(sql) ? throw new UnfairnessException("the SQL is empty") : sql;
    }
}
