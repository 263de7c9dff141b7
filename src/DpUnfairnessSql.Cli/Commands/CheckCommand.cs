using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class CheckCommand : DpfairCommand
{
    private const long MaxRows = 100_000_000_000;

    private const string Summary = "Runs the checks in a policy file, and is charged for all of them or none.";

    private const string ExampleText = """
        dpfair check policy.yml
        dpfair check policy.yml --format junit --report checks.html
        dpfair check policy.yml --dry-run --rows 20000
        """;

    private readonly Argument<string> _policy = new("POLICY")
    {
        Description = "A YAML file with a source, an epsilon and checks, each with a criterion and a threshold.",
    };

    private readonly Option<OutputFormat> _format = Declare.Option<OutputFormat>(
        "--format", "table|csv|json|junit|markdown", "How to print the verdicts. The default is table.");

    private readonly Option<string> _report = Declare.Option<string>(
        "--report", "FILE.html", "Also writes the verdicts as a page.");

    private readonly Option<string> _table = Declare.Option<string>(
        "--table", "NAME=FILE", "Checks this file, under this name, in place of the source at the policy's top.");

    private readonly Option<bool> _dryRun = Declare.Flag(
        "--dry-run", "Says what the run would cost. It reads no rows and charges nothing.");

    private readonly Option<long?> _rows = Declare.Option<long?>(
        "--rows", "N", "With --dry-run, estimates how wide each interval would be for this many people.");

    private readonly Option<string> _once = Declare.Option<string>(
        "--once", "KEY", "A rerun with this key, such as a commit, gets the first run's results for nothing.");

    public CheckCommand()
        : base("check", Summary, ExampleText)
    {
        Arguments.Add(_policy);
        AddAll(_table, _format, _report, _once, _dryRun, _rows);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        RequireOptionsFit(parsed);
        var policy = new Policy(PolicyFile.ReadWithChecks(parsed.GetRequiredValue(_policy), GivenTable(parsed)));
        OutputFormat format = parsed.GetValue(_format);
        if (parsed.GetValue(_dryRun))
        {
            return DryRun.Print(policy.File, parsed.GetValue(_rows), format, terminal);
        }

        using ReportFile? report = ReportFile.Claim(parsed.GetValue(_report));
        RunContext context = terminal.ContextFor(Notation.Policy);
        BudgetLedger? ledger = policy.File.Ledger.Open(context);
        Stage = RunStage.Measuring;
        PolicyResult result = policy.Run(ledger, context, parsed.GetValue(_once));
        Stage = RunStage.Printing;
        Delivery.Print(terminal, output => CheckPrinter.Print(result.Checks, format, output));
        Delivery.Report(terminal, report, result.ToHtml);
        terminal.TellPython(result.Verdict, result.ToString());
        return ExitCodes.Of(result.Verdict);
    }

    public override Notation NotationFor(UnfairnessException error, ParseResult parsed) => Notation.Policy;

    private NamedTable? GivenTable(ParseResult parsed)
    {
        if (parsed.GetValue(_table) is not string text)
        {
            return null;
        }

        (string name, string path) = OptionText.Pair(text, _table.Name, "NAME=FILE");
        return new(name, path);
    }

    private void RequireOptionsFit(ParseResult parsed)
    {
        bool isDry = parsed.GetValue(_dryRun);
        if (parsed.GetValue(_rows) is long rows && (!isDry || rows is < 2 or > MaxRows))
        {
            throw CommandException.InArgument("--rows", isDry ? $"must be from 2 to {MaxRows}" : "needs --dry-run");
        }

        if (isDry && parsed.GetValue(_report) is not null)
        {
            throw CommandException.InArgument("--report", "a dry run has no verdicts to write");
        }

        if (isDry && parsed.GetValue(_format) is not (OutputFormat.Table or OutputFormat.Csv or OutputFormat.Json))
        {
            throw CommandException.InArgument("--format", "a dry run prints a table, csv or json");
        }
    }
}
