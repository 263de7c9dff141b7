using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Report.Charts;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Report.Sections;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>An audit as one HTML page. Every text passes through <see cref="Markup"/>.</summary>
internal static class AuditPage
{
    public static string Html(Audit audit)
    {
        Section[] sections = [.. SectionsOf(audit)];
        var layout = new ReportLayout(sections)
        {
            Opening = $"{Prose.Capital(Population.Summary(audit))}. Audited on {DateTime.UtcNow:d MMMM yyyy}.",
            Tally = sections.Length > 1 ? Tally(sections) : "",
            IsPrivate = audit.IsPrivate,
            Closing = [.. Measures(audit), .. Privacy(audit)],
        };
        return layout.Html($"Unfairness audit: {audit.Call.TableName}");
    }

    // An audit has no threshold that anybody agreed to, so it does not say pass or fail.
    private static Section SectionOf(Finding finding, string html) => new(finding, ResultOf(finding.Verdict), html);

    private static string ResultOf(Verdict verdict) => verdict switch
    {
        Verdict.Fail => "Clear gap",
        Verdict.Pass => "Within the limit",
        Verdict.Quiet => "None found",
        _ => "Inconclusive",
    };

    private static string Tally(Section[] sections)
    {
        int Count(Verdict verdict) => sections.Count(section => section.Finding.Verdict == verdict);

        int unsettled = Count(Verdict.Inconclusive);
        string rest = unsettled > 0 ? $", and {unsettled} could not be settled" : "";
        return $"Of {sections.Length} checks, {Count(Verdict.Fail)} found a clear gap{rest}.";
    }

    private static IEnumerable<Section> SectionsOf(Audit audit)
    {
        foreach (Comparison comparison in Comparison.Of(audit))
        {
            yield return SectionOf(RateFinding.Of(comparison), new RateSection(comparison).Html());
        }

        foreach (Criterion criterion in audit.Rates is null ? audit.Criteria : [])
        {
            string outcomes = audit.Cells is null ? "" : new OutcomeSection(audit, criterion).Html();
            yield return SectionOf(MeasureFinding.Of(audit, criterion), outcomes);
        }

        if (WorstFinding.Of(audit) is WorstFinding search)
        {
            string groups = search.Groups.Count == 0 ? "" : GroupCharts.Of(search, audit.IsExact) + Table(search.Table);
            yield return SectionOf(search.Finding, groups);
        }
    }

    private static IEnumerable<string> Measures(Audit audit)
    {
        if (audit.Measures.Count == 0)
        {
            return [];
        }

        IEnumerable<string> notes = Explanations.Readings(audit)
            .Select(reading => Note($"{Prose.Capital(Explanations.NameOf(reading.Measure))}. {reading.HowToRead}"));
        string table = Table(MeasureTable.Of(audit, inWords: true));
        string html = Tag("h2", "The data as a whole") + table + string.Concat(notes);
        bool isLong = SegmentChart.IsOverTime(new(audit.Call.Options));
        return [isLong ? Folded("Overall measures for every period", html) : html];
    }

    private static IEnumerable<string> Privacy(Audit audit)
    {
        string[] ofNoise = audit.IsPrivate ? [Method(audit), Explanations.Spending(audit)] : [];
        string terms = string.Join(' ', [.. ofNoise, .. Population.Terms(audit)]);
        return
        [
            terms == "" ? "" : Tag("h2", audit.IsPrivate ? "Privacy" : "Method") + Tag("p", terms),
            audit.IsPrivate && !audit.ReadsSnapshot ? Note(PrivacyTerms.For(audit.Call.Options.Id is not null)) : "",
            LedgerWarning(audit.HasNewLedger),
        ];
    }

    private static string Method(Audit audit) => audit is { ReadsSnapshot: true } or { Snapshot: not null }
        ? "Every figure is worked out from a snapshot: a set of counts with random noise added."
        : "Random noise was added to each count, and a small group was left out unless it had been named beforehand.";
}
