using System.CommandLine;
using System.CommandLine.Parsing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Audits;
using DpUnfairnessSql.Policies.Report.Proxies;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class AuditCommand : MeasuringCommand
{
    private const string Summary =
        "Measures each criterion in three ways. With --favorable, --adverse or --max-value, it says who is worse off.";

    private const string ExampleText = """
        dpfair audit adult --criterion 'sex ~ income' --epsilon 1
        dpfair audit people.csv --criterion 'sex ~ hired | job' --criterion 'age ~ hired' --bin age=10 --epsilon 1
        dpfair audit adult --criterion 'race ~ *' --epsilon 1
        dpfair audit people.xlsx --criterion 'sex ~ hired' --favorable yes --epsilon 1 --report audit.html
        """;

    private static readonly string[] OfGroups = ["--min-people", "--reference", "--unknown", "--max-value"];

    private readonly Option<string> _report = Declare.Option<string>("--report", "FILE.html",
        "Also writes a web page with the finding and charts. Its groups take half of the epsilon.");

    private readonly Option<string[]> _measures = Declare.Option<string[]>(
        "--measure", "tvd|repair|topk|mi",
        "A measure to release. Repeatable. The default is tvd, repair and topk.");

    public AuditCommand()
        : base("audit", Summary, ExampleText)
    {
        AddAll([_report, _measures, .. SharedOptions]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string? reportPath = parsed.GetValue(_report);
        bool IsGiven(string option) => parsed.GetResult(option) is OptionResult { Implicit: false };

        bool hasSplit = IsGiven("--favorable") || IsGiven("--adverse") || IsGiven("--max-value");

        // CSV and JSON hold the measures alone, so for them no epsilon goes to groups.
        bool isForReading = Common.Format(parsed) == OutputFormat.Table;
        bool showsGroups = reportPath is not null || (isForReading && hasSplit);
        bool findsProxies = parsed.GetRequiredValue<string[]>("--criterion").Any(Wildcard.IsIn);
        if (Array.Find(OfGroups, IsGiven) is string idle && (!showsGroups || !hasSplit || findsProxies))
        {
            throw CommandException.InArgument(
                idle,
                "it is for comparing groups, which needs named columns, --report or --format table, " +
                "and one of --favorable, --adverse and --max-value");
        }

        using ReportFile? report = ReportFile.Claim(reportPath);
        string[]? measures = parsed.GetValue(_measures) is [_, ..] chosen ? chosen : null;
        Auditor auditor = AuditorFor(parsed, new() { Measures = measures }, terminal);
        if (findsProxies)
        {
            ProxyRanking ranking = auditor.Proxies();
            Delivery.Print(terminal, output => ProxyPrinter.Print(ranking, Common.Format(parsed), output));
            Delivery.Report(terminal, report, () => ProxyPage.Html(ranking));
        }
        else
        {
            Audit audit = (showsGroups, isForReading) switch
            {
                (true, _) => auditor.MeasuresAndGroups(),
                (_, true) => auditor.MeasuresAndChance(),
                _ => auditor.Measures(),
            };
            Delivery.Print(terminal, output => Print(audit, Common.Format(parsed), output));
            Delivery.Report(terminal, report, () => ReportPage.Html(audit));
        }

        return ExitCode.Done;
    }

    private static void Print(Audit audit, OutputFormat format, TextWriter output)
    {
        if (format == OutputFormat.Table)
        {
            AuditPrinter.Print(audit, output);
        }
        else
        {
            ResultPrinter.Print(ResultTables.Of(audit.Measures, audit.HasSegments), format, output);
        }
    }
}
