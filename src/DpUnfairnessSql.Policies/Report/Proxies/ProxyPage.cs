using DpUnfairnessSql.Policies.Auditing;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Proxies;

/// <summary>A ranking of proxies as one page.</summary>
internal static class ProxyPage
{
    public static string Html(ProxyRanking ranking)
    {
        var words = new ProxyWords(ranking);
        string SectionOf(IGrouping<string?, ProxyCandidate> segment)
        {
            var plot = new IntervalPlot([.. segment.Select(RowOf)], line: 0) { HasHatching = false };
            return Tag("p", words.Finding(segment)) + plot.Html("Column", "Beyond chance", "Score");
        }

        bool isExact = double.IsInfinity(ranking.Call.Epsilon);
        string[] body =
        [
            Note($"Measured on {DateTime.UtcNow:yyyy-MM-dd HH:mm} UTC."),
            LedgerWarning(ranking.HasNewLedger),
            .. ranking.Segments.Select(SectionOf).DefaultIfEmpty(Tag("p", ProxyWords.NoSegment)),
            Tag("p", words.Spending, isExact ? "privacy danger" : "privacy"),
            .. words.Method.Select(Note),
        ];
        return Page(words.Title, string.Join('\n', body));
    }

    private static IntervalRow RowOf(ProxyCandidate candidate) => new(
        candidate.Column,
        ProxyWords.Of(candidate),
        Math.Round(candidate.Score.Value, 4),
        Math.Round(candidate.Score.Low, 4),
        Math.Round(candidate.Score.High, 4));
}
