using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class GateCommand : MeasuringCommand
{
    private const string Summary =
        "Judges one criterion against a threshold, and says so in its exit code.";

    private const string ExampleText =
        "dpfair gate adult --criterion 'race ~ income' --epsilon 1 --threshold 0.005\n" +
        "dpfair gate adult --criterion 'sex ~ income' --epsilon 1 --threshold 0.8 " +
        "--measure impact_ratio --favorable '>50K'\n" +
        "dpfair gate people.csv --criterion 'sex ~ hired | job' --epsilon 0.5 --threshold 200 " +
        "--measure repair --ledger people.ledger --budget 5";

    private readonly Option<double?> _threshold = Declare.Number("--threshold", "T",
        "The most unfairness to allow, or the least impact_ratio. The whole interval must meet it.");

    private readonly Option<string> _measure = Declare.Option<string>(
        "--measure", "tvd|repair|topk|mi|impact_ratio|parity_gap",
        "The measure to judge by. The default is tvd. The last two need --favorable.");

    public GateCommand()
        : base("gate", Summary, ExampleText)
    {
        AddAll([_threshold.AsRequired(), _measure, .. SharedOptions]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (Criteria(parsed).Count != 1)
        {
            throw CommandException.InArgument("--criterion", "a gate judges one criterion");
        }

        Auditor auditor = AuditorFor(parsed, new() { Measure = parsed.GetValue(_measure) }, terminal);
        CheckResult check = auditor.Gate(parsed.GetRequiredValue(_threshold)!.Value);
        Stage = RunStage.Printing;
        Print(check, Common.Format(parsed), terminal);
        return ExitCodes.Of(check.Verdict);
    }

    private static void Print(CheckResult check, OutputFormat format, Terminal terminal)
    {
        TextWriter output = terminal.Output;
        if (format == OutputFormat.Table)
        {
            IEnumerable<string> sentence =
                output is ScreenWriter ? Wrapping.Paragraph(check.Sentence) : [Printable.Text(check.Sentence)];
            ResultPrinter.PrintLines([.. sentence, ""], output);
        }

        if (format is OutputFormat.JUnit or OutputFormat.Markdown)
        {
            CheckPrinter.Print([check], format, output);
        }
        else
        {
            ResultPrinter.Print(ResultTables.Of(check), format, output);
        }

        output.Flush();
        if (format != OutputFormat.Table)
        {
            terminal.Say(Printable.Text(check.Sentence));
        }
    }
}
