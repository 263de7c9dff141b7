using System.Text.RegularExpressions;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Findings.Explanations;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>An audit as one HTML page. Every text passes through <see cref="Markup"/>.</summary>
internal static class ReportPage
{
    private const string Limits =
        "The figures show association, not its cause. The line is a rule of thumb, " +
        "and nothing here says whether any law is met or broken.";

    private const string Footer =
        "Made with DpUnfairnessSql. The measures follow Vologdin, Tao and Gilad, PVLDB 19(9), 2026.";

    public static string Html(Audit audit)
    {
        string summary = Population.Summary(audit);
        string opening = $"{char.ToUpperInvariant(summary[0])}{summary[1..]}. Audited on {DateTime.UtcNow:yyyy-MM-dd}.";
        string privacy = string.Join(' ', [.. Population.Terms(audit), Spending(audit)]);
        string body = $"""
            {Note(opening)}
            {(audit.IsPrivate ? "" : Tag("p", Spending(audit), "privacy danger"))}{LedgerWarning(audit.HasNewLedger)}
            {string.Concat(Finding.Of(audit).Select(FindingBox))}{Worst(audit)}
            {string.Concat(audit.Criteria.Select(criterion => Groups(audit, criterion)))}
            <h2>Measures</h2>
            {Measures(audit)}
            <h2>Privacy</h2>
            {Tag("p", privacy)}{(audit.ReadsSnapshot ? "" : Note(PrivacyTerms.For(audit.Person is not null)))}
            <h2>Method</h2>
            {Tag("p", string.Join(' ', Method(audit)))}{Tag("p", Limits)}
            {Tag("footer", Footer)}
            """;
        return Page($"Unfairness audit: {audit.Call.TableName}", body);
    }

    private static string FindingBox(Finding finding)
    {
        string paragraphs = string.Concat(finding.Paragraphs.Select(text => Tag("p", text)));
        return $"<section class=\"finding\">{Tag("h2", finding.Headline)}{paragraphs}</section>\n";
    }

    private static string Worst(Audit audit) => WorstFinding.Of(audit) is WorstFinding worst
        ? FindingBox(new(worst.Headline, [worst.Explanation]))
            + (worst.Rows.Count == 0 ? "" : Table(worst.Headings, worst.Rows, textColumns: 1))
        : "";

    private static string Groups(Audit audit, Criterion criterion) => audit switch
    {
        { Rates: not null } => new RateSection(new(audit, criterion)).Html(),
        { Cells: not null } => new OutcomeSection(audit, criterion).Html(),
        _ => "",
    };

    private static string Measures(Audit audit)
    {
        string[] Cells(MeasureResult row) => MeasureTable.Cells(audit, row, $"{row.Measure} ({row.Method})");

        IEnumerable<string> notes = Readings(audit).Select(reading => Note($"{reading.Measure}. {reading.HowToRead}"));
        IEnumerable<string[]> rows = audit.Measures.Select(Cells);
        return string.Concat(notes) + Table(MeasureTable.Headings(audit), rows, MeasureTable.TextColumns(audit));
    }

    private static IEnumerable<string> Method(Audit audit)
    {
        const string Noise =
            "Random noise was added to each, and a small count was left out unless its labels were declared.";
        string noise = audit switch
        {
            { ReadsSnapshot: true } or { Snapshot: not null } =>
                "A snapshot has a count for each combination of labels, with random noise added to each. " +
                "Every figure here is worked out from those counts.",
            { Worst: not null } =>
                $"A third of epsilon each went to the measures, the groups' counts and the search. {Noise}",
            _ => $"Half of epsilon went to the measures, and half to the groups' counts. {Noise}",
        };
        IEnumerable<string> claims = audit.Criteria.Select(Claim);
        return audit.IsPrivate ? claims.Append(noise) : claims;
    }
}
