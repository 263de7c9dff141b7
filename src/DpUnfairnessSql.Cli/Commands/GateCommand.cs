using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class GateCommand : MeasuringCommand
{
    private const string Summary =
        "Judges one criterion by a named rule or against a threshold, and says so in its exit code.";

    private const string ExampleText =
        "dpfair gate adult --rule four_fifths --criterion 'sex ~ income' --favorable '>50K' --epsilon 1\n" +
        "dpfair gate loans.csv --rule equalized_odds --criterion 'sex ~ approved' --truth repaid " +
        "--favorable yes --epsilon 1\n" +
        "dpfair gate adult --criterion 'race ~ income' --epsilon 1 --threshold 0.005\n" +
        "dpfair gate people.csv --criterion 'sex ~ hired | job' --epsilon 0.5 --threshold 200 " +
        "--measure repair --ledger people.ledger --budget 5";

    private readonly Option<string> _rule = Declare.Option<string>("--rule", "NAME",
        $"Sets the measure, the threshold and --strict: {string.Join(", ", FairnessRule.All.Select(r => r.Name))}.");

    private readonly TruthOptions _truth = new("for equalized_odds, equal_opportunity and predictive_parity");

    private readonly Option<bool> _noStrict = Declare.Flag("--no-strict",
        "With --rule: a warning stays a warning, and a stratum that is not judged allows a pass.");

    private readonly Option<double?> _threshold = Declare.Number("--threshold", "T",
        "The most unfairness to allow, or the least impact_ratio. The whole interval must meet it. " +
        "It is required unless there is a --rule.");

    private readonly Option<string> _measure = Declare.Option<string>(
        "--measure", "tvd|repair|topk|mi|impact_ratio|parity_gap",
        "The measure to judge by. The default is tvd. The last two need --favorable.");

    public GateCommand()
        : base("gate", Summary, ExampleText)
    {
        AddAll([_rule, .. _truth.All, _threshold, _measure, _noStrict, .. SharedOptions]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (Criteria(parsed).Count != 1)
        {
            throw CommandException.InArgument("--criterion", "a gate judges one criterion");
        }

        FairnessRule? rule = RuleOf(parsed);
        double threshold = rule?.Threshold ?? parsed.GetValue(_threshold) ?? throw CommandException.InArgument(
            "--threshold", "it is required, unless you name a rule such as --rule four_fifths");
        bool isLenient = parsed.GetValue(_noStrict);
        if (isLenient && parsed.GetValue<bool>("--strict"))
        {
            throw CommandException.InArgument("--no-strict", "it cannot go with --strict");
        }

        var own = new MeasureOptions { Measure = parsed.GetValue(_measure), Strict = isLenient ? false : null };
        Auditor auditor = AuditorFor(parsed, own, terminal);
        CheckResult check = rule is null ? auditor.Gate(threshold) : auditor.Gate(rule);
        Stage = RunStage.Printing;
        OutputFormat format = Common.Format(parsed);
        Delivery.Print(terminal, output => Print(check, format, output));
        if (format != OutputFormat.Table || terminal.HasLostResult)
        {
            terminal.Say(Printable.Text(check.Sentence));
        }

        // JUnit and Markdown say so themselves.
        if (check.IsExact && format is not (OutputFormat.JUnit or OutputFormat.Markdown))
        {
            terminal.Say(CheckWords.NotPrivate);
        }

        terminal.TellPython(check.Verdict, check.Sentence);
        return ExitCodes.Of(check.Verdict);
    }

    private static void Print(CheckResult check, OutputFormat format, TextWriter output)
    {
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
            ResultTable table = ResultTables.Of(check);
            bool hasGaps = format == OutputFormat.Table && check.IsByMargin;
            ResultPrinter.Print(hasGaps ? ResultTables.WithoutEmptyColumns(table) : table, format, output);
        }
    }

    private FairnessRule? RuleOf(ParseResult parsed)
    {
        if (parsed.GetValue(_rule) is not string name)
        {
            return _truth.Given(parsed) is string idle
                ? throw CommandException.InArgument(idle, "it needs a --rule, such as equalized_odds")
                : null;
        }

        var rule = FairnessRule.Named(name);
        return _truth.Apply(rule with { Threshold = parsed.GetValue(_threshold) ?? rule.Threshold }, parsed);
    }
}
