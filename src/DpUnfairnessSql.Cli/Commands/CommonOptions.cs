using System.CommandLine;
using System.CommandLine.Parsing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options of every command: the output's format and the budget.</summary>
internal sealed class CommonOptions
{
    private readonly Option<OutputFormat> _format = Declare.Option<OutputFormat>(
        "--format", "table|csv|json",
        "How to print the result. The default is table. gate and check also take junit and markdown.");

    private readonly Option<string> _ledger = Declare.Option<string>(
        "--ledger", "FILE", "The ledger file that holds the privacy budget.");

    private readonly Option<double?> _budget = Declare.Number(
        "--budget", "E", "The cap on epsilon: of a new ledger, or of this run if there is no ledger.");

    private readonly Option<double?> _budgetDelta = Declare.Number(
        "--budget-delta", "D", "The cap on delta, likewise. The default is 1e-6.");

    public CommonOptions() => _format.Validators.Add(RequireVerdictsToPrint);

    public IEnumerable<Option> All => [_format, .. OfBudget];

    public IEnumerable<Option> OfBudget => [_ledger, _budget, _budgetDelta];

    public OutputFormat Format(ParseResult parsed) => parsed.GetValue(_format);

    public bool NamesLedger(ParseResult parsed) => parsed.GetValue(_ledger) is not null;

    public BudgetLedger? OpenLedger(ParseResult parsed, Terminal terminal)
    {
        double? epsilon = parsed.GetValue(_budget);
        double? delta = parsed.GetValue(_budgetDelta);
        BudgetLedger? ledger = BudgetLedger.FromSettings(parsed.GetValue(_ledger), epsilon, delta);
        RunContext context = terminal.ContextFor(Notation.CommandLine);

        // Making a ledger is what that command is for.
        if (parsed.CommandResult.Command.Name != "budget")
        {
            LedgerCaps.WarnIfNew(ledger, parsed.GetValue(_ledger), context);
        }

        LedgerCaps.WarnIfOther(ledger, epsilon, delta, context);
        return ledger;
    }

    // Checked while parsing, so that nothing is charged for a result that cannot be printed.
    public static void RequireVerdictsToPrint(OptionResult format)
    {
        bool givesVerdicts = format.Parent is CommandResult { Command.Name: "gate" or "check" };
        bool needsVerdicts = format.Tokens is [Token name]
            && Enum.TryParse(name.Value, ignoreCase: true, out OutputFormat chosen)
            && chosen is OutputFormat.JUnit or OutputFormat.Markdown;
        if (needsVerdicts && !givesVerdicts)
        {
            format.AddError(
                $"--format: {format.Tokens[0].Value} prints verdicts, so it is for gate and check. " +
                "Use table, csv or json.");
        }
    }
}
