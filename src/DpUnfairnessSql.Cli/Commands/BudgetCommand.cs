using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class BudgetCommand : DpfairCommand
{
    private const string ExampleText = """
        dpfair budget --ledger people.ledger --budget 5
        dpfair budget --ledger people.ledger --history
        dpfair budget --ledger people.ledger --set-budget 8
        """;

    private readonly Option<double?> _setEpsilon = Declare.Number("--set-budget", "E", "Changes the cap on epsilon. The ledger records it.");
    private readonly Option<double?> _setDelta = Declare.Number("--set-budget-delta", "D", "Changes the cap on delta. The ledger records it.");
    private readonly Option<bool> _history = Declare.Flag("--history", "Lists every charge and every change of the caps.");
    private readonly CommonOptions _common = new();

    public BudgetCommand()
        : base("budget", "Shows, creates or changes a ledger's privacy budget.", ExampleText) => AddAll([.. _common.All, _setEpsilon, _setDelta, _history]);

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        BudgetLedger ledger = (_common.NamesLedger(parsed) ? _common.OpenLedger(parsed, terminal) : null)
            ?? throw UnfairnessException.InArgument("--ledger", "name the ledger file");
        if ((parsed.GetValue(_setEpsilon) ?? parsed.GetValue(_setDelta)) is not null)
        {
            ledger.SetBudget(parsed.GetValue(_setEpsilon), parsed.GetValue(_setDelta));
        }

        ResultTable table = parsed.GetValue(_history)
            ? ResultTable.Of(ResultShape.Charge, ledger.BudgetHistory().Concat(ledger.Charges()).OrderBy(entry => entry.When))
            : ResultTable.Of(ResultShape.Budget, [ledger.Status()]);
        ResultPrinter.Print(table, _common.Format(parsed), terminal.Output);
        return ExitCode.Done;
    }
}
