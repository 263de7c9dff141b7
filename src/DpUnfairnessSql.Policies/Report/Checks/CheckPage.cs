using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Report.Sections;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Checks;

/// <summary>A policy's checks as one page.</summary>
internal static class CheckPage
{
    private const string HowToRead =
        "A check passes only if its whole interval is within the limit, and fails only if all of it is beyond. " +
        "Inconclusive is not a pass: the data could not tell.";

    public static string Html(string title, IReadOnlyList<AskedCheck> checks)
    {
        CheckResult[] results = [.. checks.Select(check => check.Result)];
        string terms = PrivacyTerms.For(checks.All(check => check.Call.Options.Id is not null));
        var layout = new ReportLayout(checks.Select(SectionOf))
        {
            Opening = $"Checked on {DateTime.UtcNow:d MMMM yyyy}, at {DateTime.UtcNow:HH:mm} UTC.",
            Tally = CheckWords.Summary(results),
            IsPrivate = !results.Any(result => result.IsExact),
            Closing =
            [
                Tag("h2", "Method and privacy"),
                Tag("p", HowToRead),
                Tag("p", $"{CheckWords.Spending(results)} {terms}"),
                LedgerWarning(results.Any(result => result.HasNewLedger)),
            ],
        };
        return layout.Html($"Fairness checks: {title}");
    }

    private static Section SectionOf(AskedCheck check)
    {
        CheckResult result = check.Result;
        (Finding finding, string html) = Explained(check);
        string filter = new Prose(check.Call.Options).Filter;
        string scope = $"This checks {Prose.Question(check.Call.Criteria[0])}, in {check.Call.TableName}{filter}.";
        string stored = result.StoredAt is DateTime when ? $" It was measured on {when:d MMMM yyyy}, and stored." : "";
        finding = finding with { Title = check.IsUnnamed ? finding.Title : result.Name, Verdict = result.Verdict };
        return new(finding, Prose.Capital(CheckWords.Of(result)), Note(scope + stored) + html);
    }

    // A stored result, a margin and a measure of the whole table have no groups to show.
    private static (Finding Finding, string Html) Explained(AskedCheck check)
    {
        if (check.Result.Results.Any(result => result.Judgement?.Rates is not null))
        {
            var comparison = Comparison.Of(check.Call, check.Result.Results, !check.Result.IsExact);
            return (RateFinding.Of(comparison), new RateSection(comparison).Html());
        }

        var figures = new FigureSection(check);
        return (figures.Describe(), figures.Html());
    }
}
