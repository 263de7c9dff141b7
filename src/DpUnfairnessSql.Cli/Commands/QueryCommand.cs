using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Files.Scripts;
using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class QueryCommand : DpfairCommand
{
    private const string StandardInput = "-";

    private const string Summary =
        "Runs SQL and prints the last result. " +
        "With no --table, --database or --remote, the sample is the table 'adult'.";

    private const string ExampleText = """
        dpfair query "SELECT * FROM tvd_unfairness('adult', 'sex', 'income', NULL, 1.0)"
        dpfair query --table people=people.csv --format json --file checks.sql
        dpfair query --guarded --budget 2 "SELECT * FROM published_tables()"
        """;

    private readonly Argument<string> _sql = new("SQL")
    {
        Description = "The statements, or - to read them from standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _file = Declare.Option<string>(
        "--file", "FILE", "Reads the statements from a file.");

    private readonly Option<string> _policy = Declare.Option<string>("--policy", "FILE",
        "Takes the table, the curator's terms and the ledger from a policy file. Implies --guarded.");

    private readonly OptionTable<WorkspacePlan> _curator = CuratorOptions.Create();
    private readonly CommonOptions _common = new();
    private readonly SourceOptions _sources = new();

    public QueryCommand()
        : base("query", Summary, ExampleText)
    {
        Arguments.Add(_sql);
        AddAll([_file, _policy, .. _common.All, .. _curator, .. _sources.All]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string sql = ReadSql(parsed, terminal);
        if (string.IsNullOrWhiteSpace(sql))
        {
            throw new CommandException("the SQL is empty");
        }

        SqlScript script = SqlParser.Parse(sql, terminal.Cancellation);
        using Workspace workspace = parsed.GetValue(_policy) is string path
            ? OpenByPolicy(path, parsed, terminal)
            : OpenByOptions(script, parsed, terminal);
        Stage = RunStage.Measuring;
        ResultTable result = workspace.RunScript(script);
        ResultPrinter.Print(result, _common.Format(parsed), terminal.Output);
        return ExitCode.Done;
    }

    // The errors of a function in the SQL name its arguments, and those of the tables name our options.
    public override Notation NotationFor(UnfairnessException error, ParseResult parsed) => error switch
    {
        not UsageException when Stage == RunStage.Measuring => Notation.Code,
        _ => parsed.GetValue(_policy) is null ? Notation.CommandLine : Notation.Policy,
    };

    // The parser takes an unknown option for the SQL, where it would be a comment and do nothing.
    private static bool IsUnknownOption(string text) =>
        text.StartsWith("--", StringComparison.Ordinal) && !text.Contains('\n');

    private static string ReadFile(string path) => File.Exists(path)
        ? File.ReadAllText(path)
        : throw CommandException.InArgument("--file", $"'{path}' does not exist");

    private Workspace OpenByOptions(SqlScript script, ParseResult parsed, Terminal terminal)
    {
        WorkspacePlan plan = _curator.Apply(_sources.Read(parsed), parsed);
        BudgetLedger? ledger = _common.OpenLedger(parsed, terminal);
        return new(plan, ColumnUse.BySql(script), ledger, terminal.ContextFor(Notation.CommandLine));
    }

    private Workspace OpenByPolicy(string path, ParseResult parsed, Terminal terminal)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

        IEnumerable<Option> terms = Options.Where(
            option => option.Name is not ("--policy" or "--guarded" or "--file" or "--format"));
        if (terms.FirstOrDefault(IsGiven) is Option given)
        {
            throw CommandException.InArgument(given.Name, "cannot go with --policy, which sets all of the terms");
        }

        return PolicyPublication.Open(PolicyFile.Read(path), terminal.ContextFor(Notation.Policy));
    }

    private string ReadSql(ParseResult parsed, Terminal terminal)
    {
        string? text = parsed.GetValue(_sql);
        string? path = parsed.GetValue(_file);
        if (text is not null && IsUnknownOption(text))
        {
            throw new CommandException($"there is no option '{text}'. See 'dpfair query --help'.");
        }

        if (text is not null && path is null)
        {
            return text == StandardInput ? terminal.Input.ReadToEnd() : text;
        }

        if (text is null && path is not null)
        {
            return path == StandardInput ? terminal.Input.ReadToEnd() : ReadFile(path);
        }

        throw new CommandException(
            "give the SQL in one way: as an argument, with --file, or as - for standard input");
    }
}
