using System.CommandLine;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options of every command: the output's format and the budget.</summary>
internal sealed class CommonOptions
{
    private readonly Option<OutputFormat> _format = Declare.Option<OutputFormat>("--format", "table|csv|json", "How to print the result. The default is table.");
    private readonly Option<string> _ledger = Declare.Option<string>("--ledger", "FILE", "The ledger file that holds the privacy budget.");
    private readonly Option<double?> _budget = Declare.Number("--budget", "E", "The cap on epsilon: of a new ledger, or of this run if there is no ledger.");
    private readonly Option<double?> _budgetDelta = Declare.Number("--budget-delta", "D", "The cap on delta, likewise. The default is 1e-6.");

    public IEnumerable<Option> All => [_format, _ledger, _budget, _budgetDelta];

    public OutputFormat Format(ParseResult parsed) => parsed.GetValue(_format);

    public bool NamesLedger(ParseResult parsed) => parsed.GetValue(_ledger) is not null;

    public BudgetLedger? OpenLedger(ParseResult parsed, Terminal terminal)
    {
        (double? epsilon, double? delta) = (parsed.GetValue(_budget), parsed.GetValue(_budgetDelta));
        BudgetLedger? ledger = BudgetLedger.FromSettings(parsed.GetValue(_ledger), epsilon, delta);
        if ((epsilon ?? delta) is not null && ledger?.Status() is { } kept && ((epsilon ?? kept.EpsilonTotal) != kept.EpsilonTotal || (delta ?? kept.DeltaTotal) != kept.DeltaTotal))
        {
            terminal.Say($"warning: the ledger exists and keeps its caps, epsilon {kept.EpsilonTotal.Spell()} and delta {kept.DeltaTotal.Spell()}. " +
                "A curator changes them with 'dpfair budget --set-budget' and '--set-budget-delta'.");
        }

        return ledger;
    }
}
