using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class BudgetCommand : DpfairCommand
{
    private const string Summary = "Shows, creates or changes a ledger's privacy budget.";

    private const string ExampleText = """
        dpfair budget --ledger people.ledger --budget 5
        dpfair budget --ledger people.ledger --history
        dpfair budget --ledger people.ledger --set-budget 8
        """;

    private readonly Option<double?> _setEpsilon = Declare.Number(
        "--set-budget", "E", "Changes the cap on epsilon. The ledger records it.");

    private readonly Option<double?> _setDelta = Declare.Number(
        "--set-budget-delta", "D", "Changes the cap on delta. The ledger records it.");

    private readonly Option<bool> _history = Declare.Flag(
        "--history", "Lists every charge, with its arguments and any refusal, and every cap.");

    private readonly CommonOptions _common = new();

    public BudgetCommand()
        : base("budget", Summary, ExampleText)
    {
        AddAll([.. _common.All, _setEpsilon, _setDelta, _history]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (!_common.NamesLedger(parsed))
        {
            throw CommandException.InArgument("--ledger", "name the ledger file");
        }

        BudgetLedger ledger = _common.OpenLedger(parsed, terminal)!;
        double? epsilon = parsed.GetValue(_setEpsilon);
        double? delta = parsed.GetValue(_setDelta);
        if (epsilon is not null || delta is not null)
        {
            ledger.SetBudget(epsilon, delta);
        }

        OutputFormat format = _common.Format(parsed);
        if (parsed.GetValue(_history))
        {
            ResultPrinter.Print(History(ledger, format), format, terminal.Output);
        }
        else
        {
            ResultPrinter.Print(ResultTables.Of(ledger.Status()), format, terminal.Output);
            if (format == OutputFormat.Table && ledger.Monitors() is [_, ..] monitors)
            {
                ResultPrinter.PrintLines([""], terminal.Output);
                ResultPrinter.Print(ResultTables.Of(monitors), format, terminal.Output);
            }

            MentionRefusals(ledger, terminal);
        }

        return ExitCode.Done;
    }

    private static ResultTable History(BudgetLedger ledger, OutputFormat format)
    {
        LedgerEntry[] entries = [.. ledger.BudgetHistory(), .. ledger.Charges()];
        return LedgerHistory.Table(entries.OrderBy(entry => entry.When), format);
    }

    private static void MentionRefusals(BudgetLedger ledger, Terminal terminal)
    {
        int refusals = ledger.Charges().Count(charge => charge.Refusal is not null);
        if (refusals > 0)
        {
            string calls = refusals == 1 ? "1 call was" : $"{refusals} calls were";
            terminal.Say(
                $"{calls} refused because of the data. " +
                "Add --history to see the arguments and the cause.");
        }
    }
}
