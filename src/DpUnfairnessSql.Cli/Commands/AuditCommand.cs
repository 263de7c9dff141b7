using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Cli.Report;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class AuditCommand : MeasuringCommand
{
    private const string ExampleText = """
        dpfair audit adult --criterion 'sex ~ income' --epsilon 1
        dpfair audit people.csv --criterion 'sex ~ hired | job' --criterion 'age ~ hired' --bin age=10 --epsilon 1
        dpfair audit people.xlsx --criterion 'sex ~ hired' --epsilon 1 --report audit.html
        """;

    private readonly Option<string> _report = Declare.Option<string>("--report", "FILE.html", "Also writes a page with charts. Its group counts take half of the epsilon.");
    private readonly Option<double?> _delta = Declare.Number("--delta", "D", "The delta that a report's labels spend in all. The default is 1e-9.");
    private readonly Option<string[]> _measures = Declare.Option<string[]>("--measure", "tvd|repair|topk|mi", "A measure to release. Repeatable. The default is tvd, repair and topk.");

    public AuditCommand()
        : base("audit", "Measures each criterion in three ways, and says how to read the values.", ExampleText) => AddAll([_report, _delta, _measures, .. SharedOptions]);

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string? reportPath = parsed.GetValue(_report);
        double delta = (reportPath, parsed.GetValue(_delta)) switch
        {
            (null, null) => 0,
            (null, _) => throw UnfairnessException.InArgument("--delta", "only a report spends delta; add --report"),
            (_, null) => RequestParser.DefaultDelta,
            (_, > 0 and < 1 and double given) => given,
            _ => throw UnfairnessException.InArgument("--delta", "must be above 0 and below 1"),
        };
        using ReportFile? report = reportPath is null ? null : new(reportPath);
        Audit audit = Measure(parsed, terminal, delta, subject => Audit.Release(
            subject with { Options = subject.Options with { Measures = parsed.GetValue(_measures) is { Length: > 0 } chosen ? chosen : null } },
            Criteria(parsed),
            EpsilonOf(parsed),
            delta,
            terminal.Cancellation));

        if (Common.Format(parsed) == OutputFormat.Table)
        {
            AuditPrinter.Print(audit, terminal.Output);
        }
        else
        {
            ResultPrinter.Print(ResultTable.Of(ResultShape.Measure, audit.Measures), Common.Format(parsed), terminal.Output);
        }

        terminal.Output.Flush();
        if (report is not null)
        {
            report.Write(ReportPage.Html(audit));
            terminal.Say($"wrote {reportPath}");
        }

        return ExitCode.Done;
    }
}
