using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Report.Charts;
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
            var chart = new BarChart([.. segment.Select(BarOf)]);
            return Tag("p", words.Finding(segment), "lead") + chart.Html() + Table(ProxyWords.Table(segment));
        }

        bool isExact = double.IsInfinity(ranking.Call.Epsilon);
        string[] body =
        [
            Note($"Measured on {DateTime.UtcNow:yyyy-MM-dd HH:mm} UTC."),
            LedgerWarning(ranking.HasNewLedger),
            .. ranking.Segments.Select(SectionOf).DefaultIfEmpty(Tag("p", words.NoSegment)),
            Tag("p", words.Spending, isExact ? "privacy danger" : "privacy"),
            .. words.Method.Select(Note),
        ];
        return Page(words.Title, body);
    }

    private static Bar BarOf(ProxyCandidate candidate)
    {
        Verdict verdict = candidate.IsClear ? Verdict.Fail : Verdict.Inconclusive;
        return new(candidate.Column, ProxyWords.ScoreOf(candidate), $"{candidate.Score.Value:F2}", verdict);
    }
}
