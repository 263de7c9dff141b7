using System.CommandLine;
using System.CommandLine.Parsing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Audits;
using DpUnfairnessSql.Policies.Report.Findings;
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

    private static readonly string[] OfGroups =
        ["--min-people", "--reference", "--unknown", "--max-value", "--groups", "--truth", "--truth-favorable"];

    private readonly Option<string> _report = Declare.Option<string>("--report", "FILE.html",
        "Also writes a web page with the finding and charts. Its groups take a part of the epsilon.");

    private readonly Option<bool> _groups = Declare.Flag("--groups",
        "With --format csv or json: prints each group's people, number selected, rate and ratio, not the measures.");

    private readonly TruthOptions _truth = new("to add each group's error rates");

    private readonly Option<long?> _worst = Declare.Option<long?>("--worst", "N",
        "Also names up to N combinations of the protected columns that are clearly treated worst.");

    private readonly Option<string> _save = Declare.Option<string>("--save-snapshot", "FILE",
        "Saves the one snapshot that an audit of several criteria with declared labels takes, as .csv or .parquet.");

    private readonly Option<string[]> _measures = Declare.Option<string[]>(
        "--measure", "tvd|repair|topk|mi",
        "A measure to release. Repeatable. The default is tvd, repair and topk.");

    public AuditCommand()
        : base("audit", Summary, ExampleText)
    {
        AddAll([_report, _groups, .. _truth.All, _worst, _save, _measures, .. SharedOptions]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string? reportPath = parsed.GetValue(_report);
        string? savePath = parsed.GetValue(_save);
        long? worst = parsed.GetValue(_worst);
        bool findsProxies = parsed.GetRequiredValue<string[]>("--criterion").Any(Wildcard.IsIn);
        bool isForReading = Common.Format(parsed) == OutputFormat.Table;

        // CSV and JSON hold the measures alone unless groups are asked for, so then no epsilon goes to groups.
        bool showsGroups = reportPath is not null || savePath is not null || parsed.GetValue(_groups)
            || (isForReading && ComparesGroups(parsed));
        RequireOptionsFit(parsed, showsGroups, findsProxies);

        using ReportFile? report = ReportFile.Claim(reportPath);
        string[]? measures = parsed.GetValue(_measures) is [_, ..] chosen ? chosen : null;
        Auditor auditor = AuditorFor(parsed, new() { Measures = measures }, terminal);
        auditor.ErrorRule = _truth.Given(parsed) is null ? null : _truth.Apply(FairnessRule.EqualizedOdds, parsed);
        if (savePath is not null && (findsProxies ? "it ranks proxies" : auditor.WhyNoSnapshot()) is string why)
        {
            throw CommandException.InArgument(
                _save.Name, $"this audit takes no snapshot, since {why}. 'dpfair snapshot' takes one of any columns");
        }

        using SnapshotOutput? saved = savePath is null ? null : new(_save.Name, savePath);
        if (findsProxies)
        {
            ProxyRanking ranking = auditor.Proxies();
            Delivery.Print(terminal, output => ProxyPrinter.Print(ranking, Common.Format(parsed), output));
            Delivery.Report(terminal, report, () => ProxyPage.Html(ranking));
        }
        else if (worst is long most && !showsGroups)
        {
            PrintWorst(auditor.WorstGroups(most), Common.Format(parsed), terminal);
        }
        else
        {
            Audit audit = (showsGroups, isForReading) switch
            {
                (true, _) => auditor.MeasuresAndGroups(worst),
                (_, true) => auditor.MeasuresAndChance(),
                _ => auditor.Measures(),
            };
            if (saved is not null && audit.SnapshotTable is { } taken)
            {
                Delivery.Save(terminal, saved, taken);
            }

            Print(audit, Common.Format(parsed), parsed.GetValue(_groups), terminal);
            Delivery.Report(terminal, report, () => AuditPage.Html(audit));
        }

        return ExitCode.Done;
    }

    private static bool IsGiven(ParseResult parsed, string option) =>
        parsed.GetResult(option) is OptionResult { Implicit: false };

    private static bool SplitsOutcome(ParseResult parsed) =>
        IsGiven(parsed, "--favorable") || IsGiven(parsed, "--adverse");

    private static bool ComparesGroups(ParseResult parsed) => SplitsOutcome(parsed) || IsGiven(parsed, "--max-value");

    private static void Print(Audit audit, OutputFormat format, bool listsGroups, Terminal terminal)
    {
        if (format == OutputFormat.Table)
        {
            Delivery.Print(terminal, output => AuditPrinter.Print(audit, output));
        }
        else if (listsGroups)
        {
            var found = new AuditFindings(audit);
            Delivery.Print(
                terminal,
                output => ResultPrinter.Print(GroupTable.Export(found.Comparisons, audit.IsExact), format, output));

            // The table cannot say who is missing from it, or how private it is.
            foreach (Finding finding in found.WorstFirst())
            {
                terminal.Say(Finding.Paragraph([finding.Headline, .. finding.Caveats]));
            }

            terminal.Say(Explanations.Spending(audit));
        }
        else if (audit.Worst is not null)
        {
            PrintWorst(audit.Worst, format, terminal);
        }
        else
        {
            Delivery.Print(
                terminal,
                output => ResultPrinter.Print(ResultTables.Of(audit.Measures, audit.HasSegments), format, output));
        }
    }

    private static void PrintWorst(IReadOnlyList<GroupRateResult> groups, OutputFormat format, Terminal terminal)
    {
        Delivery.Print(terminal, output => ResultPrinter.Print(ResultTables.Of(groups), format, output));
        if (groups.Count == 0)
        {
            terminal.Say(WorstFinding.Nobody);
        }
    }

    private void RequireOptionsFit(ParseResult parsed, bool showsGroups, bool findsProxies)
    {
        long? worst = parsed.GetValue(_worst);
        if (worst < 1)
        {
            throw CommandException.InArgument(_worst.Name, "must be at least 1");
        }

        string? ofRates = worst is null ? _truth.Given(parsed) : _worst.Name;
        if (ofRates is not null && (findsProxies || !SplitsOutcome(parsed)))
        {
            throw CommandException.InArgument(ofRates, "it needs named columns, and --favorable or --adverse");
        }

        IEnumerable<string> ofGroups = worst is null ? OfGroups : OfGroups.Except(["--min-people"]);
        bool comparesGroups = showsGroups && ComparesGroups(parsed) && !findsProxies;
        if (!comparesGroups && ofGroups.FirstOrDefault(option => IsGiven(parsed, option)) is string idle)
        {
            throw CommandException.InArgument(
                idle,
                "it is for comparing groups, which needs named columns, --report, --groups or --format table, " +
                "and one of --favorable, --adverse and --max-value");
        }

        bool isPrintedWhole = Common.Format(parsed) == OutputFormat.Table || parsed.GetValue(_report) is not null;
        if (worst is not null && parsed.GetValue(_groups) && !isPrintedWhole)
        {
            throw CommandException.InArgument(
                _groups.Name, "CSV and JSON hold one table, so with --worst it needs a --report for the other");
        }
    }
}
