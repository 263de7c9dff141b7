using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class GateCommand : MeasuringCommand
{
    private const string ExampleText = """
        dpfair gate adult --criterion 'race ~ income' --epsilon 1 --threshold 0.005
        dpfair gate people.csv --criterion 'sex ~ hired | job' --epsilon 0.5 --threshold 200 --measure repair --ledger people.ledger --budget 5
        """;

    private readonly Option<double?> _threshold = Declare.Number("--threshold", "T", "The most unfairness to allow. The whole interval must be at or below it.", required: true);
    private readonly Option<string> _measure = Declare.Option<string>("--measure", "tvd|repair|topk|mi", "The measure to judge by. The default is tvd.");

    public GateCommand()
        : base("gate", "Judges one criterion against a threshold, and says so in its exit code.", ExampleText) => AddAll([_threshold, _measure, .. SharedOptions]);

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        Criterion criterion = Criteria(parsed) is [Criterion only] ? only : throw UnfairnessException.InArgument("--criterion", "a gate judges one criterion");
        GateResult gate = Measure(parsed, terminal, delta: 0, subject => subject.Workspace.Run("Measuring", connection => connection.FairnessGateAsync(
            subject.Source,
            criterion,
            EpsilonOf(parsed),
            parsed.GetValue(_threshold) ?? double.NaN,
            subject.Options with { Measure = parsed.GetValue(_measure) },
            terminal.Cancellation).GetAwaiter().GetResult()));
        ResultPrinter.Print(ResultTable.Of(ResultShape.Gate, [gate]), Common.Format(parsed), terminal.Output);
        return ExitCodes.Of(gate.Verdict);
    }
}
