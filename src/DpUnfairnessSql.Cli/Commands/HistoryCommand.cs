using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.History;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class HistoryCommand : DpfairCommand
{
    private const string Summary = "Shows the results that a ledger has stored. It reads no rows and charges nothing.";

    private const string ExampleText = """
        dpfair history --ledger people.ledger
        dpfair history --ledger people.ledger --format json
        dpfair history --ledger people.ledger --report history.html
        """;

    private readonly Option<string> _ledger = Declare.Option<string>(
        "--ledger", "FILE", "The ledger file that holds the results.");

    private readonly Option<OutputFormat> _format = Declare.Option<OutputFormat>(
        "--format", "table|csv|json", "How to print them. The default is table. json has every row whole.");

    private readonly Option<string> _report = Declare.Option<string>(
        "--report", "FILE.html", "Also draws each check over time, beside the budget that is left.");

    public HistoryCommand()
        : base("history", Summary, ExampleText)
    {
        _format.Validators.Add(CommonOptions.RequireVerdictsToPrint);
        AddAll(_ledger.AsRequired(), _format, _report);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(_ledger);

        // The ledger's own message would advise a budget, which this command does not take.
        if (!Path.Exists(path))
        {
            throw CommandException.InArgument("--ledger", $"'{path}' does not exist");
        }

        var ledger = BudgetLedger.Open(path);
        using ReportFile? report = ReportFile.Claim(parsed.GetValue(_report));
        StoredCall[] calls = [.. ledger.Results().Select(stored => new StoredCall(stored))];
        if (calls.Length == 0)
        {
            terminal.Say("The ledger holds no results. 'dpfair budget --history' lists its charges.");
        }

        Delivery.Print(terminal, output => HistoryPrinter.Print(calls, parsed.GetValue(_format), output));
        Delivery.Report(terminal, report, () => HistoryPage.Html(ledger, calls));
        return ExitCode.Done;
    }
}
