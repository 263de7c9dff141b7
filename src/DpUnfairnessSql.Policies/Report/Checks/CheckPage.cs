using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Report.Sections;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Checks;

/// <summary>A policy's checks as one page.</summary>
internal static class CheckPage
{
    public static string Html(string title, IReadOnlyList<AskedCheck> checks)
    {
        CheckResult[] results = [.. checks.Select(check => check.Result)];
        string terms = PrivacyTerms.For(checks.All(check => check.Call.Options.Id is not null));
        bool isAllExact = results.All(result => result.IsExact);
        var titles = new UniqueNames([]);
        var layout = new ReportLayout(checks.Select(check => SectionOf(check, titles)))
        {
            Opening = $"Checked on {DateTime.UtcNow:d MMMM yyyy}, at {DateTime.UtcNow:HH:mm} UTC.",
            Tally = CheckWords.Summary(results),
            IsPrivate = !results.Any(result => result.IsExact),
            Closing =
            [
                Tag("h2", isAllExact ? "Method" : "Method and privacy"),
                Tag("p", Finding.Paragraph(HowToRead(results))),
                isAllExact ? "" : Tag("p", $"{CheckWords.Spending(results)} {terms}"),
                LedgerWarning(results.Any(result => result.HasNewLedger)),
            ],
        };
        return layout.Html($"Fairness checks: {title}");
    }

    private static IEnumerable<string> HowToRead(CheckResult[] results) =>
    [
        "A check passes only if it is clearly within its limit, and fails only if it is clearly beyond it.",
        "Inconclusive is not a pass: the data could not tell.",
        results.Any(result => result.OnlyWarns) ? "A check that is set to warn stops nothing when inconclusive." : "",
        results.Any(result => result.Verdict == Verdict.Quiet) ? "Quiet means only that no alarm was raised." : "",
    ];

    private static Section SectionOf(AskedCheck check, UniqueNames titles)
    {
        CheckResult result = check.Result;
        (Finding finding, string html) = Explained(check);
        string filter = new Prose(check.Call.Options).Filter;
        string scope = $"This checks {Prose.Question(check.Call.Criteria[0])}, in {check.Call.TableName}{filter}.";
        string stored = result.StoredAt is DateTime when ? $" It was measured on {when:d MMMM yyyy}, and stored." : "";
        string test = Explanations.NameOf(check.Call.Rule?.Name ?? check.Call.Options.Measure ?? "tvd");
        string ownFilter = check.Call.Rule?.Truth is null ? filter : "";
        string title = check.IsUnnamed ? $"{finding.Title}{ownFilter} ({test})" : result.Name;
        finding = finding with { Title = titles.Claim(title), Verdict = result.Verdict };
        return new(finding, Prose.Capital(CheckWords.Of(result)), Note(scope + stored) + html);
    }

    // A stored result, a margin and a measure of the whole table have no groups to show.
    private static (Finding Finding, string Html) Explained(AskedCheck check)
    {
        if (check.Result.Results.Any(result => result.Judgement?.Rates is not null))
        {
            var comparison = Comparison.Of(check, !check.Result.IsExact, weighsLuck: false);
            return (RateFinding.Of(comparison), new RateSection(comparison).Html());
        }

        var figures = new FigureSection(check);
        return (figures.Describe(), figures.Html());
    }
}
